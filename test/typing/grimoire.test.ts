import { tome } from 'arcana-bot';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { openInn } from './inn.js';

const own = tome('own', (t) => t.type('roses', () => [], 'Every rose'));

let inn: Awaited<ReturnType<typeof openInn>>;
beforeAll(async () => {
  inn = await openInn({ tomes: [own] });
});
afterAll(() => inn.close());

it('opens on one screen', async () => {
  const { text, menus } = await inn.member.say('!grimoire');
  expect(text).toMatch(/^A spell is.*`!help raid`/s);
  expect(text.length).toBeLessThan(500);
  expect(menus).toEqual(['Spells for a job', 'Words by tome']);
  expect((await inn.member.say('!help')).text).toBe(text);
});

it('gives the spells for a job, when asked and from its menu', async () => {
  const { text } = await inn.member.say('!help raid');
  expect(text).toContain('Ban a raid of fresh accounts.\n`!members joined:15m created:1d ban');
  expect((await inn.member.say('!help tickets')).text).toMatch(/try one safely\.$/);
  const answer = await inn.member.say('!help');
  await answer.select('Raid');
  expect(text).toContain(answer.text);
  await answer.select('Voice');
  expect(answer.text).toContain('`!@x disconnect`');
});

it('reaches every word by its buttons', async () => {
  const answer = await inn.member.say('!grimoire');
  let read = answer.text;
  while (answer.buttons.includes('Next')) {
    await answer.press('Next');
    read += answer.text;
  }
  for (const word of ['slowmode', 'unreact', 'ward']) expect(read).toContain(`${word} (action)`);
});

it('reaches every tome by its menu, though that holds 25', async () => {
  const answer = await inn.member.say('!grimoire');
  const { text } = await inn.member.say('!grimoire all');
  const tomes = /\*\*Tomes\*\* · (.*)/.exec(text)[1].split(', ');
  expect(tomes.slice(0, 3)).toEqual(['own', 'members', 'messages']);
  expect(answer.options.slice(-25)).toEqual([...tomes.slice(0, 24), 'other tomes']);
  await answer.select('other tomes');
  expect(answer.text).toContain(`**${tomes[24]}**`);
  await answer.select('own');
  expect(answer.text).toBe('**own**\nroses (type): Every rose');
});

it.each([
  ['grimoire mute', /^\*\*moderation.*\ntimeout \(action\)/],
  ['grimoire !TIMEOUT', /Works on: members.*Needs: Moderate Members.*Example: `!/s],
  ['grimoire has:', /Value: one of link, invite/],
  ['grimoire members', /After members.*Selectors: .*`joined:`.*Actions: .*`ban`/s],
  ['grimoire channels', /Fields: .*topic.*slowmode/],
  ['help spam', /`!ward flood on:message/],
  ['grimoire members', /\(from (?![^\n]*`authors`[^\n]*`authors`)[^\n]*`authors`/],
  ['help reports', /right click/],
  ['help top', /sort:messages reverse first:5/],
  ['help time out', /^timeout \(action\)/],
  ['help pause invites', /^pause-invites \(action\)/],
  ['help welcome', /on:join/],
  ['help tickets', /add-tag:solved/],
  ['help how do I run giveaways', /^Announce a giveaway/],
  ['help temporary ban', /^Ban for a week/],
  ['grimoire tree-lore', /gorgal \(action\)/],
  ['grimoire refinements', /preview \(refinement\)/],
  ['grimoire preview', /^preview \(refinement\)/],
  ['grimoire default avatar', /no-avatar \(selector\)/],
  ['grimoire timeuot', /Did you mean `timeout`/],
  ['explain members not bots', /`not bots` \(selector\): All except: Bots/],
  ['explain members bots or boosting', /any of\n {4}- `bots`.*\n {4}- `boosting`/],
  ['explain this delete then them authors warn', /`delete`.*\nthen\n- `them`/],
  ['explain later 1h here lock', /spell: `here lock`/],
  ['explain members joined:soon', /`soon` is not a duration/],
  ['explain membrs count', /In its place, write `members count`/],
])('answers !%s', async (spell, answer) => {
  expect((await inn.member.say(`!${spell}`)).text).toMatch(answer);
});

it('runs nothing that it explains', async () => {
  expect((await inn.say('!explain !ban @x yes')).text).toContain('`ban` (action)');
  expect(inn.x.banned).toBe(false);
});
