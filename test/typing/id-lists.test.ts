import { afterAll, beforeAll, expect, it } from 'vitest';
import { innForOneTest, isMistake, openInn } from './inn.js';

let inn: Awaited<ReturnType<typeof openInn>>;
let filled: (text: string) => string;
beforeAll(async () => {
  inn = await openInn();
  const ids = { A: inn.x.id, B: inn.y.id, C: inn.member.id };
  filled = (text) => text.replace(/\b[ABC]\b/g, (name) => ids[name]);
});
afterAll(() => inn.close());

const preview = (spell: string, file?: string | Buffer) =>
  inn.say(`!${filled(spell)} preview`, {
    files: file === undefined ? {} : { 'ids.csv': typeof file === 'string' ? filled(file) : file },
  });
const strangers = (count: number) =>
  Array.from({ length: count }, (_, at) => 900_000_000_000_000_001n + BigInt(at) * 2n).join('\n');

it('takes a list however it was pasted', async () => {
  for (const spell of [
    'ban A , B , C',
    'A,B,C ban',
    'A; B; C kick',
    'ban A,B,C raid',
    'ban A,B,C,',
    'ban\nA\nB\nC',
    'ban\n- A\n- B\n- C\nraid',
    'timeout\n1. A\n2. B\n3. C\n10m',
    'warn\n• <@A>\n• <@B>\n• <@C>',
    'ban\n* A\n* B\n* C',
    'ban ```\nA\nB\nC\n``` raid',
    'ban ```txt\nA,\nB,\nC```',
    'ban `A` `B` `C` "a raid"',
    'ban ["A", "B", "C"]',
    'ban <@A><@B>, C',
    'grant:Artist A | B | C',
  ]) {
    expect.soft((await preview(spell)).text, spell).toMatch(/Would \*\*\w+\*\* 3 members/);
  }
});

it('refuses a list that it would cut short, and leaves a reason alone', async () => {
  for (const spell of [
    'ban\nA (spam)\nB (spam)\nC (spam)',
    'ban A spam, B spam',
    'ban\n- <@A> spam\n- <@B> spam',
    'ban A, 12345, C',
    'ban A 1.32099E+18',
    'ban A - B - C',
    'ban @x and @y',
    'ban @x - @y',
    'ban A ann B bob C cyd',
    'purge 20 -@x',
    'ban A\n```\nB\nC\n```',
  ]) {
    expect.soft(isMistake(await preview(spell)), spell).toBe(true);
  }
  for (const spell of ['ban A alt of B', 'ban A "B"', 'ban @x - @y was the victim']) {
    expect.soft((await preview(spell)).text, spell).toContain('Would **ban** 1 member');
  }
});

it('takes an attached list or table as the targets', async () => {
  for (const file of [
    'A\nB\nC\nA\n',
    'A, B, C',
    'Raiders\n\n- A (spam)\n- B (spam)\n# 900000000000000001 was cleared\n- C\n',
    'Name;User ID;Moderator ID\r\n"a;\nb";A;C\r\nb;="B";A\r\nc;\'C;A\r\n;;\r\n',
    Buffer.from(filled('\ufeffid\tname\r\nA\ta\r\nB\tb\r\nC\tc'), 'utf16le'),
    Buffer.from(filled('name,id\nZoë,A\nRené,B\nc,C'), 'latin1'),
  ]) {
    expect.soft((await preview('ban raid', file)).text, `${file}`).toContain('**ban** 3 members');
  }
  for (const spell of ['timeout 10m', 'grant @Artist', 'dm hello', 'kick']) {
    expect.soft((await preview(spell, 'A B C')).text, spell).toMatch(/Would \S+ 3 members/);
  }
  expect((await preview('lock', inn.guild.channel('art').id)).text).toContain('#art');
  expect((await preview('ban @x see the log', 'B C')).text).toContain('**ban** 1 member');
});

it('refuses a file that it could misread, and says why', async () => {
  for (const [file, why] of [
    ['id\n1.32099E+18\nA', 'Line 2, `1.32099E+18`, has an id that a spreadsheet has rounded'],
    ['1320990470569980000\n1320990470571230000', 'has rounded ids'],
    ['A\nbob\nC', 'Line 2, `bob`, holds no id'],
    ['id,by\nA,C\n,C', 'Line 3'],
    ['who,by\nA,C\nB,C', 'several ids'],
    ['hello', 'no ids'],
    [Buffer.from('PK\x03\x04\x00\x00'), 'it is not text'],
    [Buffer.alloc(2_000_001, '1'), 'limit of 2,000,000 bytes'],
    [strangers(10_001), 'holds 10,001 ids, and the limit is 10,000'],
  ] as const) {
    expect.soft((await preview('ban', file)).text).toContain(why);
  }
  expect(isMistake(await preview('timeout milo', 'B C'))).toBe(true);
  expect(isMistake(await preview('later 1h ban', 'B C'))).toBe(true);
  const files = { 'ids.txt': 'hello' };
  expect((await inn.member.say('!ban', { files })).text).toContain('You need');
});

it('asks before it bans a file, and then bans all of it', async () => {
  const { say, x, y, guild } = await innForOneTest();
  const question = await say('!ban raid', { files: { 'message.txt': `${x.id}\n${y.id}` } });
  expect([x.banned, y.banned]).toEqual([false, false]);
  await question.press('Confirm');
  expect([x.banned, y.banned]).toEqual([true, true]);

  const before = guild.bans.length;
  const many = Array.from({ length: 1200 }, (_, at) => guild.stranger(`raider${at}`).id);
  await (await say('!ban', { files: { 'message.txt': many.join('\n') } })).press('Confirm');
  expect(guild.bans.length).toBe(before + 1200);
});
