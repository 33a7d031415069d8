import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { backup, restore } from '../../src/store/backup/backup.js';
import { openStore } from '../../src/store/store.js';
import { arcana } from '../cli/built.js';
import { embeddedPlace, newFolder, newPlace, open } from './places.js';

const storeKey = `it's-a-"key"-of-20-or-more`;
const WORDS = 'plain words';
const wordsAt = async (place) => (await open(place)).entries.get('s', 'config', 'motto');
const filesShowing = ({ dataDir }) =>
  readdirSync(dataDir).filter(
    (name) => name !== 'workers' && readFileSync(join(dataDir, name)).includes(WORDS),
  );

test('with a key no file shows what is stored, and no other key opens it', async () => {
  const place = { ...embeddedPlace(), storeKey };
  const store = await open(place);
  await store.entries.set('s', 'config', 'motto', WORDS);
  expect(filesShowing(place)).toEqual([]);
  await store.close();
  await expect(openStore({ ...place, storeKey: undefined })).rejects.toThrow(
    'is encrypted: set ARCANA_STORE_KEY',
  );
  await expect(openStore({ ...place, storeKey: 'x'.repeat(20) })).rejects.toThrow('another key');
  expect(await wordsAt(place)).toBe(WORDS);
});

test('a store that exists is encrypted when a key is set, unless it is in use', async () => {
  const [inUse, idle] = [embeddedPlace(), embeddedPlace()];
  const file = join(newFolder(), 'backup');
  const run = ({ dataDir }, ARCANA_STORE_KEY, ...args) =>
    arcana(args, { env: { ARCANA_DATA_DIR: dataDir, ARCANA_STORE_KEY } });
  const store = await open(inUse);
  await store.entries.set('s', 'config', 'motto', WORDS);
  await backup(inUse, file);
  expect(await run(inUse, storeKey, 'restore', file)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('stop the bot first'),
  });
  await store.entries.set('s', 'config', 'motto', 'still works');

  await run(idle, '', 'restore', file);
  expect(filesShowing(idle)).toEqual(['arcana.db']);
  expect(await wordsAt({ ...idle, storeKey })).toBe(WORDS);
  expect(filesShowing(idle)).toEqual([]);
});

test('a backup is encrypted with the key, unless it is asked for plain', async () => {
  const [from, to] = [{ ...embeddedPlace(), storeKey }, await newPlace()];
  const [file, plain] = [join(newFolder(), 'backup'), join(newFolder(), 'plain')];
  await (await open(from)).entries.set('s', 'config', 'motto', WORDS);
  await backup(from, file);
  await expect(restore(to, file)).rejects.toThrow('is encrypted: set ARCANA_STORE_KEY');
  await expect(restore({ ...embeddedPlace(), storeKey: 'x'.repeat(20) }, file)).rejects.toThrow(
    'another key',
  );

  const place = { ...(await newPlace()), storeKey };
  const whole = readFileSync(file);
  for (const bytes of [whole.subarray(0, -1), Buffer.from(whole).fill(0, whole.length - 4)]) {
    writeFileSync(plain, bytes);
    await expect(restore(place, plain)).rejects.toThrow('cut short, damaged');
  }
  await restore(place, file);
  expect(await wordsAt(place)).toBe(WORDS);

  const other = await newPlace();
  await backup(from, plain, { plain: true, replace: true });
  await restore(other, plain);
  expect(await wordsAt(other)).toBe(WORDS);
});
