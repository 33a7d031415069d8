import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cast, open } from './open.js';

const ROLES = ['Red', 'Blue', 'Senior'];

const person = fc.record({
  roles: fc.subarray(ROLES),
  nick: fc.constantFrom(null, 'Nick'),
  timeout: fc.constantFrom(null, '1h'),
  joined: fc.constantFrom('5m', '1y'),
});
const room = fc.record({
  slowmode: fc.constantFrom(0, '30s'),
  writing: fc.constantFrom('allow', 'deny', undefined),
});
const server = fc.record({
  people: fc.array(person, { minLength: 3, maxLength: 14 }),
  rooms: fc.array(room, { minLength: 1, maxLength: 4 }),
});

const spellOf = (type, selectors, verbs) =>
  fc
    .tuple(fc.constantFrom(...selectors), fc.subarray(verbs, { minLength: 1, maxLength: 2 }))
    .map(([selector, some]) => `!${type} ${selector} ${some.join(' then ')}`);

const spell = fc.oneof(
  spellOf(
    'members name:p-',
    ['', 'role:Red', 'not role:Blue', 'joined:1h or timed-out', 'last:2'],
    ['timeout for:2h', 'grant:Red', 'revoke:Blue', 'rename:Nick', 'grant:Blue,Senior for:1d'],
  ),
  spellOf('members name:p-', ['', 'no-role'], ['untimeout', 'unrename', 'revoke:Red,Blue']),
  spellOf('channels name:c-', ['', 'slowed', 'not locked'], ['lock', 'slowmode:30s for:1h']),
  spellOf('channels name:c-', ['', 'first:2'], ['unlock', 'slowmode:10s']),
);

const changedBetween = (before, after) =>
  ['members', 'channels'].flatMap((part) =>
    after[part]
      .filter((it, at) => JSON.stringify(it, digits) !== JSON.stringify(before[part][at], digits))
      .map(({ name }) => name),
  );
const digits = (_, value) => (typeof value === 'bigint' ? String(value) : entriesOf(value));
const entriesOf = (value) => (value instanceof Map ? [...value] : value);

it('previews exactly what a cast changes, and undo restores it', async () => {
  const kit = await open();
  let runs = 0;
  let changing = 0;
  const property = fc.asyncProperty(server, spell, async ({ people, rooms }, text) => {
    const nameOf = new Map();
    const guild = kit.addGuild(`Server ${runs++}`, (made) => {
      made.role('Senior', { position: 450 });
      for (const name of ['Red', 'Blue']) made.role(name);
      for (const [at, { nick, ...rest }] of people.entries()) {
        made.member(`p-${at}`, { ...rest, nick: nick && `${nick}${at}` });
        nameOf.set(`${nick}${at}`, `p-${at}`);
      }
      for (const [at, { slowmode, writing }] of rooms.entries()) {
        const channel = made.channel(`c-${at}`, { slowmode });
        if (writing) made.overwrite(channel, made.everyone, { [writing]: ['SendMessages'] });
      }
    });
    await kit.settle();
    const state = () => kit.snapshot().guilds.find(({ name }) => name === guild.name);
    const before = state();

    const preview = await guild.mod.say(`${text} preview`);
    expect(preview.text).toContain('Nothing has been changed');
    expect(state()).toEqual(before);
    const named = [...preview.text.matchAll(/^Would \*\*.*: (.*)\.$/gm)]
      .flatMap(([, names]) => names.split(', '))
      .map((label) => nameOf.get(label) ?? label.replace(/^\\#/, ''));

    await cast(guild.mod, text);
    expect(changedBetween(before, state()).toSorted()).toEqual([...new Set(named)].toSorted());
    if (named.length > 0) changing++;

    await cast(guild.mod, '!undo');
    expect(state()).toEqual(before);
  });
  await fc.assert(property, { seed: 20_260_304, numRuns: 20, endOnFailure: true });
  expect(changing).toBeGreaterThan(10);
});
