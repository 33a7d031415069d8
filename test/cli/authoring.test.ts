import { execFile } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { newFolder } from '../store/places.js';
import { arcana, builtPackage } from './built.js';

function project(files = {}) {
  const cwd = newFolder();
  for (const folder of ['node_modules', 'plugins']) mkdirSync(join(cwd, folder));
  symlinkSync(builtPackage, join(cwd, 'node_modules/arcana-bot'), 'junction');
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, 'plugins', name), text);
  return { cwd, run: (...args) => arcana(args, { cwd }) };
}

test('new writes tomes that load side by side, with a test that passes', async () => {
  const { cwd, run } = project();
  await run('new', 'orchard');
  const { stdout } = await run('new', 'pet-shop');
  expect(await run('check')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/orchard.*pet-shop.*No faults/s),
  });
  const suggested = /node (--test .*)/.exec(stdout)[1].split(' ');
  const tested = await promisify(execFile)(process.execPath, suggested, {
    cwd,
    env: { XDG_CACHE_HOME: process.env.XDG_CACHE_HOME },
  });
  expect(tested.stdout).toMatch(/pass 1\b/);
});

test.each([
  ['mine', 'plugins/mine.ts exists already'],
  ['tested', 'plugins/tested.test.mjs exists already'],
  ['other', 'the tome other exists already'],
  ['tree-lore', 'the tome tree-lore exists already'],
  ['../up', 'small letters, digits and hyphens'],
])('new %s is refused, and writes nothing', async (name, reason) => {
  const files = { 'mine.ts': '// mine', 'other.js': 'broken(', 'tested.test.mjs': '' };
  const { cwd, run } = project(files);
  expect(await run('new', name)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(reason),
  });
  expect(readdirSync(join(cwd, 'plugins'))).toEqual(Object.keys(files));
  expect(readFileSync(join(cwd, 'plugins/mine.ts'), 'utf8')).toBe('// mine');
});

test('check reports every fault, and makes no store', async () => {
  const { cwd, run } = project({
    'broken.ts': '\nexport default (;',
    'misled.ts': `import { tome } from 'arcana-bot';
      export default tome('misled', (t) => t.filter('odd', { test: () => true, examples: ['membrs odd'] }));`,
  });
  const { status, stdout } = await run('check');
  expect(stdout).toMatch(/broken\.ts:2:\d+: .*"membrs odd" of odd.*2 faults\./s);
  expect(status).toBe(1);
  expect(readdirSync(cwd)).toEqual(['node_modules', 'plugins']);
});
