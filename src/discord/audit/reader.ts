import {
  type APIAuditLogEntry,
  AuditLogEvent,
  GatewayDispatchEvents,
  type Guild,
  type RESTGetAPIAuditLogResult,
  Routes,
} from 'discord.js';
import { announce } from '../../bot/act/describe.js';
import type { Services } from '../../bot/run/services.js';
import { DAY, HOUR } from '../../time/duration.js';
import { hearsOfMembers } from '../client/members/member-lists.js';
import type { Surroundings } from '../client/surroundings.js';
import { actOfEntry, type Reading, timeOf } from './entries.js';
import { RemainsKeeper } from './remains.js';

const PAGE = 100;
const ENTRY_LIFE = 45 * DAY;

/** How much of its past is read of a server that is new to the bot. */
const FIRST_PAGES = 10;

/** Wards do not act on what happened longer ago than this. */
const STILL_NEWS = HOUR;

/** Who held a deleted role is known only from a member list that was there before. */
const LARGEST_LIST = 25_000;

interface Reader {
  /** The entries that have come as events, and are not stored yet. */
  heard: APIAuditLogEntry[];
  /** No entry has been missed since the log was last read. */
  isCurrent: boolean;
  /** When the log had last been read, as of the latest catching up. */
  unwatchedSince?: number | undefined;
  /** The end of the last piece of work. It never fails. */
  line: Promise<void>;
}

export function readsAuditLog({ members }: Guild): boolean {
  return members.me?.permissions.has('ViewAuditLog') ?? false;
}

/** Copies Discord's audit log into the record: as it grows, and after any time that was missed. */
export class AuditLogs {
  readonly #readers = new Map<string, Reader>();
  readonly #keeper: RemainsKeeper;
  #isClosed = false;

  constructor(
    private readonly services: Services,
    private readonly surroundings: Surroundings,
    private readonly track: (work: Promise<unknown>) => void,
  ) {
    this.#keeper = new RemainsKeeper(services.clock);
  }

  listen(): void {
    const { client } = this.surroundings;
    this.#keeper.listen(client);
    client.ws.on(GatewayDispatchEvents.GuildAuditLogEntryCreate, (entry) => {
      const guild = client.guilds.cache.get(entry.guild_id);
      if (guild && client.isReady()) this.#hear(guild, entry);
    });
    const arrive = (guild: Guild) => {
      this.#readerOf(guild).isCurrent = false;
      if (client.isReady()) this.track(this.#watch(guild));
    };
    client.on('guildAvailable', arrive);
    client.on('guildCreate', arrive);
    client.on('guildDelete', ({ id }) => this.#readers.delete(id));
    const reviewRights = ({ guild }: { guild: Guild }) => {
      if (!readsAuditLog(guild) || !this.#readerOf(guild).isCurrent) arrive(guild);
    };
    client.on('roleUpdate', (_, role) => reviewRights(role));
    client.on('roleDelete', reviewRights);
    client.on('guildMemberUpdate', (_, it) => it.id === client.user?.id && reviewRights(it));
  }

  /** Catches up with every server, one at a time, and notes that they are being watched. */
  async sweep(): Promise<void> {
    const { store, clock } = this.services;
    for (const guild of [...this.surroundings.client.guilds.cache.values()]) {
      if (this.#isClosed) return;
      if (this.#readerOf(guild).isCurrent && guild.available) {
        await store.record.setProgress(guild.id, { read_at: clock.now() });
      } else {
        await this.#watch(guild);
      }
    }
  }

  /** Resolves, once all that can be read is stored, to whether that is everything up to now. */
  async settle(guild: Guild): Promise<boolean> {
    const reader = this.#readerOf(guild);
    const work = async () => {
      if (this.#isClosed || !guild.available) return;
      if (!reader.isCurrent && readsAuditLog(guild)) await this.#catchUp(guild, reader);
      await this.#store(guild, reader.heard.splice(0), { isNews: true, moves: reader.isCurrent });
    };
    reader.line = reader.line.then(work).catch((err: unknown) => {
      // What was not stored is read again the next time.
      reader.isCurrent = false;
      if (this.#isClosed) return;
      this.services.logger.warn({ err, server: guild.id }, 'Could not copy the audit log');
    });
    await reader.line;
    return reader.isCurrent;
  }

  /** The latest time in which the bot was away began no earlier than this. */
  unwatchedSince(guild: Guild): number | undefined {
    return this.#readerOf(guild).unwatchedSince;
  }

  close(): void {
    this.#isClosed = true;
  }

  #readerOf({ id }: Guild): Reader {
    const reader = this.#readers.get(id) ?? {
      heard: [],
      isCurrent: false,
      line: Promise.resolve(),
    };
    this.#readers.set(id, reader);
    return reader;
  }

  async #watch(guild: Guild): Promise<void> {
    const isWatched = await this.settle(guild);
    if (!isWatched || guild.memberCount > LARGEST_LIST || !hearsOfMembers(guild.client)) return;
    // The list logs its own failure, and the next spell that needs it tries again.
    await this.surroundings.memberLists.all(guild).catch(() => {});
  }

  #hear(guild: Guild, entry: APIAuditLogEntry): void {
    if (entry.action_type === AuditLogEvent.ChannelOverwriteDelete) {
      this.#keeper.removedByHand(entry.target_id ?? '', entry.options?.id ?? '');
    }
    if (entry.user_id === guild.client.user.id && !deletedKindOf(entry)) return;
    if (this.#readerOf(guild).heard.push(entry) === 1) this.track(this.settle(guild));
  }

  async #catchUp(guild: Guild, reader: Reader): Promise<void> {
    const { store, clock } = this.services;
    const { last_entry, read_at } = await store.record.progress(guild.id);
    const [now, oldest] = [clock.now(), clock.now() - ENTRY_LIFE];
    if (read_at !== null && read_at < oldest) {
      await store.record.setProgress(guild.id, { gap_from: read_at, gap_to: oldest });
    }
    reader.unwatchedSince = read_at ?? undefined;
    // From here on events fill the log, unless the connection or the permission is lost again.
    reader.isCurrent = true;
    if (last_entry === null) await this.#readPast(guild, reader);
    else await this.#readSince(guild, last_entry);
    await store.record.setProgress(guild.id, { read_at: now });
  }

  async #readSince(guild: Guild, from: string): Promise<void> {
    for (let after: string | undefined = from; after !== undefined && !this.#isClosed; ) {
      const { entries, names } = await fetchPage(guild, { after });
      await this.#store(guild, entries, { isNews: true, moves: true, names });
      after = entries.length === PAGE ? entries.at(-1)?.id : undefined;
    }
  }

  async #readPast(guild: Guild, { heard }: Reader): Promise<void> {
    const past: APIAuditLogEntry[] = [];
    const names = new Map<string, string>();
    for (let pages = 0; pages < FIRST_PAGES && past.length === pages * PAGE; pages++) {
      const page = await fetchPage(guild, past[0] ? { before: past[0].id } : {});
      past.unshift(...page.entries);
      for (const [id, name] of page.names) names.set(id, name);
    }
    const older = past.filter(({ id }) => !heard.some((entry) => entry.id === id));
    await this.#store(guild, older, { isNews: false, moves: false, names });
    await this.services.store.record.setProgress(guild.id, { last_entry: older.at(-1)?.id ?? '0' });
  }

  /** With `moves`, no entry before these is missing. */
  async #store(
    guild: Guild,
    entries: readonly APIAuditLogEntry[],
    { isNews, moves, names }: { isNews: boolean; moves: boolean; names?: Reading['names'] },
  ): Promise<void> {
    const { store, locks, events, clock } = this.services;
    const last = entries.at(-1);
    if (!last) return;
    // The journal has the bot's own acts, under the member who cast them.
    const isOwn = ({ user_id }: APIAuditLogEntry) => user_id === guild.client.user.id;
    const acts = entries
      .filter((entry) => !isOwn(entry))
      .map((entry) => {
        // The past may be older than changes that the journal has already.
        const turn = isNews ? locks.nextTurn() : Math.min(locks.nextTurn(), timeOf(entry) * 1000);
        return actOfEntry({ guild, entry, names, keeper: this.#keeper }, turn);
      });
    const added = await store.record.add(guild.id, acts);
    const news = added.filter(
      ({ made_at }) => isNews && clock.now() - Number(made_at) < STILL_NEWS,
    );
    announce(undefined, events, news);
    for (const entry of entries.filter(isOwn)) await this.#keepRemains(guild, entry);
    if (moves)
      await store.record.setProgress(guild.id, { last_entry: last.id, read_at: clock.now() });
  }

  /** What was deleted by a spell can be made again just like what was deleted by hand. */
  async #keepRemains(guild: Guild, entry: APIAuditLogEntry): Promise<void> {
    const { record, journal } = this.services.store;
    const kind = deletedKindOf(entry);
    const row = kind && (await record.newest(guild.id, `delete:${entry.target_id}`));
    if (!kind || !row || row.undoable) return;
    const before = JSON.stringify(this.#keeper.of(guild, kind, entry));
    await journal.update(guild.id, [{ keys: [row], set: { before, undoable: 1 } }]);
  }
}

function deletedKindOf({ action_type }: APIAuditLogEntry): 'roles' | 'channels' | undefined {
  if (action_type === AuditLogEvent.RoleDelete) return 'roles';
  return action_type === AuditLogEvent.ChannelDelete ? 'channels' : undefined;
}

/** Oldest first. */
async function fetchPage({ client, id }: Guild, from: { after?: string; before?: string }) {
  const query = new URLSearchParams({ ...from, limit: String(PAGE) });
  const page = (await client.rest.get(Routes.guildAuditLog(id), {
    query,
  })) as RESTGetAPIAuditLogResult;
  return {
    entries: page.audit_log_entries.sort((a, b) => Number(BigInt(a.id) - BigInt(b.id))),
    names: new Map(page.users.map((user) => [user.id, user.username])),
  };
}
