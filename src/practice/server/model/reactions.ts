import { type APIPartialEmoji, type APIReaction, ReactionType } from 'discord-api-types/v10';
import { IdList } from './id-list.js';
import type { Message } from './message.js';
import type { User } from './user.js';

/** The reactions on one message. An emoji is its character, or `name:id` for a custom one. */
export class Reactions {
  readonly byEmoji = new Map<string, IdList<User>>();

  constructor(private readonly message: Message) {}

  /** The names of those who reacted, by emoji. */
  get names(): Record<string, string[]> {
    return Object.fromEntries(
      [...this.byEmoji].map(([emoji, users]) => [emoji, users.all.map((user) => user.name)]),
    );
  }

  add(emoji: string, user: User): void {
    const { channel, author } = this.message;
    const users = this.byEmoji.get(emoji) ?? new IdList<User>();
    if (users.get(user.id)) return;
    users.add(user);
    this.byEmoji.set(emoji, users);
    channel.dispatch('MESSAGE_REACTION_ADD', () => ({
      ...this.#reaction(emoji, user),
      member: channel.guild?.members.get(user.id)?.payload(),
      message_author_id: author.id,
    }));
  }

  remove(emoji: string, user: User): void {
    const users = this.byEmoji.get(emoji);
    if (!users?.get(user.id)) return;
    users.delete(user.id);
    if (users.size === 0) this.byEmoji.delete(emoji);
    this.message.channel.dispatch('MESSAGE_REACTION_REMOVE', () => this.#reaction(emoji, user));
  }

  removeEmoji(emoji: string): void {
    this.byEmoji.delete(emoji);
    this.message.channel.dispatch('MESSAGE_REACTION_REMOVE_EMOJI', () => ({
      ...this.#place(),
      emoji: emojiPayload(emoji),
    }));
  }

  clear(): void {
    this.byEmoji.clear();
    this.message.channel.dispatch('MESSAGE_REACTION_REMOVE_ALL', () => this.#place());
  }

  payload(): APIReaction[] {
    return [...this.byEmoji].map(([emoji, users]) => ({
      emoji: emojiPayload(emoji),
      count: users.size,
      count_details: { normal: users.size, burst: 0 },
      me: users.get(this.message.channel.world.bot.id) !== undefined,
      me_burst: false,
      burst_colors: [],
    }));
  }

  #place() {
    const { id, channel } = this.message;
    return { message_id: id, channel_id: channel.id, guild_id: channel.guild?.id };
  }

  #reaction(emoji: string, user: User) {
    return {
      ...this.#place(),
      emoji: emojiPayload(emoji),
      user_id: user.id,
      burst: false,
      type: ReactionType.Normal,
    };
  }
}

function emojiPayload(emoji: string): APIPartialEmoji {
  const [name = null, id = null] = emoji.split(':');
  return { name, id };
}
