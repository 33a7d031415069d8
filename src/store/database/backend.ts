import type { Dialect, Kysely, QueryResult } from 'kysely';
import type { Tables } from '../schema.js';

export type Database = Kysely<Tables>;

/**
 * Ends a statement that only prepares a change. SQLite does not wait for the disk then: the write
 * that marks the change as started comes before any request, and takes all earlier ones with it.
 */
export const PREPARATORY = '/* preparatory */';

/** What SQLite and PostgreSQL each do in their own way. */
export interface Backend {
  dialect: Omit<Dialect, 'createDriver'>;
  /** The statements that begin a transaction that writes, and one that reads a single moment. */
  begin: { write: string; snapshot: string };
  /** A statement of a migration, as this database takes it. */
  adapt(statement: string): string;
  connect(): Promise<Session>;
  /** Waits until no other transaction has called this, and keeps them out until it ends. */
  exclude(transaction: Database): Promise<void>;
  hasTable(db: Database, name: string): Promise<boolean>;
  /** Tells every process that has joined, once the transaction commits. */
  announce(db: Database, news: News): Promise<void>;
  /** Shows `worker` as alive, and passes on the news of others, until the backend closes. */
  join(worker: string, hear: (news: News) => void): Promise<void>;
  isAlive(db: Database, worker: string): Promise<boolean>;
  close(): Promise<void>;
}

/** A connection that one caller has to itself until it is released. */
export interface Session {
  run(sql: string, parameters: unknown[]): Promise<QueryResult<Record<string, unknown>>>;
  /** Rolls back a transaction that is still open. */
  release(): void;
}

export type News =
  | { about: 'broadcast'; from: string; message: string }
  | { about: 'entries'; from: string; serverId: string }
  /** Anything may have changed: a backup was restored, or news was missed. */
  | { about: 'everything'; from?: undefined };
