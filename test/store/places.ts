import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { openDatabase } from '../../src/store/database/database.js';
import { freshDatabase } from '../../src/store/database/scratch.js';
import { migrate } from '../../src/store/migrations.js';
import { openStore } from '../../src/store/store.js';

export const postgresUrl = process.env.ARCANA_TEST_DATABASE_URL;
export const everyServer = () => true;
export const eventually = (look) => expect.poll(look, { timeout: 30_000, interval: 10 });

export function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'arcana-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const embeddedPlace = () => ({ dataDir: newFolder() });

/** An empty place for a store: on PostgreSQL if the tests were given one. */
export async function newPlace() {
  if (!postgresUrl) return embeddedPlace();
  const { url, drop } = await freshDatabase(postgresUrl);
  onTestFinished(drop);
  return { dataDir: newFolder(), databaseUrl: url };
}

export async function open(place?, serves = everyServer) {
  const store = await openStore(place ?? (await newPlace()));
  onTestFinished(() => store.close());
  await store.entries.load(serves);
  return store;
}

/** The tables themselves, through a connection of their own. */
export async function tablesAt(place) {
  const { db, backend } = await openDatabase(place, migrate);
  onTestFinished(() => backend.close());
  return db;
}

export const transcript = (id, more = {}) => ({
  server_id: 's',
  message_id: String(id),
  cast_number: 1,
  channel_id: 'general',
  author_id: '7',
  author: 'Ada',
  sent_at: 1_800_000_000_000 + id,
  deleted_at: 1_900_000_000_000,
  text: `message ${id}`,
  ...more,
});
