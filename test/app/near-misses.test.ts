import { mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { loadEnv } from '../../src/app/settings/env-file.js';
import { findNearMisses } from '../../src/app/settings/near-misses.js';
import { readSettings } from '../../src/app/settings/settings.js';
import { arcana } from '../cli/built.js';
import { newFolder } from '../store/places.js';

const TOKEN = `${'s'.repeat(24)}.secret.${'s'.repeat(27)}`;

function folderWith(files: Record<string, string>): string {
  const folder = newFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

function said(files: Record<string, string>, env = {}): string {
  const folder = folderWith(files);
  const misses = findNearMisses(folder, loadEnv(folder, env));
  return misses.map(({ message }) => message).join('\n');
}

const settingsIn = (text: string) => readSettings(loadEnv(folderWith({ '.env': text }), {}));

test.each([
  ['ARCANA_PREFX', 'ARCANA_PREFIX'],
  ['arcana_prefix', 'ARCANA_PREFIX'],
  ['ARCANA-PREFIX', 'ARCANA_PREFIX'],
  ['PREFIX', 'ARCANA_PREFIX'],
  ['TOKEN', 'DISCORD_TOKEN'],
  ['BOT_TOKEN', 'DISCORD_TOKEN'],
  ['DISCORD_BOT_TOKEN', 'DISCORD_TOKEN'],
  ['ARCANA_TOKEN', 'DISCORD_TOKEN'],
  ['DICSORD_TOKEN', 'DISCORD_TOKEN'],
  ['OWNER_ID', 'ARCANA_OWNERS'],
  ['ARCANA_LOG_LEVEL', 'LOG_LEVEL'],
  ['DATABASE_URI', 'DATABASE_URL'],
  ['ARCANA_TOME', 'ARCANA_TOMES'],
])('%s is named, with %s', (typed, meant) => {
  expect(said({ '.env': `${typed}=secret` })).toBe(
    `${typed} in .env is unknown, so it is not read. Did you mean ${meant}?`,
  );
});

test.each([
  [{ '.env': 'ARCANA_COLOUR=secret' }, 'ARCANA_COLOUR in .env is no setting'],
  [{ '.env': `\n${TOKEN}` }, 'Line 2 of .env is not read. Write it as DISCORD_TOKEN=value'],
  [{ '.env': 'set ARCANA_PREFIX=secret' }, 'Write it as ARCANA_PREFIX=value'],
  [{ '.env': '$env:DISCORD_TOKEN="secret"' }, 'Write it as DISCORD_TOKEN=value'],
  [{ '.env': `# DISCORD_TOKEN=${TOKEN}` }, 'a # makes it a comment'],
  [{ '.env': 'DISCORD_TOKEN=secret\nDISCORD_TOKEN=' }, 'Line 2 of .env sets DISCORD_TOKEN again'],
  [{ '.env': 'ARCANA_PREFIX="secret' }, 'never closes it'],
  [{ '.env.txt': 'DISCORD_TOKEN=secret' }, 'the file .env.txt, but only .env is read. Rename it'],
  [{ env: 'ARCANA_PREFIX=secret' }, 'the file env,'],
  [{ '.env': 'DISCORD_TOKEN=', '.env.txt': 'TOKEN=secret' }, 'the file .env.txt'],
  [{ '.env.example': 'DISCORD_TOKEN=secret' }, 'the file .env.example'],
])('%j is named without its value', (files, expected) => {
  expect(said(files)).toContain(expected);
  expect(said(files)).not.toContain('secret');
});

test('what belongs to a tome or another program is left alone', () => {
  const own = 'DISCORD_TOKEN=a\nTOKEN=b\nAPI_URL=c\nPOSTGRES_PASSWORD=d\nKEY="one\ntwo"\n# note\n';
  const env = { PREFIX: '/usr', HOME: '/home/a', ARCANA_TEST_DATABASE_URL: 'x' };
  expect(said({ '.env': own, '.env.local': 'LOG_LEVEL=debug' }, env)).toBe('');
  expect(said({ '.env.example': 'DISCORD_TOKEN=\nLOG_LEVEL=info' })).toBe('');
});

test('the environment is looked at too', () => {
  expect(said({}, { BOT_TOKEN: 'secret' })).toContain('BOT_TOKEN in the environment');
  expect(said({}, { ARCANA_PREFX: '?' })).toContain('Did you mean ARCANA_PREFIX?');
});

test.each([
  ['~/arcana', join(homedir(), 'arcana')],
  ['$HOME/arcana', join(homedir(), 'arcana')],
  ['"C:\\new\\arcana"', resolve('C:\\new\\arcana')],
  ['"C:\\rooms\\" # note', resolve('C:\\rooms\\')],
])('the folder %s is read as it was meant', (typed, dataDir) => {
  const settings = settingsIn(`ARCANA_DATA_DIR=${typed}\nARCANA_PREFIX="?"`);
  expect(settings).toMatchObject({ dataDir, prefix: '?' });
});

test.each(['%APPDATA%\\arcana', '$STATE/arcana', '~ann/arcana', '"./data'])(
  'the folder %s is refused',
  (typed) => expect(() => settingsIn(`ARCANA_DATA_DIR=${typed}`)).toThrow('Set ARCANA_DATA_DIR'),
);

test('a store that was made in a folder named ~ stays in use', async () => {
  const cwd = folderWith({ '.env': 'ARCANA_DATA_DIR=~/arcana' });
  mkdirSync(join(cwd, '~/arcana'), { recursive: true });
  const { stdout } = await arcana(['doctor'], { cwd, env: { HOME: newFolder() } });
  expect(stdout).toMatch(/Store: .*~.arcana/);
});

test('a misnamed token stops the bare command, and is a fault for the doctor', async () => {
  const cwd = folderWith({ '.env': 'BOT_TOKEN=secret' });
  const bare = await arcana([], { cwd });
  expect(bare).toMatchObject({ status: 1, stdout: '' });
  expect(bare.stderr).toMatch(/BOT_TOKEN.*Did you mean DISCORD_TOKEN/);
  expect((await arcana(['doctor'], { cwd })).stdout).toContain('FAULT  BOT_TOKEN in .env');
});
