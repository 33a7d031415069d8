import { execFileSync } from 'node:child_process';
import { Definition, Demon, SpellError, tome } from 'arcana-bot';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { numbers } from './numbers.js';
import orchard from './orchard.js';

it('casts with plain functions and no bot', async () => {
  expect(orchard.definitions.map(String)).toEqual([
    'arboria (type): Every tree',
    'minimis (selector)',
    'gorgal (action)',
    'grandis (refinement)',
  ]);
  const demon = new Demon();
  demon.assimilate(orchard);
  expect(await demon.cast('arboria minimis gorgal grandis')).toEqual([
    { name: 'yew', size: 'large' },
  ]);
});

it('type-checks the smallest tome', () => {
  const tsc = ['node_modules/typescript/bin/tsc', '--noEmit', '-p', 'test/spell/tsconfig.json'];
  expect(execFileSync(process.execPath, tsc, { encoding: 'utf8' })).toBe('');
});

it('makes a definition by hand', () => {
  const lambda = () => [];
  const definition = new Definition('oak', 'type', lambda, 'A tree');
  expect(definition).toMatchObject({ word: 'oak', category: 'type', lambda });
  expect(`${definition}`).toBe('oak (type): A tree');
});

it.each([
  ['digits even over:2 sum', '10'],
  ['digits not even sum', '9'],
  ['digits even or over:4 sum', '17'],
  ['digits not slowly-odd or in:1 over:1 sum', '12'],
  ['digits not in:1,2,3 sum', '15'],
  ['digits even spelt sum', 'bdf'],
  ['digits even doubled sum', '24'],
  ['digits even sum then them over:4 sum', '6'],
  ['digits in:1 vowels show', { options: {}, objects: [[1], ['a', 'e']] }],
  ['digits in:2 sum show', { options: {}, objects: [[2]] }],
  ['digits sum vowels sum', 'ae'],
  ['vowels show soft loud', { options: { tone: 'loud' }, objects: [['a', 'e']] }],
  ['vowels show loud soft', { options: { tone: 'soft' }, objects: [['a', 'e']] }],
  ['digits like:`^\\d$` like:[12] sum', '3'],
  ['```\nDIGITS\u00a0slowly–odd\nOver： 2 sum\n```', '8'],
])('casts %s', async (spell, result) => {
  expect(await numbers().demon.cast(spell)).toEqual(result);
});

it.each([
  ['text:1,000', '1,000'],
  ['text:“free nitro”', 'free nitro'],
  ['text:“hello “', 'hello '],
  ["text:don't", "don't"],
  ['text:"a – b"', 'a – b'],
  ['text:`\\d+\\s\\w "x"`', '\\d+\\s\\w "x"'],
  ['text:```a ` b```', 'a ` b'],
  ['text:https://example.com/a,b', 'https://example.com/a,b'],
  ['count:1,000', '1000'],
  ['duration:"2 hours"', '7200000'],
  ['date:"4 March 2026"', String(Date.UTC(2026, 2, 4))],
])('reads the value of echo-%s', async (word, value) => {
  expect(await numbers().demon.cast(`digits echo-${word}`)).toBe(value);
});

it.each([
  ['digits sum then digits evne sum', 'unknown-word', 'evne', '`even`'],
  ['digits sum then vowels even sum', 'kind', 'even', 'numbers'],
  ['digits sum then digits over:x sum', 'value', 'over:x', 'a number'],
  ['digits over 3 sum', 'value', 'over', 'colon'],
  ['digits over: sum', 'value', 'over:', 'empty'],
  ['digits even:2 sum', 'value', 'even:2', 'no value'],
  ['digits in:4 sum', 'value', 'in:4', '1, 2, 3'],
  ['digits echo-text:"open', 'open-quote', '"open', 'never closed'],
  ['digits echo-text:""', 'value', 'echo-text:""', 'empty'],
  ['digits echo-date:03/04/2026', 'value', 'echo-date:03/04/2026', 'two ways'],
  ['digits echo-duration:3650000d', 'value', 'echo-duration:3650000d', '100 years'],
  ['digits echo-duration:0s', 'value', 'echo-duration:0s', '1 second'],
  ['digits echo-duration:-5m', 'value', 'echo-duration:-5m', '1 second'],
  ['digits like:(?=a) sum', 'value', 'like:(?=a)', 'Lookaround'],
  ['digits like:a{999}b{999}c{999} sum', 'value', 'like:a{999}b{999}c{999}', 'repeats too much'],
  ['digits like:(abc){999} sum', 'value', 'like:(abc){999}', 'repeats too much'],
  ['digits not doubled sum', 'order', 'doubled', 'whole set'],
  ['digits even or sum', 'order', 'or', 'selector'],
  ['even digits sum', 'order', 'even', 'follows a type'],
  ['digits loud show', 'order', 'loud', 'follows an action'],
  ['digits even', 'order', 'digits', 'no action'],
  ['digits vowels sum', 'objects', 'vowels', 'one object'],
  ['digits sum loud', 'refinement', 'loud', 'does not take'],
  ['digits show loud loud', 'refinement', 'loud', 'twice'],
  [' ', 'empty', '', 'empty'],
  [`digits${' even'.repeat(200)}`, 'limit', 'even', '200'],
  [`digits sum${' '.repeat(3991)}`, 'limit', ' ', '4,000'],
])('refuses %s before any word runs', async (spell, code, marked, why) => {
  const { demon, ran } = numbers();
  const error = await demon.cast(spell).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(SpellError);
  expect([error.code, spell.slice(error.start, error.end)]).toEqual([code, marked]);
  expect(`${error.message} ${error.suggestion}`).toContain(why);
  expect(ran).toEqual([]);
});

it('keeps concurrent casts apart', async () => {
  const { demon } = numbers();
  const results = await Promise.all([
    demon.cast('digits slowly-odd show soft'),
    demon.cast('digits over:5 doubled show loud'),
    demon.cast('digits over:4 show'),
  ]);
  expect(results).toEqual([
    { options: { tone: 'soft' }, objects: [[1, 3, 5]] },
    { options: { tone: 'loud' }, objects: [[12]] },
    { options: {}, objects: [[5, 6]] },
  ]);
});

it('learns nothing of tomes when one of their words is taken', async () => {
  const demon = new Demon().assimilate(orchard);
  const fresh = tome('fresh', (t) => t.type('moss', () => []));
  const rival = tome('rival', (t) => t.type('arboria', () => []));
  expect(() => demon.assimilate(fresh, rival)).toThrow(/rival.*orchard/);
  expect(demon.definitions).toEqual(orchard.definitions);
  expect(await demon.assimilate(fresh).cast('moss gorgal')).toEqual([]);
});

it('throws only its own errors, whatever is cast', async () => {
  const { demon } = numbers();
  const words = demon.definitions.map(({ word }) => word);
  const marks = [
    ...':,"“`\'-\\(1\n\u200b\ud800',
    '```',
    'constructor',
    '__proto__',
    '1h',
    '2026-13-01',
  ];
  const piece = fc.oneof(
    fc.constantFrom(...words, 'then', 'not', 'or', 'them').map((word) => ` ${word}`),
    fc.constantFrom(...marks),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  const property = fc.asyncProperty(fc.array(piece), async (pieces) => {
    const spell = `digits${pieces.join('')}`;
    await demon.cast(spell).catch((error) => {
      expect(error).toBeInstanceOf(SpellError);
      expect(0 <= error.start && error.start <= error.end && error.end <= spell.length).toBe(true);
    });
  });
  await fc.assert(property, { seed: 1, numRuns: 3000 });
});
