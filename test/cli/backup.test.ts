import { expect, test } from 'vitest';
import { embeddedPlace, newFolder, newPlace, open } from '../store/places.js';
import { arcana } from './built.js';

const envOf = ({ dataDir, databaseUrl }) => ({
  ARCANA_DATA_DIR: dataDir,
  DATABASE_URL: databaseUrl,
});

test('a store in use is backed up, and restored elsewhere but not over data', async () => {
  const [from, to, cwd] = [embeddedPlace(), await newPlace(), newFolder()];
  const at = (place, ...args) => arcana(args, { cwd, env: envOf(place) });
  const refusal = { status: 1, stderr: expect.stringMatching(/^.*--replace.*\n$/) };
  await (await open(from)).entries.set('s', 'config', 'prefix', '?');

  expect(await at(from, 'backup', 'my bot.gz')).toMatchObject({ status: 0, stderr: '' });
  expect(await at(from, 'backup', 'my bot.gz')).toMatchObject(refusal);
  expect((await at(to, 'restore', 'my bot.gz')).stdout).toMatch(/^Restored my bot.gz.*rows: 1/);
  expect(await at(to, 'restore', 'my bot.gz')).toMatchObject(refusal);
  expect(await at(to, 'restore', '--replace', 'my bot.gz')).toMatchObject({ status: 0 });
  expect((await open(to)).entries.get('s', 'config', 'prefix')).toBe('?');
});
