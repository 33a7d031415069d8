import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { readSettings } from '../../src/app/settings/settings.js';
import { open } from '../authors/open.js';
import { arcana, builtPackage } from '../cli/built.js';
import { newFolder } from '../store/places.js';
import { saying, workshop } from './workshop.js';

const manifest = (name: string, fields: object) =>
  JSON.stringify({ name, peerDependencies: { 'arcana-bot': '*' }, ...fields });

const DICE = {
  'node_modules/dice/package.json': manifest('dice', {
    type: 'module',
    exports: { import: './out/main.js' },
  }),
  'node_modules/dice/out/main.js': `import { tome } from 'arcana-bot'; import { six } from 'pips';
    export default tome('games', (t) => t.action('roll', { params: {}, permission: 'none', answer: six }));`,
  'node_modules/pips/package.json': manifest('pips', { type: 'module', main: 'index.js' }),
  'node_modules/pips/index.js': `import { tome } from 'arcana-bot'; export const six = () => \`six \${typeof tome}\`;`,
};

function folderWith(files: Record<string, string>): string {
  const folder = newFolder();
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

it('casts the word of a package that has no arcana-bot beside it, as in a clone', async () => {
  const plugins = join(folderWith(DICE), 'plugins');
  const { ask } = await open({ plugins, env: { ARCANA_TOMES: 'dice, absent' } });
  expect(await ask('!roll')).toBe('six function');
  expect(await ask('!tomes')).toMatch(/\*\*absent\*\* · failed\n.*npm install absent/);
  expect(await ask('!tome unload dice')).toBe('Unloaded dice.');
  expect(await ask('!members roll')).toContain("I don't know the word `roll`");
});

it('loads a package beside an installed bot, and names one that is missing', async () => {
  const cwd = folderWith({ ...DICE, '.env': 'ARCANA_TOMES=dice' });
  symlinkSync(builtPackage, join(cwd, 'node_modules/arcana-bot'), 'junction');
  const found = await arcana(['check'], { cwd });
  expect(found.stdout).toContain(', games.');
  const missing = await arcana(['check'], { cwd, env: { ARCANA_TOMES: 'dise' } });
  expect(missing).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('dise is not installed'),
  });
});

it('loads CommonJS, a path in a scoped package, and a package that a file exports again', async () => {
  const { words, entry, save } = await workshop(
    {
      ...DICE,
      'node_modules/old/package.json': manifest('old', { main: 'lib/tome' }),
      'node_modules/old/lib/tome.js': `module.exports = require('arcana-bot').tome('old', (t) => t.type('relics', () => 1));`,
      'node_modules/@acme/tomes/package.json': manifest('@acme/tomes', {
        exports: { './pets': './pets.mjs' },
      }),
      'node_modules/@acme/tomes/pets.mjs': saying('pets', 'cats'),
      'plugins/games.ts': "export { default } from 'dice';",
    },
    { packages: ['old', '@acme/tomes/pets', '@acme/tomes/fish', 'pips', 'late'] },
  );
  expect(words()).toEqual(['cats', 'relics', 'roll']);
  expect(entry('@acme/tomes/fish')?.fault?.message).toContain('no file for @acme/tomes/fish');

  await save({
    'node_modules/late/index.js': saying('late', 'owls'),
    'node_modules/late/package.json': manifest('late', {}),
  });
  expect(words()).toContain('owls');
});

it.each(['./tomes', '../x', '/srv/tomes', 'dice@1.0.0'])('refuses %s as a name', (ARCANA_TOMES) => {
  expect(() => readSettings({ ARCANA_TOMES })).toThrow('Set ARCANA_TOMES to names of npm packages');
});
