import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Kysely } from 'kysely';
import { StoreError } from '../error.js';
import type { Backend, Database } from './backend.js';
import { StoreDriver } from './driver.js';
import { openingFailure } from './faults.js';

const USUAL_PATIENCE_MS = 4000;

export interface StoreLocation {
  dataDir: string;
  /** PostgreSQL, in place of the embedded store in `dataDir`. */
  databaseUrl?: string;
  /** Encrypts the embedded store, and backups. */
  storeKey?: string;
}

export function embeddedFile(dataDir: string): string {
  return join(dataDir, 'arcana.db');
}

/** Where the store is, with no password. */
export function placeOf({ dataDir, databaseUrl }: StoreLocation): string {
  return databaseUrl?.replace(/\/\/.*@/, '//').replace(/\?.*/, '') ?? embeddedFile(dataDir);
}

export function noStoreAt(location: StoreLocation): StoreError {
  return new StoreError(
    `There is no store at ${placeOf(location)}: use the bot's own folder and settings.`,
  );
}

/** For a command that, run in the wrong folder, would otherwise make an empty store. */
export function checkExists(location: StoreLocation): void {
  if (!location.databaseUrl && !existsSync(embeddedFile(location.dataDir)))
    throw noStoreAt(location);
}

/** Connects and runs `prepare`. If either fails, nothing stays open and the error has a remedy. */
export async function openDatabase(
  location: StoreLocation,
  prepare: (db: Database, backend: Backend) => Promise<void>,
  patienceMs = USUAL_PATIENCE_MS,
): Promise<{ db: Database; backend: Backend }> {
  let backend: Backend | undefined;
  try {
    backend = location.databaseUrl
      ? await (await import('./postgres.js')).openPostgres(location.databaseUrl, patienceMs)
      : await (await import('./sqlite.js')).openSqlite(
          embeddedFile(location.dataDir),
          location.storeKey,
        );
    const driver = new StoreDriver(backend);
    const db: Database = new Kysely({
      dialect: { ...backend.dialect, createDriver: () => driver },
    });
    await prepare(db, backend);
    return { db, backend };
  } catch (error) {
    await backend?.close();
    throw openingFailure(error, placeOf(location));
  }
}
