import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { backup, restore } from '../../src/store/backup/backup.js';
import {
  embeddedPlace,
  eventually,
  everyServer,
  newFolder,
  newPlace,
  open,
  tablesAt,
  transcript,
} from './places.js';

const newFile = () => join(newFolder(), 'bot.backup');

async function backedUp(place) {
  const store = await open(place);
  await store.entries.set('s', 'config', 'prefix', '?');
  await store.jobs.put('s', 'j', 1_800_000_000_000);
  await store.transcripts.add(
    Array.from({ length: 1200 }, (_, id) => transcript(id, { text: `\0 🌳\n\u2028${id}` })),
  );
  const file = newFile();
  expect(await backup(place, file)).toBe(1202);
  return { store, file };
}

const contents = async (store) => [
  store.entries.section('s', 'config'),
  await store.jobs.all(everyServer),
  await store.transcripts.recent('s', { since: 0, limit: 9999 }),
];

test('a store moves out of the embedded one and back, whole', async () => {
  const { store, file } = await backedUp(embeddedPlace());
  const [away, back, second] = [await newPlace(), embeddedPlace(), newFile()];
  expect(await restore(away, file)).toBe(1202);
  await backup(away, second);
  await restore(back, second);
  expect(await contents(await open(away))).toEqual(await contents(store));
  expect(await contents(await open(back))).toEqual(await contents(store));
  expect(statSync(file).mode & 0o777).toBe(0o600);
});

test('a backup shows one moment, while writes go on', async () => {
  const place = await newPlace();
  await backedUp(place);
  const db = await tablesAt(place);
  const [file, copy] = [newFile(), embeddedPlace()];
  let writing = true;
  const writer = (async () => {
    for (let id = 5000; writing; id++) {
      await db.transaction().execute(async (both) => {
        await both
          .insertInto('jobs')
          .values({ server_id: 't', name: `${id}`, due_at: 1 })
          .execute();
        await both
          .insertInto('transcripts')
          .values(transcript(id, { server_id: 't' }))
          .execute();
      });
    }
  })();
  await backup(place, file);
  writing = false;
  await writer;
  await restore(copy, file);
  const { jobs, transcripts } = await open(copy);
  expect(await transcripts.recent('t', { since: 0, limit: 99_999 })).toHaveLength(
    (await jobs.all((id) => id === 't')).length,
  );
});

test('data is replaced only on request, and a running bot sees it', async () => {
  const place = await newPlace();
  const { store, file } = await backedUp(place);
  await store.entries.set('s', 'config', 'prefix', '$');
  await store.entries.set('new', 'config', 'prefix', '$');
  await expect(restore(place, file)).rejects.toThrow(/holds data.*--replace/);
  await expect(backup(place, file)).rejects.toThrow(/exists.*--replace/);
  await restore(place, file, { replace: true });
  await eventually(() => store.entries.get('s', 'config', 'prefix')).toBe('?');
  expect(store.entries.servers('config')).toEqual(['s']);
});

test('a file that is not a whole backup changes nothing', async () => {
  const place = await newPlace();
  const { store, file } = await backedUp(place);
  await store.jobs.put('s', 'since', 1);
  const before = await contents(store);
  const whole = readFileSync(file);
  const refusals = [
    [whole.subarray(0, whole.length / 2), 'cut short'],
    [whole.subarray(0, -4), 'cut short'],
    [Buffer.from(whole).fill(0, whole.length - 8, whole.length - 4), 'damaged'],
    ['', 'cut short'],
    ['hello', 'not made by arcana backup'],
    [gzipSync(''), 'not made by arcana backup'],
    [gzipSync('null\n'), 'not made by arcana backup'],
    [gzipSync('{"format":"arcana-backup","version":99}\n'), 'newer release'],
  ];
  for (const [bytes, reason] of refusals) {
    writeFileSync(file, bytes);
    await expect(restore(place, file, { replace: true })).rejects.toThrow(reason);
  }
  await expect(restore(place, newFile(), { replace: true })).rejects.toThrow('no such file');
  await store.entries.refresh('s');
  expect(await contents(store)).toEqual(before);
});

test('a backup of nothing, or to nowhere, is refused and leaves no file', async () => {
  const [place, folder] = [await newPlace(), newFolder()];
  await expect(backup(place, join(folder, 'b'))).rejects.toThrow('There is no store at');
  expect(readdirSync(place.dataDir)).toEqual([]);
  await open(place);
  await expect(backup(place, join(folder, 'no', 'b'))).rejects.toThrow('no such file or folder');
  expect(readdirSync(folder)).toEqual([]);
});
