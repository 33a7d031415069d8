import { Socket } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler, sql } from 'kysely';
import pg from 'pg';
import { StoreError } from '../error.js';
import type { Backend, Database, News, Session } from './backend.js';
import { CHANNEL, Presence } from './presence.js';

const CONNECT_MS = 4000;
const GOODBYE_MS = 500;

/** A query fails after `patienceMs`. */
export async function openPostgres(url: string, patienceMs: number): Promise<Backend> {
  const backend = new PostgresBackend(url, patienceMs);
  try {
    await refuseNarrowEncoding(backend);
  } catch (error) {
    await backend.close();
    throw error;
  }
  return backend;
}

async function refuseNarrowEncoding(backend: Backend): Promise<void> {
  const session = await backend.connect();
  const { rows } = await session.run('show server_encoding', []).finally(session.release);
  const encoding = rows[0]?.server_encoding;
  if (encoding === 'UTF8' || encoding === 'SQL_ASCII') return;
  throw new StoreError(
    `The database's encoding, ${encoding}, cannot hold every name: set DATABASE_URL to a UTF8 one.`,
  );
}

class PostgresBackend implements Backend {
  readonly dialect = {
    createAdapter: () => new PostgresAdapter(),
    createQueryCompiler: () => new PostgresQueryCompiler(),
    createIntrospector: (db: Database) => new PostgresIntrospector(db),
  };
  readonly begin = { write: 'begin', snapshot: 'begin isolation level repeatable read, read only' };
  readonly #sockets = new Set<Socket>();
  readonly #config: pg.ClientConfig;
  readonly #pool: pg.Pool;
  #presence?: Presence;

  constructor(url: string, patienceMs: number) {
    const types = new pg.TypeOverrides();
    types.setTypeParser(pg.types.builtins.INT8, Number);
    types.setTypeParser(pg.types.builtins.NUMERIC, Number);
    this.#config = {
      connectionString: url,
      fallback_application_name: 'arcana',
      connectionTimeoutMillis: CONNECT_MS,
      query_timeout: patienceMs + 1000,

      types,
      stream: () => this.#newSocket(),
    };
    // The server gives up first, so that a write reported as failed does not land later. These
    // are set after connecting, as PgBouncer refuses them as parameters of the connection.
    const limits = `set statement_timeout = ${patienceMs}; set idle_in_transaction_session_timeout = ${patienceMs * 5}`;
    this.#pool = new pg.Pool({
      ...this.#config,
      onConnect: (client) => client.on('error', () => {}).query(limits),
    });
    // A lost connection fails its query or leaves the pool; unheard, it would end the process.
    this.#pool.on('error', () => {});
  }

  adapt(statement: string): string {
    return statement.replace(/ without rowid$/, '');
  }

  async connect(): Promise<Session> {
    if (this.#pool.ending) throw new StoreError('The store is closed.');
    const client = await this.#pool.connect();
    let inTransaction = false;
    let isSound = true;
    return {
      async run(text, parameters) {
        isSound = false;
        const { command, rows, rowCount } = await client.query(text, parameters);
        isSound = true;
        if (command === 'BEGIN' || command === 'COMMIT') inTransaction = command === 'BEGIN';
        return { rows, numAffectedRows: BigInt(rowCount ?? 0) };
      },
      // Dropping a connection rolls back too, with no wait for a server that may be silent.
      release: () => client.release(inTransaction || !isSound),
    };
  }

  async exclude(transaction: Database): Promise<void> {
    await sql`select pg_advisory_xact_lock(hashtext(${sql.raw(CHANNEL)}))`.execute(transaction);
  }

  async hasTable(db: Database, name: string): Promise<boolean> {
    const { rows } = await sql`
      select 1 from pg_tables where schemaname = current_schema() and tablename = ${name}
    `.execute(db);
    return rows.length > 0;
  }

  async announce(db: Database, news: News): Promise<void> {
    await sql`select pg_notify(${sql.raw(CHANNEL)}, ${JSON.stringify(news)})`.execute(db);
  }

  async join(worker: string, hear: (news: News) => void): Promise<void> {
    this.#presence = new Presence(this.#config, worker, hear);
    await this.#presence.start();
  }

  async isAlive(db: Database, worker: string): Promise<boolean> {
    const { rows } = await sql`
      select 1 from pg_locks
      where locktype = 'advisory' and objsubid = 1
        and (classid::bigint << 32 | objid::bigint) = hashtextextended(${worker}, 0)
    `.execute(db);
    return rows.length > 0;
  }

  async close(): Promise<void> {
    if (this.#pool.ending) return;
    const goodbyes = Promise.allSettled([this.#pool.end(), this.#presence?.stop()]);
    await Promise.race([goodbyes, setTimeout(GOODBYE_MS, undefined, { ref: false })]);
    for (const socket of this.#sockets) socket.destroy();
  }

  /** Kept track of, because pg waits without end for a silent server to close its side. */
  #newSocket(): Socket {
    const socket = new Socket();
    this.#sockets.add(socket);
    return socket.once('close', () => this.#sockets.delete(socket));
  }
}
