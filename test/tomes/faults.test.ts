import { renameSync } from 'node:fs';
import { expect, test } from 'vitest';
import { tome } from '../../src/index.js';
import { saying, source, workshop } from './workshop.js';

const loudly = "t.refinement('loudly', () => {});";
const taking = (word: string, refinement: string) =>
  `t.action('${word}', { refinements: ['${refinement}'], run() {} });`;
const provider = source('z', loudly);
const dependant = source('a', taking('shout', 'loudly'));

test.each([
  ['a syntax error', source('a', 'const = ;'), 4],
  ['a thrown error', source('a', '', "interface A {}\nthrow new Error('no');"), 3],
  ['a missing package', source('a', '', "import 'not-installed';"), 2],
  ['a top-level await', source('a', '', 'await 0;'), 2],
  ['a bad declaration', source('a', "t.type('two words', () => 1);"), 4],
  ['a word that is taken', saying('a', 'fresh', 'taken'), 4],
  ['an unknown refinement', dependant, 4],
  ['a failing set-up', source('a', "t.setup(async () => { await 0; throw new Error('no'); });"), 4],
])('after %s the old version runs on, and the next save loads', async (_, broken, line) => {
  const { save, entry, words, path, log } = await workshop({
    'plugins/a.ts': saying('a', 'one'),
    'plugins/b.ts': saying('b', 'taken'),
  });
  await save({ 'plugins/a.ts': broken });
  expect(words()).toEqual(['one', 'taken']);
  expect(entry('a')).toMatchObject({
    state: 'loaded',
    fault: { file: path('plugins/a.ts'), line },
  });
  expect(log.filter((text) => text.includes(`a.ts:${line}:`))).toHaveLength(1);
  await save({ 'plugins/a.ts': saying('a', 'two') });
  expect(words()).toEqual(['taken', 'two']);
  expect(entry('a')?.fault).toBeUndefined();
});

test('an error thrown in a helper is placed there', async () => {
  const { entry, path } = await workshop({
    'plugins/a.ts': source('a', 'check();', "import { check } from './lib/check.js';"),
    'plugins/lib/check.ts': "export function check() {\n  JSON.parse('{');\n}",
  });
  expect(entry('a')?.fault).toMatchObject({ file: path('plugins/lib/check.ts'), line: 2 });
});

test('a tome that lost a conflict loads when the winner gives way', async () => {
  const { save, states } = await workshop({
    'shipped/b.ts': saying('b', 'one'),
    'plugins/a.ts': saying('a', 'one'),
  });
  expect(states()).toEqual({ a: 'failed', b: 'loaded' });
  await save({ 'shipped/b.ts': saying('b', 'two') });
  expect(states()).toEqual({ a: 'loaded', b: 'loaded' });
});

test('two tomes trade words, one save at a time', async () => {
  const { save, entry } = await workshop({
    'plugins/a.ts': saying('a', 'one'),
    'plugins/b.ts': saying('b', 'two'),
  });
  await save({ 'plugins/a.ts': saying('a', 'two') });
  await save({ 'plugins/b.ts': saying('b', 'one') });
  expect(entry('a')?.tome?.definitions[0]?.word).toBe('two');
});

test('a tome comes and goes with one that it needs, in any order', async () => {
  const { save, remove, states, path, registry } = await workshop({
    'plugins/a.ts': dependant,
    'plugins/m.ts': source('m', taking('sing', 'nowhere')),
    'plugins/z.ts': provider,
  });
  expect(states()).toEqual({ a: 'loaded', m: 'failed', z: 'loaded' });
  renameSync(path('plugins/z.ts'), path('plugins/y.ts'));
  await registry.idle();
  expect(states()).toEqual({ a: 'loaded', m: 'failed', z: 'loaded' });
  await remove('plugins/y.ts');
  expect(states()).toEqual({ a: 'failed', m: 'failed' });
  await save({ 'plugins/z.ts': provider });
  expect(states()).toEqual({ a: 'loaded', m: 'failed', z: 'loaded' });
});

test('a tome does not load on the strength of one whose set-up fails', async () => {
  const { states } = await workshop({
    'plugins/a.ts': dependant,
    'plugins/z.ts': source('z', `t.setup(() => { throw 'no'; }); ${loudly}`),
  });
  expect(states()).toEqual({ a: 'failed', z: 'failed' });
});

test('a conflict among fixed tomes stops the registry from opening', async () => {
  const fixed = ['a', 'b'].map((name) => tome(name, (t) => void t.type('one', () => 1)));
  await expect(workshop({}, { fixed })).rejects.toThrow('one');
});
