import { randomUUID } from 'node:crypto';
import { sql } from 'kysely';
import { Activity } from './activity/activity.js';
import type { News } from './database/backend.js';
import { openDatabase, type StoreLocation } from './database/database.js';
import { Entries } from './entries.js';
import { Erasure } from './erasure/erasure.js';
import { Jobs } from './jobs.js';
import { Journal } from './journal.js';
import { migrate } from './migrations.js';
import { ImportedCases } from './record/imported-cases.js';
import { describeOlderRows, hasOlderRows } from './record/older-rows.js';
import { ServerRecord } from './record/record.js';
import { Transcripts } from './transcripts.js';

export interface Store {
  readonly journal: Journal;
  readonly record: ServerRecord;
  readonly entries: Entries;
  readonly jobs: Jobs;
  readonly transcripts: Transcripts;
  readonly activity: Activity;
  readonly imported: ImportedCases;
  readonly erasure: Erasure;
  /** A random id of this process. */
  readonly worker: string;
  /** Whether that process still has the store open. */
  isAlive(worker: string): Promise<boolean>;
  /** Sends a short message to the other processes that are connected to PostgreSQL just now. */
  broadcast(message: string): Promise<void>;
  /** The listener also hears `reloaded` when anything in the store may have changed unannounced. */
  onBroadcast(listener: (message: string) => void): void;
  /** Rejects unless the store would take a write. */
  ping(): Promise<void>;
  close(): Promise<void>;
}

/** Creates or upgrades the store. Here and in every later call, its failures are `StoreError`s. */
export async function openStore(location: StoreLocation): Promise<Store> {
  const worker = randomUUID();
  const listeners: ((message: string) => void)[] = [];
  let hear: (news: News) => void = () => {};
  const { db, backend } = await openDatabase(location, async (db, backend) => {
    await migrate(db, backend);
    if (await hasOlderRows(db)) {
      await db.transaction().execute(async (transaction) => {
        await backend.exclude(transaction);
        await describeOlderRows(transaction);
      });
    }
    await backend.join(worker, (news) => hear(news));
  });
  const isAlive = async (other: string) => other === worker || backend.isAlive(db, other);
  const tell = (message: string): void => {
    for (const listener of listeners) listener(message);
  };
  const entries = new Entries(
    db,
    (transaction, serverId) =>
      backend.announce(transaction, { about: 'entries', from: worker, serverId }),
    () => tell('reloaded'),
  );
  hear = (news) => {
    if (news.from === worker) return;
    if (news.about === 'broadcast') tell(news.message);
    else entries.catchUp(news.about === 'entries' ? news.serverId : undefined);
  };

  return {
    journal: new Journal(db),
    record: new ServerRecord(db),
    entries,
    jobs: new Jobs(db, worker, isAlive),
    transcripts: new Transcripts(db),
    activity: new Activity(db),
    imported: new ImportedCases(db),
    erasure: new Erasure(db, async (serverId) => {
      await backend.announce(db, { about: 'entries', from: worker, serverId });
      await entries.refresh(serverId);
    }),
    worker,
    isAlive,
    broadcast: (message) => backend.announce(db, { about: 'broadcast', from: worker, message }),
    onBroadcast: (listener) => void listeners.push(listener),
    async ping() {
      await sql`update arcana_version set version = version`.execute(db);
    },
    async close() {
      await entries.close();
      await backend.close();
    },
  };
}
