import { tome } from 'arcana-bot';
import { expect, test } from 'vitest';
import { withoutPoints, withPoints } from '../../plugins/lib/points.js';
import { cast, open } from '../safety/open.js';

const reading = tome('reading', (t) => {
  t.action('read', {
    kind: 'members',
    value: 'field',
    answer: async (members, { fields, kind, value }) =>
      `${await fields.values(kind, value, members)}`,
  });
});

async function arena() {
  const kit = await open({ tomes: [reading] });
  const ask = (spell) => cast(kit.owner, `!${spell}`);
  const score = async (name) => Number(await ask(`${kit.member} read:${name}`));
  return Object.assign(kit, { ask, score });
}

test('points add up, lapse, and outlive a restart', async () => {
  const { ask, score, member, advance, restart } = await arena();
  await ask(`${member} award:karma`);
  await ask(`${member} award:Karma points:10 for:2m`);
  await ask(`${member} award:karma points:-3`);
  expect(await ask(`${member} award:karma points:100 preview`)).toContain('Points for each: 100');
  await restart();
  expect(await score('karma')).toBe(8);
  expect(await ask('members where:karma>=8 count')).toBe('1 member');
  expect(await ask('members sort:karma last:1')).toContain('member ·');
  await advance('2m');
  expect(await score('karma')).toBe(-2);
  await ask(`${member} set:karma=3`);
  await ask(`${member} award:karma points:-5 floor:0`);
  expect(await score('karma')).toBe(0);
  expect(await ask(`${member} award:karma points:-5 floor:0`)).toContain('at the floor');
  await ask('undo');
  expect(await score('karma')).toBe(3);
});

test('a reset and its undo keep lapsing points right', async () => {
  const { ask, score, member, advance } = await arena();
  await ask(`${member} award:strikes`);
  await ask(`${member} award:strikes points:2 for:1h`);
  await ask(`${member} set:strikes=0`);
  expect(await ask('undo 1')).toContain('set since');
  expect(await score('strikes')).toBe(0);
  await ask('undo 3');
  expect(await score('strikes')).toBe(3);
  await ask('undo 1');
  expect(await score('strikes')).toBe(2);
  await advance('1h');
  expect(await score('strikes')).toBe(0);

  await ask(`${member} award:strikes for:1h`);
  await ask(`${member} set:strikes=0`);
  await ask(`${member} award:strikes`);
  await advance('1h');
  expect(await score('strikes')).toBe(1);
});

test('every event counts, and the third strike times out', async () => {
  const { ask, score, member, settle } = await arena();
  const third = 'this where:strikes>=3 timeout for:5m then this set:strikes=0';
  expect(await ask(`ward third on:award of:strikes ${third}`)).toContain('Saved');
  await ask('ward swear on:message this word:darn authors award:strikes for:2m');
  await ask('ward talk on:message this humans authors award:talk');
  await ask('ward more on:message this word:darn authors award:talk points:2');
  for (let at = 0; at < 2; at++) await member.say('darn', { wait: false });
  for (let at = 0; at < 8; at++) await member.say('hello', { wait: false });
  await settle();
  expect([await score('talk'), await score('strikes'), member.timedOut]).toEqual([14, 2, false]);
  await member.say('darn');
  expect([await score('strikes'), member.timedOut]).toEqual([0, true]);
});

test('a point a minute earns a role, which decay takes back', async () => {
  const { ask, member, guild, advance } = await arena();
  guild.role('Regular');
  await ask('ward chat on:message cooldown:1m this authors award:chat');
  await ask('ward up on:award of:chat this where:chat>=2 grant:Regular');
  await ask('ward down on:award of:chat this where:chat<1 revoke:Regular');
  await ask('every 1d members where:chat>0 award:chat points:-1');
  await member.say('one');
  await member.say('two');
  expect(member.roles).toEqual([]);
  await advance('1m');
  await member.say('three');
  expect(member.roles).toEqual(['Regular']);
  await advance('1d');
  expect(member.roles).toEqual(['Regular']);
  await advance('1d');
  expect(member.roles).toEqual([]);
});

test('counters are for moderators, unless one is made public to read', async () => {
  const { ask, member, mod } = await arena();
  await ask(`${member} award:karma then award:strikes`);
  await ask('config counters public add karma');
  expect(await cast(member, '!members where:karma>0 count')).toBe('1 member');
  expect(await cast(member, '!members sort:strikes')).toContain('needs Moderate Members');
  expect(await cast(member, '!me set:karma=9')).toContain('You need Moderate Members');
  expect(await cast(mod, '!me award:karma')).toContain('ranked at or above you');
  await ask('deny award @Moderator');
  expect(await cast(mod, `!${member} set:karma=9`)).toContain('may not use `award`');
});

test('names and amounts have limits', async () => {
  const { ask, member } = await arena();
  expect(await ask(`${member} award:joined`)).toContain('have a field `joined`');
  expect(await ask(`${member} award:x points:1.5`)).toContain('whole number');
  expect(await ask('ward w on:join this where:strikes>1 kick')).toContain('no field `strikes`');
  const fifty = Array.from({ length: 50 }, (_, at) => `award:c${at}`);
  await ask(`${member} ${fifty.join(' then ')}`);
  expect(await ask(`${member} award:more`)).toContain('at most 50 counters');
  await ask('counters name:c0 delete');
  await ask(`${member} award:c0 points:5`);
  expect(await ask('members where:c0=5 count')).toBe('1 member');
});

test('a month of lapsing points takes little room', () => {
  const span = 30 * 86_400_000;
  let score = { lasting: 0, lots: [], setBy: null };
  for (let now = 0; now < span; now += 600_000)
    score = withPoints(score, 1, { until: now + span, span });
  expect(score.lots.length).toBeLessThan(202);
  score = withoutPoints(score, 1, { until: 2 * span - 600_000, span });
  expect(score.lots.reduce((sum, [, points]) => sum + points, 0)).toBe(4319);
});
