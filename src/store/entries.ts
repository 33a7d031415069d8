import { chunks } from '../time/pacing.js';
import type { Database } from './backend.js';
import type { EntryRow } from './schema.js';

type Sections = Map<string, Map<string, unknown>>;
type Announce = (transaction: Database, serverId: string) => Promise<void>;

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
    return [...this.#servers].filter(([, sections]) => sections.has(section)).map(([id]) => id);
  }

  async set(serverId: string, section: string, key: string, value: unknown): Promise<void> {
    if (key.length > LONGEST_KEY) {
      throw new RangeError(`A stored key has at most ${LONGEST_KEY} characters.`);
    }
    const json: string | undefined = JSON.stringify(value);
    if (json === undefined) throw new TypeError(`Only JSON can be stored, not ${typeof value}.`);
    const row = { server_id: serverId, section, key, value: json };
    await this.#inTurn(serverId, async () => {
      await this.#write(serverId, (db) =>
        db
          .insertInto('entries')
          .values(row)
          .onConflict((on) => on.columns(['server_id', 'section', 'key']).doUpdateSet(row))
          .execute(),
      );
      this.#remember(row);
      this.#touch(serverId);
    });
  }

  delete(serverId: string, section: string, key: string): Promise<void> {
    return this.#inTurn(serverId, async () => {
      await this.#write(serverId, (db) =>
        db
          .deleteFrom('entries')
          .where((where) => where.and({ server_id: serverId, section, key }))
          .execute(),
      );
      const sections = this.#servers.get(serverId);
      sections?.get(section)?.delete(key);
      if (sections?.get(section)?.size === 0) sections.delete(section);
      this.#touch(serverId);
    });
  }

  /** Reads the entries of this process's servers, and from then on keeps up with other writers. */
  load(serves: (serverId: string) => boolean): Promise<void> {
    this.#serves = serves;
    const loaded = Promise.allSettled([this.#loading, ...this.#lines.values()]).then(async () => {
      const rows = await this.#db.selectFrom('entries').select('server_id').distinct().execute();
      const stored = rows.map((row) => row.server_id).filter((id) => serves(id));
      const serverIds = [...new Set([...stored, ...this.#servers.keys()])];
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
    for (const row of rows) this.#remember(row);
  }

  #remember({ server_id, section, key, value }: EntryRow): void {
    const sections: Sections = this.#servers.get(server_id) ?? new Map();
    const values = sections.get(section) ?? new Map();
    values.set(key, parseFrozen(value));
    sections.set(section, values);
    this.#servers.set(server_id, sections);
  }

  #touch(serverId: string): void {
    this.#versions.set(serverId, this.version(serverId) + 1);
  }
}

function parseFrozen(json: string): unknown {
  return JSON.parse(json, (_, value: unknown) => Object.freeze(value));
}
