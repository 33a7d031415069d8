import { sql } from 'kysely';
import type { Database } from '../database/backend.js';
import {
  checkExists,
  noStoreAt,
  openDatabase,
  placeOf,
  type StoreLocation,
} from '../database/database.js';
import { StoreError } from '../error.js';
import { migrate, versionOf } from '../migrations.js';
import { describeOlderRows } from '../record/older-rows.js';
import { KEYS, TABLES, type Tables } from '../schema.js';
import { type Batch, readBackup, writeBackup } from './backup-file.js';

const PATIENCE_MS = 120_000;
const ROWS_PER_BATCH = 500;
/** A bot that is only started fills these, so they do not make a store one that holds data. */
const BOOKKEEPING = ['records', 'activity', 'last_messages', 'watches', 'departures'];

/** Writes the store as it is at one moment, and returns the number of rows. Changes nothing. */
export async function backup(
  location: StoreLocation,
  file: string,
  { replace = false, plain = false } = {},
): Promise<number> {
  checkExists(location);
  const { db, backend } = await openDatabase(location, async () => {}, PATIENCE_MS);
  let count = 0;
  async function* batchesIn(snapshot: Database) {
    for (const table of TABLES) {
      // A store that an older release wrote lacks the newer tables.
      if (!(await backend.hasTable(snapshot, table))) continue;
      for await (const batch of batchesOf(snapshot, table)) {
        count += batch.rows.length;
        yield batch;
      }
    }
  }
  await db
    .transaction()
    .setAccessMode('read only')
    .execute(async (snapshot) => {
      const version = await versionOf(snapshot, backend);
      if (version === 0) throw noStoreAt(location);
      await writeBackup(file, version, batchesIn(snapshot), {
        replace,
        key: plain ? undefined : location.storeKey,
      });
    })
    .finally(() => backend.close());
  return count;
}

/** Fills the store from a backup, all of it or none, and returns the number of rows. */
export async function restore(
  location: StoreLocation,
  file: string,
  { replace = false } = {},
): Promise<number> {
  const { db, backend } = await openDatabase(location, migrate, PATIENCE_MS);
  let count = 0;
  await db
    .transaction()
    .execute(async (transaction) => {
      await backend.exclude(transaction);
      if (!replace && !(await isEmpty(transaction))) {
        throw new StoreError(
          `The store at ${placeOf(location)} holds data: back it up, then add --replace to discard it.`,
        );
      }
      for (const table of TABLES) await transaction.deleteFrom(table).execute();
      for await (const { table, rows } of readBackup(file, location.storeKey)) {
        await transaction.insertInto(table).values(rows).execute();
        count += rows.length;
      }
      await describeOlderRows(transaction);
      await transaction.updateTable('jobs').set({ claimed_by: null }).execute();
      await backend.announce(transaction, { about: 'everything' });
    })
    .finally(() => backend.close());
  return count;
}

async function* batchesOf(db: Database, table: keyof Tables): AsyncGenerator<Batch> {
  const key = sql.join(KEYS[table].map((column) => sql.ref(column)));
  let after = sql``;
  for (;;) {
    const { rows } = await sql<Tables[keyof Tables]>`
      select * from ${sql.table(table)} ${after} order by ${key} limit ${ROWS_PER_BATCH}
    `.execute(db);
    const last = rows.at(-1);
    if (!last) return;
    yield { table, rows };
    after = sql`where (${key}) > (${sql.join(KEYS[table].map((name) => Reflect.get(last, name)))})`;
  }
}

async function isEmpty(db: Database): Promise<boolean> {
  for (const table of TABLES.filter((name) => !BOOKKEEPING.includes(name))) {
    if (await db.selectFrom(table).select('server_id').limit(1).executeTakeFirst()) return false;
  }
  return true;
}
