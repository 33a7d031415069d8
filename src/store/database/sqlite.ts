import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { SqliteAdapter, SqliteIntrospector, SqliteQueryCompiler, sql } from 'kysely';
import type Libsql from 'libsql';
import { StoreError } from '../error.js';
import { type Backend, type Database, type News, PREPARATORY, type Session } from './backend.js';
import { keyFailure, openFile } from './encryption.js';
import { holdLockFile, isBusy, isHeld } from './lock-files.js';

const LOCK_PATIENCE_MS = 3000;
const RETRY_MS = 20;
const WATCH_MS = 1000;

export async function openSqlite(file: string, key?: string): Promise<Backend> {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  const db = openFile(file, key);
  try {
    await whenUnlocked(performance.now() + LOCK_PATIENCE_MS, () =>
      db.exec('pragma journal_mode = wal; pragma synchronous = full'),
    );
  } catch (error) {
    db.close();
    throw keyFailure(error, file, key) ?? error;
  }
  return new SqliteBackend(db, join(dirname(file), 'workers'));
}

class SqliteBackend implements Backend {
  readonly dialect = {
    createAdapter: () => new SqliteAdapter(),
    createQueryCompiler: () => new SqliteQueryCompiler(),
    createIntrospector: (db: Database) => new SqliteIntrospector(db),
  };
  readonly begin = { write: 'begin immediate', snapshot: 'begin' };
  readonly #db: Libsql.Database;
  readonly #workersDir: string;
  #waits = true;
  #lastInLine = Promise.resolve();
  #watcher?: NodeJS.Timeout;
  #releaseLockFile?: () => void;

  constructor(db: Libsql.Database, workersDir: string) {
    this.#db = db;
    this.#workersDir = workersDir;
  }

  adapt(statement: string): string {
    return statement;
  }

  async connect(): Promise<Session> {
    // Time in the line counts, so that a hundred callers do not wait a hundred times as long.
    const deadline = performance.now() + LOCK_PATIENCE_MS;
    const leaveLine = await this.#takeTurn();
    if (!this.#db.open) {
      leaveLine();
      throw new StoreError('The store is closed.');
    }
    return {
      run: (text, parameters) => whenUnlocked(deadline, () => this.#run(text, parameters)),
      release: () => {
        try {
          if (this.#db.inTransaction) this.#db.exec('rollback');
        } finally {
          leaveLine();
        }
      },
    };
  }

  /** Every transaction that writes is alone already. */
  async exclude(): Promise<void> {}

  async hasTable(db: Database, name: string): Promise<boolean> {
    const { rows } = await sql`select 1 from sqlite_master where name = ${name}`.execute(db);
    return rows.length > 0;
  }

  /** SQLite carries no messages; those who joined notice that the file has changed. */
  async announce(): Promise<void> {}

  async join(worker: string, hear: (news: News) => void): Promise<void> {
    this.#releaseLockFile = holdLockFile(this.#workersDir, worker);
    let seen = await this.#writesByOthers();
    this.#watcher = setInterval(async () => {
      const writes = await this.#writesByOthers().catch(() => seen);
      if (writes === seen) return;
      seen = writes;
      hear({ about: 'everything' });
    }, WATCH_MS).unref();
  }

  async isAlive(_db: Database, worker: string): Promise<boolean> {
    return isHeld(this.#workersDir, worker);
  }

  async close(): Promise<void> {
    clearInterval(this.#watcher);
    const leaveLine = await this.#takeTurn();
    if (this.#db.open) {
      try {
        // libsql keeps the file open until garbage collection, too late for SQLite to do this.
        this.#db.exec('pragma wal_checkpoint(truncate)');
      } catch {
        // The log stays beside the file, and the next process reads it.
      }
      this.#db.close();
      this.#releaseLockFile?.();
    }
    leaveLine();
  }

  async #takeTurn(): Promise<() => void> {
    const ahead = this.#lastInLine;
    let leave = () => {};
    this.#lastInLine = new Promise((resolve) => {
      leave = resolve;
    });
    await ahead;
    return leave;
  }

  async #writesByOthers(): Promise<unknown> {
    const session = await this.connect();
    const { rows } = await session
      .run('select data_version from pragma_data_version', [])
      .finally(session.release);
    return rows[0]?.data_version;
  }

  /**
   * A prepared statement that meets a lock stays active in libsql and blocks every later commit.
   * So the lock is always taken by `exec`, which leaves nothing behind.
   */
  #run(text: string, parameters: unknown[]): Awaited<ReturnType<Session['run']>> {
    const db = this.#db;
    const isLoneWrite = !db.inTransaction && !/^\s*(select|pragma)/i.test(text);
    if (isLoneWrite) this.#waitForDisk(!text.endsWith(PREPARATORY));
    if (/^(begin|commit)/.test(text)) {
      db.exec(text);
      return { rows: [] };
    }
    if (isLoneWrite) db.exec(this.begin.write);
    const statement = db.prepare(text);
    // Binding a boolean would abort the process.
    const values = parameters.map((value) => (typeof value === 'boolean' ? +value : value));
    const result = statement.reader
      ? { rows: statement.all(values) as Record<string, unknown>[] }
      : { rows: [], numAffectedRows: BigInt(statement.run(values).changes) };
    if (isLoneWrite) db.exec('commit');
    return result;
  }

  #waitForDisk(waits: boolean): void {
    if (waits !== this.#waits) this.#db.exec(`pragma synchronous = ${waits ? 'full' : 'normal'}`);
    this.#waits = waits;
  }
}

/** Waits here and not in SQLite, which would stop the event loop. */
async function whenUnlocked<T>(deadline: number, attempt: () => T): Promise<T> {
  // Lets other work in between queries, and libsql frees memory only when the loop turns.
  await setImmediate();
  for (;;) {
    try {
      return attempt();
    } catch (error) {
      if (!isBusy(error) || performance.now() > deadline) throw error;
    }
    await setTimeout(RETRY_MS);
  }
}
