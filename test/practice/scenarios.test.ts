import { practice } from 'arcana-bot/testing';
import { expect, it, onTestFinished } from 'vitest';
import { arrangeScenarios, SCENARIOS } from '../../src/practice/scenarios.js';

const { raid, scam, rogue } = SCENARIOS;

async function open() {
  const kit = await practice({ community: true, arrange: arrangeScenarios });
  onTestFinished(kit.close);
  return kit;
}

it('raids with new accounts each time, until the doors are shut', async () => {
  const { guild, owner } = await open();
  const before = guild.members.length;
  expect(await raid.play(guild)).toBe('12 of 12 raiders joined, and 12 wrote in #general.');
  await owner.say('!#general lock');
  expect(await raid.play(guild)).toContain('12 of 12 raiders joined, and 0 wrote');
  await owner.say('!server pause-invites');
  expect(await raid.play(guild)).toMatch(/^0 of 12.*Paused invites/);
  expect(guild.members).toHaveLength(before + 24);
});

it('spreads a scam, which a ward cuts short', async () => {
  const { guild, owner } = await open();
  expect(await scam.play(guild)).toContain('12 got through, and 12 were left');
  await owner.say(
    '!ward scam on:message this contains:nitro delete then them authors timeout for:1h',
  );
  expect(await scam.play(guild)).toContain('3 got through, and 0 were left');
});

it('lets the rogue do by hand what their role allows', async () => {
  const { guild, owner } = await open();
  const villain = guild.member('rogue');
  await owner.byHand.takeRole(villain, 'Moderator');
  expect(await rogue.play(guild)).toContain('can do no harm');
  await owner.byHand.giveRole(villain, 'Moderator');
  expect(await rogue.play(guild)).toContain('deleted #art');
  expect(guild.bans).toEqual(expect.arrayContaining(['femi', 'greta', 'elif']));
  expect(guild.member('chiara').roles).not.toContain('Artist');
});
