import { expect, it } from 'vitest';
import { cast, open } from './open.js';

it('asks for exactly the spells that the rule names', async () => {
  const { guild, mod, member } = await open();
  const crowd = guild.crowd('crowd', 12);
  const [six, others] = [crowd.slice(0, 6).join(' '), crowd.slice(6).join(' ')];
  for (let n = 0; n < 201; n++) member.post(`chatter ${n}`);
  for (const [spell, asks] of [
    ['members name:crowd12 kick', true],
    ['members name:crowd12 ban', true],
    ['members name:crowd first:11 timeout', true],
    [`${six} timeout then ${others} timeout`, true],
    ['messages contains:chatter last:101 delete', true],
    [`${guild.channel('old')} delete yes`, true],
    [`${guild.thread('aside')} delete yes`, true],
    [`${guild.role('Spare')} delete yes`, true],
    ['messages contains:chatter last:100 delete', false],
    ['members name:crowd first:10 timeout then warn', false],
    ['members name:crowd rename:x yes', false],
    [`kick ${six}`, false],
    [`${others} warn then them ban`, false],
  ]) {
    const { buttons } = await mod.say(`!${spell}`);
    expect.soft(buttons.includes('Confirm'), spell).toBe(asks);
  }
});

it('takes an answer only from the caster, once, within two minutes', async () => {
  const { mod, owner, member, advance } = await open();
  const spell = '!members name:member kick';
  const expired = await mod.say(spell);
  expect(expired.text).toContain('This cannot be undone.');
  expect(await cast(owner, '!confirm')).toBe('You have nothing to confirm here.');
  await advance('2m');
  expect(expired).toMatchObject({ buttons: [], text: expect.stringContaining('No answer came') });
  const cancelled = await mod.say(spell);
  await mod.say('!cancel');
  expect(cancelled.text).toContain('Cancelled. Nothing was changed.');
  expect(await cast(mod, '!confirm')).toBe('You have nothing to confirm here.');
  expect(member.present).toBe(true);
  await mod.say(spell);
  await mod.say('!confirm');
  expect(member.present).toBe(false);
});

it('acts on the previewed set alone, with ranks checked again', async () => {
  const { guild, mod } = await open();
  guild.crowd('raider', 2);
  guild.member('raider-boss', { roles: ['Moderator'] });
  const question = await mod.say('!members name:raider ban');
  guild.member('raider-late');
  guild.member('raider2', { roles: ['Moderator'] });
  guild.member('raider-boss', { roles: [] });
  await question.press('Confirm');
  expect(guild.bans).toEqual(['raider1']);
});

it('checks the permission again after the question', async () => {
  const { guild, mod, member } = await open();
  const question = await mod.say('!members name:member ban');
  guild.member('mod', { roles: [] });
  expect(`${await question.press('Confirm')}${question}`).toContain('You need Ban Members');
  expect(member.banned).toBe(false);
});

it('lets one preview cover the whole spell, and attaches a long list', async () => {
  const { guild, mod, member, snapshot } = await open();
  guild.crowd('raider', 30);
  const before = snapshot();
  const { text, files } = await mod.say(
    `!${member} ${mod} warn preview then members name:raider ban`,
  );
  expect(text).toContain('Would skip 1 member (ranked at or above you): mod.');
  expect(text).toMatch(/Would \*\*ban\*\* 30 members: raider1, .* and 5 more\./);
  expect(files[0].text.match(/^ban\traider\d+\t\d+$/gm)).toHaveLength(30);
  expect(snapshot()).toEqual(before);
  expect(await cast(mod, '!casts count')).toBe('0 casts');
});

it('weighs an undo of many small casts as a whole', async () => {
  const { guild, mod } = await open();
  for (const each of guild.crowd('crowd', 11)) await mod.say(`!timeout ${each} 1h`);
  expect(await cast(mod, '!casts undo max:10')).toContain('11 members, which is over `max:10`');
  expect((await mod.say('!casts undo')).buttons).toContain('Confirm');
});

it('changes nothing over max:, which for messages raises no limit for members', async () => {
  const { guild, mod, general, advance } = await open();
  const crowd = guild.crowd('crowd', 26);
  for (const each of crowd) each.post('spam');
  expect(await cast(mod, '!members name:crowd timeout max:25')).toContain('Nothing was changed');
  await mod.say(
    '!later 1m messages contains:spam humans first:26 delete max:2000 then them authors timeout',
  );
  await advance('1m');
  expect(general.messages.at(-1).content).toContain('26 members, and with nobody to confirm');
  expect(crowd.filter(({ timedOut }) => timedOut)).toEqual([]);
});
