import fc from 'fast-check';
import { expect, test } from 'vitest';
import { finderOf } from '../../src/text/finder.js';
import { Domains } from '../../src/text/links.js';
import { Phrases } from '../../src/text/phrases.js';
import { Words } from '../../src/text/words.js';
import { read } from './messages.js';

const BITS = [
  ..."*_~|`\\[]()<>#-@:/.%\n 'a1сか😀\u200b\u0301\ud800\0",
  ...[
    '**',
    '||',
    '```',
    '](',
    '<@1>',
    '<t:999999999999>',
    '<t:-999999999999>',
    'https://',
    'discord.gg/',
    '%e0',
    'xn--',
    '🇦',
  ],
];
const bit = fc.oneof(
  { weight: 9, arbitrary: fc.constantFrom(...BITS) },
  fc.string({ unit: 'binary', maxLength: 2 }),
);
const texts = fc
  .tuple(fc.array(bit, { maxLength: 30, size: 'max' }), fc.constantFrom(1, 1, 1, 3, 4000))
  .map(([bits, times]) => bits.join('').repeat(times).slice(0, 4000));

test('any text can be read, and can be an entry', () => {
  const words = new Words(['carrot']);
  fc.assert(
    fc.property(texts, (text) => {
      const reading = read(`carrot; ${text}`);
      expect(words.foundIn(reading)).toBe(true);
      expect(new Phrases(['carrot']).foundIn(reading)).toBe(true);
      expect(reading.parts.join()).not.toMatch(/\p{Default_Ignorable_Code_Point}/u);
      expect(reading.excerpt(50).length).toBeLessThanOrEqual(50);
      expect(reading.emoji).toBeLessThan(reading.length);
      expect(reading.caps).toBeLessThan(100);
      expect(reading.repeats).toBeLessThanOrEqual(text.length * 2 + 2);
      for (const code of reading.invitations) expect(code).toMatch(/^[\w-]+$/);
      for (const { url } of reading.links) expect(url).toMatch(/^https?:\/\//);
      new Words([text]).foundIn(reading);
      reading.links.some((link) => new Domains([text]).has(link));
    }),
    { seed: 1, numRuns: 400 },
  );
});

test('the search for many strings finds just what a search for each finds', () => {
  const word = (minLength, maxLength) =>
    fc.string({ unit: fc.constantFrom(...'abя'), minLength, maxLength });
  fc.assert(
    fc.property(
      fc.uniqueArray(word(1, 5), { minLength: 9, maxLength: 20 }),
      word(0, 12),
      (needles, text) => {
        const hits = (some) => {
          const all = [];
          finderOf(some)(text, (needle, end) => all.push(`${needle} ${end}`) === 0);
          return all;
        };
        expect(hits(needles).sort()).toEqual(needles.flatMap((it) => hits([it])).sort());
      },
    ),
    { seed: 1, numRuns: 500 },
  );
});
