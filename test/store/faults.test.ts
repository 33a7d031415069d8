import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { sql } from 'kysely';
import { describe, expect, onTestFinished, test } from 'vitest';
import { StoreError } from '../../src/store/error.js';
import { openStore } from '../../src/store/store.js';
import {
  embeddedPlace,
  eventually,
  newPlace,
  open,
  postgresUrl,
  tablesAt,
  transcript,
} from './places.js';

const LOCKED = new StoreError('The store is locked or too busy to answer.');
const UNREACHABLE = new StoreError('The store cannot be reached.');

/** Locks the store from another connection, and returns the way to let go. */
async function lock(place) {
  const transaction = await (await tablesAt(place)).startTransaction().execute();
  if (place.databaseUrl) await sql`lock entries, jobs, arcana_version`.execute(transaction);
  return () => transaction.rollback().execute();
}

test('a write waits for a lock, with the event loop free', async () => {
  const place = await newPlace();
  const { entries } = await open(place);
  const unlock = await lock(place);
  const written = entries.set('s', 'x', 'k', 1);
  for (let turn = 0; turn < 50; turn++) await new Promise(setImmediate);
  expect(entries.get('s', 'x', 'k')).toBeUndefined();
  await unlock();
  await written;
  expect(entries.get('s', 'x', 'k')).toBe(1);
});

test('a lock that stays fails every waiting write, and the store recovers', async () => {
  const place = await newPlace();
  const { entries, jobs, ping } = await open(place);
  await jobs.put('s', 'j', 1);
  await jobs.claim('s', 'j', 1, 1);
  const unlock = await lock(place);
  const writes = Array.from({ length: 100 }, (_, n) => entries.set('s', 'x', `k${n}`, n));
  const outcomes = await Promise.allSettled([...writes, jobs.finish('s', 'j', 1, 2), ping()]);
  expect(new Set(outcomes.map(({ reason }) => reason?.message))).toEqual(new Set([LOCKED.message]));
  await unlock();

  await ping();
  await entries.set('s', 'x', 'later', 1);
  await entries.refresh('s');
  expect([...entries.section('s', 'x').keys()]).toEqual(['later']);
  expect(await jobs.claim('s', 'j', 1, 1)).toBe(true);
});

test('a failure spoils its transaction, even when it is caught', async () => {
  const db = await tablesAt(await newPlace());
  const attempt = db.transaction().execute(async (transaction) => {
    const insert = transaction.insertInto('transcripts').values(transcript(1));
    await insert.execute();
    await insert.execute().catch(() => {});
  });
  await expect(attempt).rejects.toThrow(StoreError);
  expect(await db.selectFrom('transcripts').selectAll().execute()).toEqual([]);
});

test.each([
  ['is full', 'max_page_count = 1', 'max_page_count = 100000'],
  ['is read-only', 'query_only = 1', 'query_only = 0'],
])('an embedded store that %s says so, and recovers', async (cause, harm, cure) => {
  const db = await tablesAt(embeddedPlace());
  const pragma = (setting) => sql.raw(`pragma ${setting}`).execute(db);
  const row = transcript(1, { text: 'x'.repeat(50_000) });
  const write = () =>
    db.transaction().execute((inner) => inner.insertInto('transcripts').values(row).execute());
  await pragma(harm);
  await expect(write()).rejects.toThrow(new StoreError(`The store ${cause}.`));
  await pragma(cure);
  await write();
  expect(await db.selectFrom('transcripts').selectAll().execute()).toEqual([row]);
});

/** A relay in front of PostgreSQL that can cut its connections, or swallow what they carry. */
async function relayTo(place) {
  const url = new URL(place.databaseUrl);
  const target = { host: url.hostname, port: Number(url.port || 5432) };
  const sockets = new Set();
  let state = 'open';
  const server = createServer({ allowHalfOpen: true }, (near) => {
    if (state === 'cut') return near.destroy();
    const far = connect(target);
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from.on('data', (data) => state === 'open' && to.write(data));
      from.on('end', () => state === 'open' && to.end());
      from.on('error', () => to.destroy());
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  url.host = `127.0.0.1:${server.address().port}`;
  const become = (next) => {
    state = next;
    if (next === 'cut') for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => {
    become('cut');
    server.close();
  });
  return { place: { ...place, databaseUrl: url.href }, become };
}

describe.runIf(postgresUrl)('PostgreSQL', () => {
  test.each(['cut', 'silent'])('%s: an error, then recovery and what was missed', async (fault) => {
    const place = await newPlace();
    const relay = await relayTo(place);
    const [store, other] = [await open(relay.place), await open(place)];
    const heard = [];
    store.onBroadcast((message) => heard.push(message));

    relay.become(fault);
    await other.entries.set('s', 'x', 'missed', 1);
    await expect(store.entries.set('s', 'x', 'lost', 1)).rejects.toThrow(UNREACHABLE);
    await expect(openStore(relay.place)).rejects.toThrow('cannot be reached: start PostgreSQL');
    relay.become('open');

    await eventually(() => [...store.entries.section('s', 'x').keys()]).toEqual(['missed']);
    await eventually(() => other.broadcast('hello').then(() => heard)).toContain('hello');
    expect(await other.isAlive(store.worker)).toBe(true);
  });

  test('a silent server does not keep the store from closing', async () => {
    const relay = await relayTo(await newPlace());
    const store = await open(relay.place);
    relay.become('silent');
    await store.close();
    await expect(store.ping()).rejects.toThrow('The store is closed.');
  });
});
