import { type APIPartialEmoji, type APIReaction, ReactionType } from 'discord-api-types/v10';
import { IdList } from './id-list.js';
import type { Message } from './message.js';
import type { User } from './user.js';

const TYPES = [ReactionType.Normal, ReactionType.Burst];

/** The reactions on one message. An emoji is its character, or `name:id` for a custom one. */
export class Reactions {
  readonly byEmoji = new Map<string, IdList<User>>();
  /** Super reactions, which Discord counts with the others but lists apart. */
  readonly superByEmoji = new Map<string, IdList<User>>();

  constructor(private readonly message: Message) {}

  get emojis(): string[] {
    return [...new Set([...this.byEmoji.keys(), ...this.superByEmoji.keys()])];
  }

  /** The names of those who reacted in either way, by emoji. */
  get names(): Record<string, string[]> {
    const namesFor = (emoji: string) =>
      TYPES.flatMap((type) => this.ofType(type).get(emoji)?.all ?? []).map((user) => user.name);
    return Object.fromEntries(this.emojis.map((emoji) => [emoji, namesFor(emoji)]));
  }

  ofType(type: ReactionType): Map<string, IdList<User>> {
    return type === ReactionType.Normal ? this.byEmoji : this.superByEmoji;
  }

  add(emoji: string, user: User, type = ReactionType.Normal): void {
    const { channel, author } = this.message;
    const users = this.ofType(type).get(emoji) ?? new IdList<User>();
    if (users.get(user.id)) return;
    users.add(user);
    this.ofType(type).set(emoji, users);
    channel.dispatch('MESSAGE_REACTION_ADD', () => ({
      ...this.#reaction(emoji, user, type),
      member: channel.guild?.members.get(user.id)?.payload(),
      message_author_id: author.id,
    }));
  }

  remove(emoji: string, user: User): void {
    for (const type of TYPES) {
      const users = this.ofType(type).get(emoji);
      if (!users?.get(user.id)) continue;
      users.delete(user.id);
      if (users.size === 0) this.ofType(type).delete(emoji);
      this.message.channel.dispatch('MESSAGE_REACTION_REMOVE', () =>
        this.#reaction(emoji, user, type),
      );
    }
  }

  removeEmoji(emoji: string): void {
    for (const type of TYPES) this.ofType(type).delete(emoji);
    this.message.channel.dispatch('MESSAGE_REACTION_REMOVE_EMOJI', () => ({
      ...this.#place(),
      emoji: emojiPayload(emoji),
    }));
  }

  clear(): void {
    for (const type of TYPES) this.ofType(type).clear();
    this.message.channel.dispatch('MESSAGE_REACTION_REMOVE_ALL', () => this.#place());
  }

  payload(): APIReaction[] {
    return this.emojis.map((emoji) => {
      const normal = this.byEmoji.get(emoji)?.size ?? 0;
      const burst = this.superByEmoji.get(emoji)?.size ?? 0;
      return {
        emoji: emojiPayload(emoji),
        count: normal + burst,
        count_details: { normal, burst },
        me: this.byEmoji.get(emoji)?.get(this.message.channel.world.bot.id) !== undefined,
        me_burst: false,
        burst_colors: [],
      };
    });
  }

  #place() {
    const { id, channel } = this.message;
    return { message_id: id, channel_id: channel.id, guild_id: channel.guild?.id };
  }

  #reaction(emoji: string, user: User, type: ReactionType) {
    return {
      ...this.#place(),
      emoji: emojiPayload(emoji),
      user_id: user.id,
      burst: type === ReactionType.Burst,
      type,
    };
  }
}

function emojiPayload(emoji: string): APIPartialEmoji {
  const [name = null, id = null] = emoji.split(':');
  return { name, id };
}
