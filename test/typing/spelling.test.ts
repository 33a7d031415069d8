import fc from 'fast-check';
import { expect, it } from 'vitest';
import { innForOneTest } from './inn.js';

const any = fc.constantFrom;
const space = any(' ', '   ', '\u00a0', '\n', ' \t', '\u3000');

const word = (clean: string) =>
  fc
    .tuple(fc.mixedCase(fc.constant(clean)), any('-', '–', '—', '‑', '−'))
    .map(([cased, dash]) => cased.replaceAll('-', dash));

const valued = (name: string, value: fc.Arbitrary<string>) =>
  fc.tuple(word(name), any(':', ': ', '：', '： '), value).map((pieces) => pieces.join(''));

const quoted = (text: string) =>
  fc
    .tuple(fc.mixedCase(fc.constant(text)), any('""', '“”', '““', '„“', "''", '‘’', '``'))
    .map(([cased, [open, close]]) => open + cased + close);

const spelling = (tokens: fc.Arbitrary<string>[]) =>
  fc
    .tuple(
      any('!', '! '),
      any(['', ''], ['``', ' ``'], ['```\n', '\n```']),
      fc.tuple(...tokens.flatMap((token) => [token, space])),
    )
    .map(([prefix, [open, close], pieces]) => prefix + open + pieces.join('') + close);

it('casts every spelling of a spell as it casts the clean one', async () => {
  const { owner, x, guild } = await innForOneTest();
  const { id: artist } = guild.role('Artist');
  const { id: art } = guild.channel('art');
  const milo = any(`<@${x.id}>`, `<@!${x.id}>`, x.id, 'MILO', '@milo');
  const spells = {
    '!members not no-avatar joined:90m list': [
      ...['members', 'not', 'no-avatar'].map(word),
      valued('joined', any('1h30m', '1.5H', '5400s', '"90 minutes"')),
      word('list'),
    ],
    '!members role:Artist or bots list': [
      word('members'),
      valued('role', fc.oneof(any(`<@&${artist}>`, artist), quoted('Artist'))),
      ...['or', 'bots', 'list'].map(word),
    ],
    '!messages everywhere not in:art by:milo contains:"free nitro" list': [
      ...['messages', 'everywhere', 'not'].map(word),
      valued('in', any(`<#${art}>`, art, '#art', 'ART')),
      valued('by', milo),
      valued('contains', quoted('free nitro')),
      word('list'),
    ],
    [`!timeout ${x} 10m preview`]: [
      word('timeout'),
      any(`<@${x.id}>`, `<@!${x.id}>`, x.id),
      any('10m', '10 MIN', '"10 minutes"', 'FOR:600s'),
      word('preview'),
    ],
  };
  for (const [clean, tokens] of Object.entries(spells)) {
    const { text } = await owner.say(clean);
    expect(text).toMatch(/lena|elif|milo/);
    const property = fc.asyncProperty(spelling(tokens), async (spell) => {
      expect((await owner.say(spell)).text).toBe(text);
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  }
});

it('answers any jumble without a fault of its own', async () => {
  const { member, x, logs } = await innForOneTest();
  const pieces = `members messages ban purge timeout lock say explain grimoire ritual ward not or
    then them this preview for: by: in: match: reason: 10m 20 " \` , -- = $a ${x}`.split(/\s+/);
  const jumble = fc.array(fc.tuple(any(...pieces), any(' ', ' ', '')), { minLength: 1 });
  const property = fc.asyncProperty(jumble, async (runs) => {
    const spell = runs.flat().join('');
    await member.say(`!${spell}`);
    await member.autocomplete('cast', { spell });
    expect(logs.filter(({ level }) => level >= 40)).toEqual([]);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
