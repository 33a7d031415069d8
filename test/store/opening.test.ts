import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { embeddedFile, openDatabase } from '../../src/store/database/database.js';
import { LATEST_VERSION } from '../../src/store/migrations.js';
import { openStore } from '../../src/store/store.js';
import { embeddedPlace, newFolder, newPlace, open, postgresUrl, tablesAt } from './places.js';

test('stores that open together migrate once', async () => {
  const place = await newPlace();
  await Promise.all(Array.from({ length: 6 }, () => open(place)));
  const { rows } = await sql`select * from arcana_version`.execute(await tablesAt(place));
  expect(rows).toEqual([{ version: LATEST_VERSION }]);
});

test('a store from a newer release is refused untouched', async () => {
  const place = embeddedPlace();
  await (await open(place)).close();
  const { db, backend } = await openDatabase(place, async () => {});
  await sql`update arcana_version set version = 99`.execute(db);
  await backend.close();
  const before = readFileSync(embeddedFile(place.dataDir));
  await expect(openStore(place)).rejects.toThrow(/newer release.*upgrade arcana-bot/);
  expect(readFileSync(embeddedFile(place.dataDir)).equals(before)).toBe(true);
});

test('a file that is no store is refused untouched', async () => {
  const place = embeddedPlace();
  const text = 'not a database\n'.repeat(100);
  writeFileSync(embeddedFile(place.dataDir), text);
  await expect(openStore(place)).rejects.toThrow(/is damaged: move it away and restore a backup/);
  expect(readFileSync(embeddedFile(place.dataDir), 'utf8')).toBe(text);
});

test('a data folder that is a file is named', async () => {
  const dataDir = join(newFolder(), 'data');
  writeFileSync(dataDir, '');
  await expect(openStore({ dataDir })).rejects.toThrow('set ARCANA_DATA_DIR to a folder');
});

test.runIf(postgresUrl)('a wrong database or user is named, and the password is not', async () => {
  const wrong = (part) => {
    const url = Object.assign(new URL(postgresUrl), part);
    url.password ||= 'hunter2';
    return openStore({ dataDir: newFolder(), databaseUrl: url.href }).catch(String);
  };
  expect(await wrong({ pathname: '/absent' })).toMatch(/at postgres:..[^@]*absent does not exist/);
  expect(await wrong({ username: 'stranger' })).toMatch(/^[^@]*refuses the user name or password/);
});

test.runIf(postgresUrl)("another program's tables are left alone", async () => {
  const place = await newPlace();
  const { db, backend } = await openDatabase(place, async () => {});
  await sql`create table jobs (title text)`.execute(db);
  await expect(openStore(place)).rejects.toThrow("holds another program's tables");
  expect(await backend.hasTable(db, 'casts')).toBe(false);
  await backend.close();
});

test.runIf(postgresUrl)('a broadcast reaches the other processes of this store only', async () => {
  const place = await newPlace();
  const [sender, other, stranger] = [await open(place), await open(place), await open()];
  const heard = [];
  sender.onBroadcast((message) => heard.push(message));
  stranger.onBroadcast((message) => heard.push(message));
  const arrival = new Promise((resolve) => other.onBroadcast(resolve));
  await sender.broadcast('reload orchard');
  expect(await arrival).toBe('reload orchard');
  await Promise.all([sender.ping(), stranger.ping()]);
  expect(heard).toEqual([]);
});
