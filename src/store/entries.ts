import { chunks } from '../time/pacing.js';
import type { Database } from './database/backend.js';

type Sections = Map<string, Map<string, unknown>>;
type Announce = (transaction: Database, serverId: string) => Promise<void>;

export interface EntryChange<Value = unknown> {
  readonly section: string;
  readonly key: string;
  /** Undefined deletes the entry. */
  readonly value: Value | undefined;
}

const DRAFT = 'draft:';
const EMPTY: ReadonlyMap<string, never> = new Map<string, never>();
/** PostgreSQL cannot index a much longer one. */
const LONGEST_KEY = 500;
const SERVERS_PER_READ = 100;
const RETRY_MS = 1000;

/** JSON values by server, section and key. Reads come from memory, which follows the store. */
export class Entries {
  readonly #db: Database;
  readonly #announce: Announce;
  readonly #reloaded: () => void;
  readonly #servers = new Map<string, Sections>();
  readonly #versions = new Map<string, number>();
  /** Each server's last write or refresh, which the next one waits for. */
  readonly #lines = new Map<string, Promise<void>>();
  #loading: Promise<unknown> = Promise.resolve();
  #serves?: (serverId: string) => boolean;
  #retry?: NodeJS.Timeout;

  /** `reloaded` is called when everything has been read again, as after a restore. */
  constructor(db: Database, announce: Announce, reloaded: () => void) {
    this.#reloaded = reloaded;
    this.#db = db;
    this.#announce = announce;
  }

  get<T>(serverId: string, section: string, key: string): T | undefined {
    return this.section<T>(serverId, section).get(key);
  }

  /** In no particular order. Ask again after a change: the map may have been replaced. */
  section<T>(serverId: string, section: string): ReadonlyMap<string, T> {
    return (this.#servers.get(serverId)?.get(section) as Map<string, T> | undefined) ?? EMPTY;
  }

  /** Rises with each change to the server's entries. */
  version(serverId: string): number {
    return this.#versions.get(serverId) ?? 0;
  }

  /** The servers that have something in the section. */
  servers(section: string): string[] {
    return this.#storedServers().filter((id) => this.#servers.get(id)?.has(section));
  }

  async set(serverId: string, section: string, key: string, value: unknown): Promise<void> {
    if (value === undefined) throw new TypeError('Only JSON can be stored, not undefined.');
    await this.change(serverId, [{ section, key, value }]);
  }

  delete(serverId: string, section: string, key: string): Promise<void> {
    return this.change(serverId, [{ section, key, value: undefined }]);
  }

  /** Makes all of the changes, or none. */
  async change(serverId: string, changes: readonly EntryChange[]): Promise<void> {
    if (this.isDraft(serverId)) return this.#keep(serverId, changes);
    const rows = changes.map((change) => ({ ...change, value: jsonOf(change) }));
    await this.#inTurn(serverId, async () => {
      await this.#write(serverId, async (db) => {
        for (const row of rows) await writeRow(db, serverId, row);
      });
      this.#keep(
        serverId,
        rows.map((row) => ({ ...row, value: row.value && parseFrozen(row.value) })),
      );
    });
  }

  /**
   * Lends `work` a copy of the server's entries, under an id that stands in for the server's. What
   * is stored under that id is never written. A server has one draft at a time.
   */
  async withDraft<T>(serverId: string, work: (draftId: string) => Promise<T>): Promise<T> {
    const draftId = DRAFT + serverId;
    if (this.#servers.has(draftId)) throw new Error(`The server ${serverId} has a draft already.`);
    const sections = [...(this.#servers.get(serverId) ?? [])];
    this.#servers.set(draftId, new Map(sections.map(([name, all]) => [name, new Map(all)])));
    this.#touch(draftId);
    try {
      return await work(draftId);
    } finally {
      this.#servers.delete(draftId);
    }
  }

  isDraft(serverId: string): boolean {
    return serverId.startsWith(DRAFT);
  }

  /** Reads the entries of this process's servers, and from then on keeps up with other writers. */
  load(serves: (serverId: string) => boolean): Promise<void> {
    this.#serves = serves;
    const loaded = Promise.allSettled([this.#loading, ...this.#lines.values()]).then(async () => {
      const rows = await this.#db.selectFrom('entries').select('server_id').distinct().execute();
      const stored = rows.map((row) => row.server_id).filter((id) => serves(id));
      const serverIds = [...new Set([...stored, ...this.#storedServers()])];
      for (const chunk of chunks(serverIds, SERVERS_PER_READ)) await this.#read(chunk);
    });
    this.#loading = loaded.catch(() => {});
    return loaded;
  }

  refresh(serverId: string): Promise<void> {
    return this.#inTurn(serverId, () => this.#read([serverId]));
  }

  /** @internal Another process changed one server, or any. Keeps trying while the store fails. */
  catchUp(serverId?: string): void {
    if (!this.#serves || (serverId !== undefined && !this.#serves(serverId))) return;
    const read =
      serverId === undefined
        ? this.load(this.#serves).then(this.#reloaded)
        : this.refresh(serverId);
    read.catch(() => this.#catchUpLater());
  }

  /** @internal Resolves when the writes that were asked for have ended. */
  async close(): Promise<void> {
    this.#serves = undefined;
    clearTimeout(this.#retry);
    await Promise.allSettled(this.#lines.values());
  }

  #catchUpLater(): void {
    this.#retry ??= setTimeout(() => {
      this.#retry = undefined;
      this.catchUp();
    }, RETRY_MS).unref();
  }

  /** Those that wait behind a failure share it, or each would sit out a time limit of its own. */
  #inTurn(serverId: string, work: () => Promise<void>): Promise<void> {
    const turn = Promise.all([this.#loading, this.#lines.get(serverId)])
      .then(work)
      .finally(() => {
        if (this.#lines.get(serverId) === turn) this.#lines.delete(serverId);
      });
    this.#lines.set(serverId, turn);
    return turn;
  }

  async #write(serverId: string, change: (db: Database) => Promise<unknown>): Promise<void> {
    try {
      await this.#db.transaction().execute(async (transaction) => {
        await change(transaction);
        await this.#announce(transaction, serverId);
      });
    } catch (error) {
      // The commit may have landed and only its answer been lost.
      this.#catchUpLater();
      throw error;
    }
  }

  async #read(serverIds: string[]): Promise<void> {
    const rows = await this.#db
      .selectFrom('entries')
      .selectAll()
      .where('server_id', 'in', serverIds)
      .execute();
    for (const serverId of serverIds) {
      this.#servers.delete(serverId);
      this.#touch(serverId);
    }
    for (const { server_id, section, key, value } of rows) {
      this.#keep(server_id, [{ section, key, value: parseFrozen(value) }]);
    }
  }

  #keep(serverId: string, changes: readonly EntryChange[]): void {
    const sections: Sections = this.#servers.get(serverId) ?? new Map();
    for (const { section, key, value } of changes) {
      const values = sections.get(section) ?? new Map();
      if (value === undefined) values.delete(key);
      else values.set(key, value);
      if (values.size > 0) sections.set(section, values);
      else sections.delete(section);
    }
    this.#servers.set(serverId, sections);
    this.#touch(serverId);
  }

  #storedServers(): string[] {
    return [...this.#servers.keys()].filter((id) => !this.isDraft(id));
  }

  #touch(serverId: string): void {
    this.#versions.set(serverId, this.version(serverId) + 1);
  }
}

function jsonOf({ key, value }: EntryChange): string | undefined {
  if (value === undefined) return undefined;
  if (key.length > LONGEST_KEY) {
    throw new RangeError(`A stored key has at most ${LONGEST_KEY} characters.`);
  }
  const json: string | undefined = JSON.stringify(value);
  if (json === undefined) throw new TypeError(`Only JSON can be stored, not ${typeof value}.`);
  return json;
}

function writeRow(db: Database, serverId: string, { section, key, value }: EntryChange<string>) {
  const place = { server_id: serverId, section, key };
  if (value === undefined) {
    return db
      .deleteFrom('entries')
      .where((where) => where.and(place))
      .execute();
  }
  return db
    .insertInto('entries')
    .values({ ...place, value })
    .onConflict((on) => on.columns(['server_id', 'section', 'key']).doUpdateSet({ value }))
    .execute();
}

function parseFrozen(json: string): unknown {
  return JSON.parse(json, (_, value: unknown) => Object.freeze(value));
}
