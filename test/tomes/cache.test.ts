import {
  chmodSync,
  chownSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { Compiler } from '../../src/tomes/build/compiler.js';
import { arcana } from '../cli/built.js';
import { newFolder } from '../store/places.js';

const TOME = 'plugins/pear.ts';
const importing = (path) => `export { default } from '${path}';`;
const giving = (text) => `export default '${text}';`;
const PLAIN = { [TOME]: importing('./lib/seed.js'), 'plugins/lib/seed.ts': giving('first') };

function bench(files) {
  const root = realpathSync(newFolder());
  const path = (name) => join(root, name);
  const cache = path('above/cache');
  function write(some) {
    for (const [name, content] of Object.entries(some)) {
      mkdirSync(dirname(path(name)), { recursive: true });
      rmSync(path(name), { force: true });
      if (content?.linkTo) symlinkSync(path(content.linkTo), path(name));
      else if (content !== null) writeFileSync(path(name), content);
    }
  }
  async function build({ cached = true, hosts = [] } = {}) {
    const compiler = new Compiler(hosts, path('shipped'), cached ? cache : undefined);
    return compiler.compile(path(TOME)).finally(() => compiler.stop());
  }
  const entry = () => join(cache, readdirSync(cache)[0]);
  /** Whether a build came from the cache, which a miss would have written anew. */
  async function hits() {
    const { ino } = statSync(entry());
    await build();
    return statSync(entry()).ino === ino;
  }
  write(files);
  return { path, cache, write, build, entry, hits };
}

const outcome = ({ code, map, name, imports, fault }) => ({ code, map, name, imports, fault });

const PACKAGE = {
  [TOME]: importing('seed'),
  'node_modules/seed/package.json': '{ "main": "a.js" }',
  'node_modules/seed/a.js': '',
  'node_modules/seed/b.js': '',
};
const BORROWING = {
  [TOME]: importing('./_seed.js'),
  'shipped/pear.ts': '',
  'shipped/_seed.ts': giving('lent'),
};

test.for([
  ['the tome is edited', PLAIN, { [TOME]: giving('other') }],
  ['a helper is edited', PLAIN, { 'plugins/lib/seed.ts': giving('other') }],
  ['a helper is deleted', PLAIN, { 'plugins/lib/seed.ts': null }],
  ['a helper is shadowed', PLAIN, { 'plugins/lib/seed.js': giving('other') }],
  [
    'a file shadows a folder',
    { [TOME]: importing('./lib'), 'plugins/lib/index.js': giving('first') },
    { 'plugins/lib.ts': giving('other') },
  ],
  [
    'a link leads elsewhere',
    {
      ...PLAIN,
      'a.ts': giving('a'),
      'b.ts': giving('b'),
      'plugins/lib/seed.ts': { linkTo: 'a.ts' },
    },
    { 'plugins/lib/seed.ts': { linkTo: 'b.ts' } },
  ],
  [
    'a package moves its main file',
    PACKAGE,
    { 'node_modules/seed/package.json': '{ "main": "b.js" }' },
  ],
  ['a nearer package appears', PACKAGE, { 'plugins/node_modules/seed/index.js': '' }],
  [
    "a package shadows the bot's",
    { [TOME]: `export * from 'zod';` },
    { 'node_modules/zod/index.js': '' },
  ],
  [
    'an optional package appears',
    { [TOME]: `try { require('seed'); } catch {}` },
    { 'node_modules/seed/index.js': '' },
  ],
  [
    'a manifest changes the kind of module',
    {
      'plugins/seed.cjs': 'exports.a = 1;',
      'plugins/lib.js': importing('./seed.cjs'),
      [TOME]: importing('./lib.js'),
    },
    { 'package.json': '{ "type": "module" }' },
  ],
  ['a borrowed helper is copied', BORROWING, { 'plugins/_seed.ts': giving('own') }],
  ['a copy loses its original', BORROWING, { 'shipped/pear.ts': null }],
  [
    'a file comes to match a pattern',
    { [TOME]: `export default (n) => require('./lib/' + n + '.js');`, 'plugins/lib/a.js': '' },
    { 'plugins/lib/b.js': giving('other') },
  ],
  [
    "an alias's package is shadowed",
    {
      ...PACKAGE,
      [TOME]: `export * from '#seed';`,
      'plugins/package.json': '{ "imports": { "#seed": "seed" } }',
    },
    { 'plugins/node_modules/seed/index.js': 'exports.other = 1;' },
  ],
])('the cache gives what a fresh build would, after %s', async ([, files, change]) => {
  const { build, write } = bench(files);
  const before = outcome(await build());
  expect(before.fault).toBeUndefined();
  expect(outcome(await build())).toEqual(before);
  write(change);
  const fresh = outcome(await build({ cached: false }));
  expect(fresh).not.toEqual(before);
  expect(outcome(await build())).toEqual(fresh);
});

test('a build is not given to a bot with other host modules', async () => {
  const { build } = bench(PACKAGE);
  await build();
  expect((await build({ hosts: ['seed'] })).imports).toEqual(['seed']);
});

test('an unrelated file costs no build, and a cached build knows what to watch', async () => {
  const { build, write, hits } = bench(BORROWING);
  const { paths } = (await build()).sources;
  write({ 'plugins/plum.ts': '' });
  expect(await hits()).toBe(true);
  const { sources } = await build();
  expect([sources.paths.toSorted(), sources.changed]).toEqual([paths.toSorted(), false]);
  write({ 'plugins/_seed.ts': giving('own') });
  expect(sources.changed).toBe(true);
});

test.for([
  ['empty', () => ''],
  ['torn', (text) => text.slice(0, -40)],
  ['altered', (text) => text.replace('first', 'worse')],
])('an entry that is %s is built again', async ([, damage]) => {
  const { build, entry, hits } = bench(PLAIN);
  const before = outcome(await build());
  writeFileSync(entry(), damage(readFileSync(entry(), 'utf8')));
  expect(outcome(await build())).toEqual(before);
  expect(await hits()).toBe(true);
});

test('a folder that cannot be made costs only speed', async () => {
  const { build } = bench({ ...PLAIN, above: 'a file' });
  expect((await build()).code).toContain('first');
});

test.for([
  ['everyone may write', (cache) => chmodSync(cache, 0o1777)],
  ['its group may write', (cache) => chmodSync(cache, 0o770)],
  ['others may replace', (cache) => chmodSync(dirname(cache), 0o777)],
  ...(process.geteuid?.() === 0 ? [['another owns', (cache) => chownSync(cache, 1234, 1234)]] : []),
])('a folder that %s is neither read nor written', async ([, expose]) => {
  const { build, cache, entry } = bench(PLAIN);
  await build();
  // Both a hit and a miss would renew this time.
  const used = async () => {
    utimesSync(entry(), 0, 0);
    expect((await build()).code).toContain('first');
    return statSync(entry()).mtimeMs > 0;
  };
  expect(await used()).toBe(true);
  expose(cache);
  expect(await used()).toBe(false);
});

test('the cache keeps to its limits, and deletes only what is its own', async () => {
  const { build, cache, write, hits } = bench(PLAIN);
  mkdirSync(cache, { recursive: true, mode: 0o700 });
  const name = (age) => age.toString().padStart(64, 'f');
  for (let age = 0; age < 510; age++) {
    writeFileSync(join(cache, name(age)), '');
    if (age === 0) truncateSync(join(cache, name(age)), 50_000_000);
    utimesSync(join(cache, name(age)), 1000 - age, 1000 - age);
  }
  write({ 'above/cache/notes': '' });
  await build();
  const left = readdirSync(cache);
  expect(left).toHaveLength(500);
  expect(left).toEqual(expect.arrayContaining(['notes', name(1), name(498)]));
  for (const age of [0, 499]) expect(left).not.toContain(name(age));
  expect(await hits()).toBe(true);
});

test('processes fill one cache at once, and the next does not load esbuild', async () => {
  const { path } = bench({
    'spy.cjs': `const { Module } = require('node:module');
      const { load } = Module.prototype;
      Module.prototype.load = function (file) {
        if (/esbuild.lib/.test(file)) console.error('esbuild');
        return load.call(this, file);
      };`,
  });
  const env = { XDG_CACHE_HOME: path('cache'), NODE_OPTIONS: `--require "${path('spy.cjs')}"` };
  const check = () => arcana(['check'], { env, cwd: path('') });
  const first = await Promise.all([check(), check()]);
  expect(first.map(({ stderr }) => stderr).join()).toContain('esbuild');
  const expected = { status: 0, stdout: first[0].stdout };
  expect(first).toMatchObject([expected, expected]);
  expect(await check()).toMatchObject({ ...expected, stderr: '' });
});
