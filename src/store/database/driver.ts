import {
  CompiledQuery,
  type DatabaseConnection,
  type Driver,
  type QueryResult,
  type TransactionSettings,
} from 'kysely';
import { StoreError } from '../error.js';
import type { Backend, Session } from './backend.js';
import { queryFailure } from './faults.js';

/** Gives both backends the same text, the same transactions and the same errors. */
export class StoreDriver implements Driver {
  readonly #backend: Backend;

  constructor(backend: Backend) {
    this.#backend = backend;
  }

  async init(): Promise<void> {}

  async acquireConnection(): Promise<Connection> {
    try {
      return new Connection(await this.#backend.connect());
    } catch (error) {
      throw queryFailure(error);
    }
  }

  async beginTransaction(connection: Connection, settings: TransactionSettings): Promise<void> {
    const { write, snapshot } = this.#backend.begin;
    const sql = settings.accessMode === 'read only' ? snapshot : write;
    await connection.executeQuery(CompiledQuery.raw(sql));
  }

  async commitTransaction(connection: Connection): Promise<void> {
    await connection.executeQuery(CompiledQuery.raw('commit'));
  }

  /** Left to the release that follows, which cannot fail and so hide the first error. */
  async rollbackTransaction(): Promise<void> {}

  async releaseConnection(connection: Connection): Promise<void> {
    connection.session.release();
  }

  async destroy(): Promise<void> {}
}

class Connection implements DatabaseConnection {
  /** One failure spoils the whole transaction, even if its caller catches the error. */
  #failure?: StoreError;

  constructor(readonly session: Session) {}

  async executeQuery<R>({ sql, parameters }: CompiledQuery): Promise<QueryResult<R>> {
    if (this.#failure) throw this.#failure;
    try {
      const result = await this.session.run(sql, parameters.map(encode));
      for (const row of result.rows) {
        for (const column in row) row[column] = decode(row[column]);
      }
      return result as QueryResult<R>;
    } catch (error) {
      this.#failure = queryFailure(error);
      throw this.#failure;
    }
  }

  streamQuery(): never {
    throw new StoreError('The store does not stream rows.');
  }
}

// Neither database keeps a NUL or half a surrogate pair, so these are stored as the non-character
// U+FFFF and four hexadecimal digits.
const UNSTORABLE = /[\0\p{Surrogate}\uffff]/gu;
const ESCAPED = /\uffff([\da-f]{4})/g;

function encode(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  return value.replace(
    UNSTORABLE,
    (unit) => `\uffff${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function decode(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  return value.replace(ESCAPED, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)));
}
