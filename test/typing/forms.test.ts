import { afterAll, beforeAll, expect, it } from 'vitest';
import { innForOneTest, isMistake, openInn } from './inn.js';

let inn: Awaited<ReturnType<typeof openInn>>;
beforeAll(async () => {
  inn = await openInn();
});
afterAll(() => inn.close());

it.each([
  ['purge 50', 'messages last:50 delete'],
  ['purge 20 @x', 'messages by:@x last:20 delete'],
  ['purge 20 bots', 'messages last:20 bots delete'],
  ['kick @x', '@x kick'],
  ['ban @x @y posting scams', '@x @y ban reason:"posting scams"'],
  ['ban @x, @y 2d', '@x @y ban for:2d'],
  ['ban @x for 2 days spam', '@x ban for:"2 days" reason:spam'],
  ['ban @x 1d, spam', '@x ban for:1d reason:spam'],
  ['ban @x 3 days of spam', '@x ban reason:"3 days of spam"'],
  ['ban @x 3 strikes', '@x ban reason:"3 strikes"'],
  ['ban @x spam for:1d', '@x ban for:1d reason:spam'],
  ['ban @x pending review', '@x ban reason:"pending review"'],
  ['ban @x "preview"', '@x ban reason:preview'],
  ['ban @x leaked a preview build', '@x ban reason:"leaked a preview build"'],
  ['ban @x members bots then kick', '@x ban reason:"members bots then kick"'],
  ['ban @x note:see https://a.example', '@x ban reason:"note:see https://a.example"'],
  ["warn @x 'tis rude, don't", `@x warn reason:"'tis rude, don't"`],
  ['timeout @x 10m calm down', '@x timeout for:10m reason:"calm down"'],
  ['timeout @x 10 m', '@x timeout for:"10 m"'],
  ['timeout @x 1h flooded for 2 hours', '@x timeout for:1h reason:"flooded for 2 hours"'],
  ['slowmode 30s', 'here slowmode:30s'],
  ['slowmode 5 minutes', 'here slowmode:"5 minutes"'],
  ['lock', 'here lock'],
  ['lock 10m', 'here lock for:10m'],
  ['lock #art raid', '#art lock reason:raid'],
  ['unlock', 'here unlock'],
  ['ban members joined:10m reason:raid', 'members joined:10m ban reason:raid'],
  ['members bots', 'members bots list'],
])('reads !%s as !%s', async (form, sentence) => {
  const explained = await inn.say(`!explain ${sentence}`);
  expect(explained.text).toMatch(/^- /);
  expect((await inn.say(`!explain ${form}`)).text).toBe(explained.text);
});

it.each([
  ['ban members bots spam', "don't know the word `spam`"],
  ['kick @x 10m', '`kick` does not take `for`'],
  ['timeout @x 10m for:1h', 'given twice'],
  ['timeout @x -5m', '1 second'],
  ['@x timeout for:29d', '28 days'],
  ['ban @x --simulate', "don't know the word `--simulate`"],
  ['ban @x spam,preview', 'asks for a preview'],
  ['purge 0', 'whole number from 1'],
  ['messages by:@Artist delete', 'That is a role'],
  ['messages contains: delete', 'empty'],
  ['members has:link', 'works on messages'],
])('refuses !%s', async (spell, why) => {
  const before = inn.snapshot();
  const answer = await inn.say(`!${spell}`);
  expect([isMistake(answer), answer.text]).toEqual([true, expect.stringContaining(why)]);
  expect(inn.snapshot()).toEqual(before);
});

it('reads a reason of two thousand marks to its closing preview', async () => {
  const { text } = await inn.mod.slash('cast', {
    spell: `kick ${inn.x} ${'= '.repeat(1950)}preview`,
  });
  expect(text).toContain('**Preview.**');
});

it('bans only the targets, and unbans by id with a reason', async () => {
  const { say, x, y } = await innForOneTest();
  await say('!ban @x harassing @y preview');
  expect(x.banned).toBe(false);
  await say('!ban @x harassing @y');
  expect([x.banned, y.banned]).toEqual([true, false]);
  await say(`!unban ${x.id} sorry`);
  expect(x.banned).toBe(false);
});

it('takes the length of a timeout from its place, never from the reason', async () => {
  const { say, x, clock } = await innForOneTest();
  const { text } = await say('!timeout @x 1 h flooded for 2 hours');
  expect(x.timeoutUntil).toBe(clock.now() + 3_600_000);
  expect(text).toContain(`<t:${x.timeoutUntil / 1000}:`);
});

it('keeps a pattern in backticks unchanged through a ritual', async () => {
  inn.x.post('order 66 now');
  await inn.say('!ritual orders = messages by:@x match:`\\d+\\s\\w` count');
  expect((await inn.say('!orders')).text).toBe('1 message');
});
