import { Collection, Message, SnowflakeUtil, type TextBasedChannel } from 'discord.js';
import { type PackedMessage, packObject, unpack } from './packed-message.js';

export const MOST_PER_CHANNEL = 200;

export interface CacheKeeper {
  /** The cache now holds this message as an object. */
  holds(cache: MessageCache, id: string): void;
  /** It has dropped this message for want of room, or for its age. */
  lost(channel: TextBasedChannel, id: string): void;
}

/** One channel's cached messages. Whoever asks for one gets a real object, though most are packed. */
export class MessageCache extends Collection<string, Message> {
  /** discord.js does not say whose cache it is making, so the first message tells. */
  #channel: TextBasedChannel | undefined;
  readonly #keeper: CacheKeeper;

  constructor(keeper: CacheKeeper) {
    super();
    this.#keeper = keeper;
  }

  /** What `filter` and its kin return is an ordinary collection. */
  static override get [Symbol.species](): MapConstructor {
    return Collection as unknown as MapConstructor;
  }

  override get(id: string): Message | undefined {
    const entry = this.#entry(id);
    if (!entry || entry instanceof Message) return entry;
    const message = unpack(this.#channel as TextBasedChannel, id, entry);
    this.set(id, message);
    return message;
  }

  override set(id: string, message: Message): this {
    this.#channel ??= message.channel ?? undefined;
    this.#put(id, message);
    this.#keeper.holds(this, id);
    return this;
  }

  override *entries(): MapIterator<[string, Message]> {
    for (const id of this.keys()) yield [id, this.get(id) as Message];
  }

  override *values(): MapIterator<Message> {
    for (const id of this.keys()) yield this.get(id) as Message;
  }

  override [Symbol.iterator](): MapIterator<[string, Message]> {
    return this.entries();
  }

  override forEach(visit: (message: Message, id: string, all: this) => void, self?: unknown): void {
    for (const [id, message] of this) visit.call(self, message, id, this);
  }

  /** The whole messages from this id on. It spares itself unpacking those of other authors. */
  since(from: bigint, authorIds: readonly string[] | undefined): Message[] {
    const first = String(from);
    const found: Message[] = [];
    for (const id of this.keys()) {
      if (id.length === first.length ? id < first : id.length < first.length) continue;
      const entry = this.#entry(id) as Message | PackedMessage;
      const isOfApp = entry instanceof Message && entry.interactionMetadata;
      if (authorIds && !isOfApp && !authorIds.includes(entry.author?.id)) continue;
      const message = this.get(id);
      if (message && !message.partial) found.push(message);
    }
    return found;
  }

  setPacked(channel: TextBasedChannel, id: string, packed: PackedMessage): void {
    this.#channel = channel;
    this.#put(id, packed);
  }

  /** Packs a message, unless it has more than a packed one can hold. */
  pack(id: string): void {
    const entry = this.#entry(id);
    const packed = this.#channel && entry instanceof Message && packObject(entry);
    if (packed) this.#put(id, packed);
  }

  /** Drops the messages that were last written or edited before this time. */
  dropBefore(time: number): void {
    for (const id of this.keys()) {
      const entry = this.#entry(id);
      const edited = entry instanceof Message ? entry.editedTimestamp : null;
      if ((edited ?? SnowflakeUtil.timestampFrom(id)) < time) this.#drop(id);
    }
  }

  #entry(id: string): Message | PackedMessage | undefined {
    return super.get(id);
  }

  #put(id: string, entry: Message | PackedMessage): void {
    super.set(id, entry as Message);
    if (this.size > MOST_PER_CHANNEL) this.#drop(this.keys().next().value as string);
  }

  #drop(id: string): void {
    this.delete(id);
    if (this.#channel) this.#keeper.lost(this.#channel, id);
  }
}
