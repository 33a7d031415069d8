import {
  type Client,
  GatewayDispatchEvents,
  type GatewayMessageCreateDispatchData,
  type Guild,
} from 'discord.js';
import type { Services } from '../../bot/run/services.js';
import { isCounting } from '../../bot/settings/counting.js';
import { laterOf } from '../../store/activity/watch.js';
import { SECOND } from '../../time/duration.js';
import { Recent } from '../client/recent.js';
import { lastIdsIn, readMissed } from './missed.js';
import { sightingOf } from './sighting.js';

/** With the time that the write takes, no count waits for more than a minute. */
const SAVE_AFTER = 50 * SECOND;

/** Counts each message from its payload, and stores the counts of a server in batches. */
export class MessageCounter {
  /** The servers that have counts to store, and how to call off the timer for that. */
  readonly #due = new Map<string, () => void>();
  /** The servers in which a message went by while counting was off. */
  readonly #paused = new Set<string>();
  /** Discord may deliver an event twice. */
  readonly #seen = new Recent<true>(1000);
  readonly #closing = new AbortController();
  /** One server catches up at a time, which leaves Discord's rate limit to the spells. */
  #catchingUp: Promise<unknown> = Promise.resolve();
  /** One is saved at a time too, or a busy bot's counts would take all connections from the casts. */
  #saving: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly services: Services,
    private readonly client: Client,
    private readonly track: (work: Promise<unknown>) => void,
  ) {}

  listen(): void {
    const { client } = this;
    client.ws.on(GatewayDispatchEvents.MessageCreate, (message) => this.#count(message));
    client.on('guildAvailable', (guild) => this.#arrive(guild, true));
    client.on('guildCreate', (guild) => this.#arrive(guild, false));
  }

  close(): void {
    this.#closing.abort();
    for (const [serverId, callOff] of this.#due) {
      callOff();
      this.track(this.#save(serverId));
    }
  }

  #count(message: GatewayMessageCreateDispatchData): void {
    const guild = this.client.guilds.cache.get(message.guild_id ?? '');
    if (!guild || !this.#isOn(guild.id) || !this.#seen.isNew(message.id, true)) return;
    const { store, clock } = this.services;
    const id = BigInt(message.id);
    const activity = store.activity.of(guild.id);
    if (this.#paused.delete(guild.id)) this.track(activity.resume(clock.now(), id - 1n));
    activity.count(id, sightingOf(message, id, guild));
    this.#saveSoon(guild.id);
  }

  /** Discord has sent the server afresh, so messages may have been missed. */
  #arrive(guild: Guild, wasMember: boolean): void {
    if (!this.#isOn(guild.id)) return;
    const { store, clock, logger } = this.services;
    const activity = store.activity.of(guild.id);
    const mayRead = !this.#paused.delete(guild.id) && wasMember;
    const lastIds = lastIdsIn(guild);
    const lastId = [...lastIds.values()].reduce(laterOf, 0n);
    const catchUp = async (after: bigint) => {
      const missed = await readMissed(guild, after, lastIds, this.#closing.signal).catch((err) =>
        logger.warn({ err, server: guild.id }, 'Could not count the messages that were missed'),
      );
      if (!missed || this.#closing.signal.aborted) return;
      activity.fill(after, lastId, missed.sightings);
      await this.#save(guild.id);
    };
    this.track(
      activity.resume(clock.now(), lastId).then((after) => {
        if (after === undefined || !mayRead) return;
        this.#catchingUp = this.#catchingUp.then(() => catchUp(after));
        return this.#catchingUp;
      }),
    );
  }

  #isOn(serverId: string): boolean {
    const isOn = isCounting(this.services, serverId);
    if (!isOn) this.#paused.add(serverId);
    return isOn && !this.#closing.signal.aborted;
  }

  #saveSoon(serverId: string): void {
    if (this.#due.has(serverId) || this.#closing.signal.aborted) return;
    const callOff = this.services.clock.after(SAVE_AFTER, () => {
      this.#saving = this.#saving.then(() => {
        this.#due.delete(serverId);
        return this.#closing.signal.aborted ? undefined : this.#save(serverId);
      });
      this.track(this.#saving);
    });
    this.#due.set(serverId, callOff);
  }

  async #save(serverId: string): Promise<void> {
    const { store, clock, logger } = this.services;
    try {
      await store.activity.of(serverId).save(clock.now());
    } catch (err) {
      logger.warn({ err, server: serverId }, 'Could not store the counts of messages');
      this.#saveSoon(serverId);
    }
  }
}
