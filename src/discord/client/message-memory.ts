import { type Client, type ClientOptions, type Guild, type Message, Options } from 'discord.js';
import type { Clock } from '../../time/clock.js';
import { HOUR } from '../../time/duration.js';

const MOST_PER_CHANNEL = 200;
const LIFETIME = HOUR;
const SWEEP_SECONDS = 300;

interface Place {
  readonly lastMessageId: string | null | undefined;
  readonly messages: { readonly cache: { readonly size: number } };
}

/** Knows how far back each channel's cached messages are whole, so that a ward misses none. */
export class MessageMemory {
  /** Every message of the channel with a higher id than this is in the cache. */
  readonly #horizons = new WeakMap<object, bigint>();

  constructor(private readonly clock: Clock) {}

  /** The options of a client whose cache tells of each message that it lets go. */
  get options(): Pick<ClientOptions, 'makeCache' | 'sweepers'> {
    const isOld = (message: Message) =>
      this.clock.now() - (message.editedTimestamp ?? message.createdTimestamp) > LIFETIME;
    return {
      makeCache: Options.cacheWithLimits({
        MessageManager: { maxSize: MOST_PER_CHANNEL, keepOverLimit: (it) => !this.#letGo(it) },
      }),
      sweepers: {
        ...Options.DefaultSweeperSettings,
        messages: { interval: SWEEP_SECONDS, filter: () => (it) => isOld(it) && this.#letGo(it) },
      },
    };
  }

  watch(client: Client): void {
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
  }

  horizonOf(channel: Place): bigint {
    const horizon = this.#horizons.get(channel) ?? BigInt(channel.lastMessageId ?? 0);
    this.#horizons.set(channel, horizon);
    return horizon;
  }

  /** Whether so many more messages fit without pushing others out. */
  hasRoom({ messages }: Place, count: number): boolean {
    return messages.cache.size + count <= MOST_PER_CHANNEL;
  }

  /** The messages between two ids have been cached. It counts if they join on to what was whole. */
  extend(channel: Place, from: bigint, downTo: bigint): void {
    if (this.horizonOf(channel) === from) this.#horizons.set(channel, downTo);
  }

  #letGo({ channel, id }: Message): true {
    if (channel && BigInt(id) > this.horizonOf(channel)) this.#horizons.set(channel, BigInt(id));
    return true;
  }
}
