import { tome } from 'arcana-bot';
import { expect, test } from 'vitest';
import { writtenEntry } from '../../src/house/lists/entry-text.js';
import { cast, open } from '../safety/open.js';

async function library(options = {}) {
  const kit = await open(options);
  const ask = (spell, more) => cast(kit.owner, `!${spell}`, more);
  const entries = async (list) => {
    const { files } = await kit.owner.say(`!entries of:${list} export as:json`);
    return JSON.parse(files[0]?.text ?? '[]').map(({ text }) => text);
  };
  const isDeleted = async (text) => (await kit.member.say(text)).to.deleted;
  return Object.assign(kit, { ask, entries, isDeleted });
}

const numbered = (count, text) => Array.from({ length: count }, (_, at) => `${text}${at}`);

test('entries are added, deleted and brought back in their order', async () => {
  const { ask, entries, member } = await library();
  expect(await ask('add-to scams nitro preview')).toContain('Would **add-to** 1 entry');
  expect(await ask('lists count')).toBe('0 lists');
  expect(await ask('add-to Scams nitro, free nitro\n1,000 coins, "a, b", `x{1, 2}`,')).toContain(
    'Added 5 entries',
  );
  const all = ['nitro', 'free nitro', '1,000 coins', 'a, b', 'x{1, 2}'];
  expect(await entries('scams')).toEqual(all);
  expect(await ask('add-to scams nitro, gift')).toMatch(/Added 1 entry.*in the list already/s);
  await ask('undo');
  expect(await ask('entries of:scams name:nitro delete')).toContain('Deleted 1 entry');
  await ask('undo');
  await ask('lists name:scams delete');
  expect(await ask('entries of:scams')).toContain('There is no list `scams`');
  await ask('undo');
  expect(await entries('scams')).toEqual(all);
  expect(await ask('entries of:scams random:1 count')).toBe('1 entry');
  for (const spell of ['lists', 'entries', 'add-to scams x', 'undo 1']) {
    expect((await member.say(`!${spell}`)).text).toContain('You need');
  }
  await ask('undo 1');
  expect(await ask('lists count')).toBe('0 lists');
});

test('every entry survives being written and typed again', async () => {
  const { ask, entries } = await library();
  const odd = [
    'a, b',
    '"q"',
    "it's",
    "'tis",
    '`x`',
    'x,',
    ' pad ',
    '"a" b, c',
    '{me.name}',
    '{me.x}',
    'then ban',
    'a preview',
  ];
  for (const [list, order] of Object.entries({ a: odd, b: odd.toReversed() })) {
    await ask(`add-to ${list} ${order.map(writtenEntry).join(', ')}`);
    expect(await entries(list)).toEqual(order);
  }
});

test('an attached file gives one entry a line', async () => {
  const { ask, entries } = await library();
  await ask('add-to a', { files: { 'a.txt': '\ufeff# Words\r\none, two\r\n\r\n  three \r\n' } });
  expect(await entries('a')).toEqual(['one, two', 'three']);
  await ask('add-to b', { files: { 'b.csv': '"one, ""two""",,\nthree;\n,,\n' } });
  expect(await entries('b')).toEqual(['one, "two"', 'three']);
  expect(await ask('add-to c', { files: { 'c.csv': 'one,two' } })).toContain('several columns');
  expect(await ask('add-to c', { files: { 'c.txt': '\n' } })).toContain('no entry');
  expect(await ask('add-to c')).toContain('Give some entries');
  expect(await ask(`add-to c ok, ${'x'.repeat(501)}`)).toContain('over 500 characters');
  const files = { 'c.txt': numbered(99_997, 'w').join('\n') };
  expect(await ask('add-to c', { files })).toContain('at most 100,000 entries');
  expect(await ask('lists count')).toBe('2 lists');
});

test('a ward follows its list, which cannot be deleted from under it', async () => {
  const { ask, isDeleted, restart } = await library();
  const ward = 'ward scam on:message this word-in:scams delete';
  expect(await ask(ward)).toContain('There is no list `scams`');
  await ask('add-to scams', { files: { 'list.txt': numbered(3000, 'bad').join('\n') } });
  await ask(ward);
  expect(await isDeleted('so b**a**d2999')).toBe(true);
  expect(await isDeleted('nitro')).toBe(false);
  await ask('add-to scams nitro');
  expect(await isDeleted('nitro')).toBe(true);
  await restart();
  expect(await isDeleted('nitro')).toBe(true);
  await ask('undo 4');
  expect(await isDeleted('nitro')).toBe(false);

  expect(await ask('lists delete')).toContain('in use by the ward scam');
  await ask('wards delete');
  await ask('ritual pick = entries of:scams random:1');
  expect(await ask('lists delete')).toContain('in use by the ritual pick');
  await ask('rituals delete');
  await ask('every 1h members name-in:scams count');
  expect(await ask('lists delete')).toContain('in use by the schedule');
});

test('any filter with a value takes a list', async () => {
  let built = 0;
  const sizes = tome('sizes', (t) => {
    const test = ({ user }, { value }) => user.username.length === value;
    t.filter('letters', { kind: 'members', value: 'count', test });
    t.filter('initial', {
      kind: 'members',
      value: 'text',
      test: ({ user }, { value }) => user.username[0] === value,
      anyOf(values) {
        built++;
        return ({ user }) => values.includes(user.username[0]);
      },
    });
  });
  const { ask, guild, member, mod } = await library({ tomes: [sizes] });
  guild.member('zo').post('https://a.example.com/x and https://evil.test');
  member.post('hello');
  await ask('add-to sizes 2, many');
  await ask('add-to marks z, q');
  await ask(`add-to people zo, ${member}, me, nobody`);
  await ask('add-to sites example.com');
  expect(await ask('members letters-in:sizes count')).toMatch(/^1 member\n.*skips 1 entry.*`many`/);
  expect(await ask('ward w on:join this letters-in:sizes count')).toContain('skips 1 entry');
  expect(await ask('members letters-in:marks count')).toContain(
    'No entry of `marks` is a whole number',
  );
  expect(await ask('members name-in:marks,sizes count')).toBe('1 member');
  expect(await ask('messages by-in:people count')).toMatch(/^2 messages\n.*skips 2 entries/);
  expect(await ask('messages links not domain-in:sites count')).toBe('1 link');
  expect(await cast(mod, '!members initial-in:marks count')).toBe('1 member');
  await ask('members initial-in:marks count');
  expect(built).toBe(1);
  expect(await ask('members bots-in:marks')).toContain("I don't know the word");
  expect(await ask('members name-in')).toContain('the name of a list');
});

test('`match-in` takes 200 patterns', async () => {
  const { ask, isDeleted } = await library();
  await ask(`add-to rules ${numbered(200, '^p+').join(', ')}`);
  await ask('ward w on:message this match-in:rules delete');
  expect(await isDeleted('ppp199')).toBe(true);
  expect(await ask('add-to rules more')).toContain('at most 200 entries, and the ward w uses it');
  await ask('wards delete');
  await ask('add-to rules more');
  expect(await ask('members match-in:rules')).toContain('at most 200 entries');
});

test('help, `explain`, autocomplete and hints know `-in`', async () => {
  const { ask, owner } = await library();
  await ask('add-to scams nitro');
  const complete = (spell) => owner.autocomplete('cast', { spell });
  expect(await ask('help word-in')).toContain('`word-in:LIST`');
  expect(await ask('explain messages word-in:later')).toContain('`word-in:later`');
  expect(await complete('messages word-')).toEqual(['messages word-in:']);
  expect(await complete('messages word-in:s')).toEqual(['messages word-in:scams']);
  expect(await ask('messages wrod-in:scams count')).toContain('messages word-in:scams count');
  expect(await ask('messages word-in:scam count')).toContain('Did you mean `scams`?');
  expect(await ask('messages where pings > 5 count')).toContain('messages where:pings>5 count');
});
