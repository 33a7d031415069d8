import type { APIChannel, ChannelType } from 'discord-api-types/v10';
import type { EventData, EventName } from './events.js';
import type { Guild } from './guild.js';
import { IdList } from './id-list.js';
import { type Draft, Message } from './message.js';
import { holds, type Permission } from './permissions.js';
import { compareIds } from './snowflakes.js';
import type { User } from './user.js';
import type { World } from './world.js';

/** What guild channels, threads and direct channels share: a history. */
export abstract class Channel {
  abstract readonly guild: Guild | undefined;
  abstract readonly type: ChannelType;
  readonly history = new IdList<Message>();
  /** In the order they were pinned. */
  readonly pins = new Set<Message>();
  /** As on Discord, this may name a message that was deleted since. */
  lastMessageId: string | null = null;

  constructor(
    readonly world: World,
    readonly id: string,
    public name: string,
  ) {
    world.channels.set(id, this);
  }

  abstract permissionsOf(user: User): bigint;
  abstract payload(): APIChannel;

  /** A copy of the history, oldest first. */
  get messages(): Message[] {
    return [...this.history.all];
  }

  get deleted(): boolean {
    return !this.world.channels.has(this.id);
  }

  get visibleToBot(): boolean {
    return this.allows(this.world.bot, 'ViewChannel');
  }

  allows(user: User, permission: Permission): boolean {
    return holds(this.permissionsOf(user), permission);
  }

  post(author: User, draft: Draft): Message {
    const message = new Message(this, author, draft);
    if (!message.ephemeral) {
      this.history.add(message);
      // A message dated before the newest one is history, which no event announces.
      if (this.lastMessageId === null || compareIds(message.id, this.lastMessageId) > 0) {
        this.lastMessageId = message.id;
        message.announce('MESSAGE_CREATE');
      }
    }
    if (message.isBotSpeech) this.world.emit('botWrote', message);
    return message;
  }

  deleteMessages(messages: readonly Message[]): void {
    for (const message of messages) {
      message.deleted = true;
      this.history.delete(message.id);
      this.pins.delete(message);
      for (const file of message.files) this.world.files.delete(file.id);
    }
    const [first, second] = messages.filter((message) => !message.ephemeral);
    const where = { channel_id: this.id, guild_id: this.guild?.id };
    if (second) {
      this.dispatch('MESSAGE_DELETE_BULK', () => ({ ...where, ids: messages.map(({ id }) => id) }));
    } else if (first) {
      this.dispatch('MESSAGE_DELETE', () => ({ ...where, id: first.id }));
    }
  }

  /** Sends an event that only a bot which sees this channel gets. */
  dispatch<Name extends EventName>(name: Name, data: () => EventData[Name]): void {
    this.world.dispatch(name, { guild: this.guild, channel: this }, data);
  }

  toString(): string {
    return `<#${this.id}>`;
  }
}
