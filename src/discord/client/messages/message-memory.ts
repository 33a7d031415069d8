import {
  type Client,
  type ClientOptions,
  Collection,
  type Guild,
  type GuildTextBasedChannel,
  type Message,
  Options,
  type TextBasedChannel,
} from 'discord.js';
import type { Clock } from '../../../time/clock.js';
import { HOUR } from '../../../time/duration.js';
import { type NewMessage, offerNewMessages } from '../internals.js';
import { type CacheKeeper, MessageCache, MOST_PER_CHANNEL } from './message-cache.js';
import { packEvent, unpack } from './packed-message.js';

const LIFETIME = HOUR;
const SWEEP_SECONDS = 300;
/** So many of the messages that were last made or asked for stay as objects. */
const MOST_UNPACKED = 1000;

interface Place {
  readonly lastMessageId: string | null | undefined;
  readonly messages: { readonly cache: { readonly size: number } };
}

/** It returns false to say that it has not kept the message. */
type Listener = (message: Message) => unknown;

/**
 * The last hour's messages. It keeps them small, and knows how far back each channel's are whole,
 * so that a ward misses none.
 */
export class MessageMemory implements CacheKeeper {
  /** Every message of the channel with a higher id than this is in the cache. */
  readonly #horizons = new WeakMap<object, bigint>();
  readonly #wishes = new WeakMap<object, (data: NewMessage) => boolean>();
  /** A ring, whose next place holds the oldest. */
  readonly #unpacked: [MessageCache, string][] = [];
  #next = 0;
  #client: Client | undefined;

  constructor(private readonly clock: Clock) {}

  /** The options of a client that keeps its messages here. */
  get options(): Pick<ClientOptions, 'makeCache' | 'sweepers'> {
    const makeCache = ({ name }: { name: string }) =>
      name === 'MessageManager' ? new MessageCache(this) : new Collection();
    return {
      makeCache: makeCache as ClientOptions['makeCache'],
      sweepers: {
        ...Options.DefaultSweeperSettings,
        // Only its timer is used, as discord.js's own sweep would unpack every message.
        messages: { interval: SWEEP_SECONDS, filter: () => this.#sweep() },
      },
    };
  }

  watch(client: Client): void {
    this.#client = client;
    const startAfresh = (guild: Guild) => {
      // Events were missed, so what is remembered of messages may be wrong.
      for (const channel of guild.channels.cache.values()) {
        if (!channel.isTextBased()) continue;
        channel.messages.cache.clear();
        this.#horizons.set(channel, BigInt(channel.lastMessageId ?? 0));
      }
    };
    client.on('guildAvailable', startAfresh);
    client.on('guildCreate', startAfresh);
    client.on('channelCreate', (channel) => this.#horizons.set(channel, 0n));
    client.on('threadCreate', (thread, isNew) => isNew && this.#horizons.set(thread, 0n));
    offerNewMessages(client, (data) => this.#take(client, data));
  }

  /**
   * Marks a listener for `messageCreate` that has no use for most messages. One that no listener
   * wants is not made into an object. An unmarked listener, such as a tome's, wants them all.
   */
  onlyFor(wants: (data: NewMessage) => boolean, listener: Listener): Listener {
    this.#wishes.set(listener, wants);
    return listener;
  }

  horizonOf(channel: Place): bigint {
    const horizon = this.#horizons.get(channel) ?? BigInt(channel.lastMessageId ?? 0);
    this.#horizons.set(channel, horizon);
    return horizon;
  }

  /** The remembered messages from this id on. Those of other authors may be left out. */
  since(
    channel: GuildTextBasedChannel,
    from: bigint,
    authorIds?: readonly string[],
  ): Message<true>[] {
    const { cache } = channel.messages;
    if (BigInt(channel.lastMessageId ?? from) < from || !(cache instanceof MessageCache)) return [];
    return cache.since(from, authorIds) as Message<true>[];
  }

  /** Whether so many more messages fit without pushing others out. */
  hasRoom({ messages }: Place, count: number): boolean {
    return messages.cache.size + count <= MOST_PER_CHANNEL;
  }

  /** The messages between two ids have been cached. It counts if they join on to what was whole. */
  extend(channel: Place, from: bigint, downTo: bigint): void {
    if (this.horizonOf(channel) === from) this.#horizons.set(channel, downTo);
  }

  holds(cache: MessageCache, id: string): void {
    const [itsCache, oldest = ''] = this.#unpacked[this.#next] ?? [];
    this.#unpacked[this.#next] = [cache, id];
    this.#next = (this.#next + 1) % MOST_UNPACKED;
    // A tome that has heard of a message may know it again only as the same object.
    if (itsCache && this.#listeners.every((it) => this.#wishes.has(it))) itsCache.pack(oldest);
  }

  lost(channel: TextBasedChannel, id: string): void {
    const lost = BigInt(id);
    if (lost > this.horizonOf(channel)) this.#horizons.set(channel, lost);
  }

  get #listeners(): Listener[] {
    return (this.#client?.listeners('messageCreate') ?? []) as Listener[];
  }

  /** Does what discord.js would with a new message, but leaves an object only if one is kept. */
  #take({ channels }: Client, data: NewMessage): boolean {
    const channel = channels.cache.get(data.channel_id);
    if (!channel?.isTextBased() || channel.isDMBased()) return false;
    const listeners = this.#listeners;
    if (!listeners.every((it) => this.#wishes.has(it))) return false;
    const { cache } = channel.messages;
    const { id, referenced_message: replied } = data;
    if (cache.has(id) || (replied && !cache.has(replied.id))) return false;
    const packed = cache instanceof MessageCache && packEvent(channel.guild, data);
    if (!packed) return false;
    cache.setPacked(channel, id, packed);
    channel.lastMessageId = id;
    if (channel.isThread()) {
      channel.messageCount = (channel.messageCount ?? 0) + 1;
      channel.totalMessageSent = (channel.totalMessageSent ?? 0) + 1;
    }

    const interested = listeners.filter((it) => this.#wishes.get(it)?.(data));
    if (interested.length === 0) return true;
    const message = unpack(channel, id, packed);
    const answers = interested.map((listener) => listener(message));
    if (answers.some((hasKept) => hasKept !== false)) cache.set(id, message);
    return true;
  }

  #sweep(): null {
    for (const channel of this.#client?.channels.cache.values() ?? []) {
      const cache = channel.isTextBased() && channel.messages.cache;
      if (cache instanceof MessageCache) cache.dropBefore(this.clock.now() - LIFETIME);
    }
    return null;
  }
}
