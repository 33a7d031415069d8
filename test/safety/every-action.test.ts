import { expect, it } from 'vitest';
import { cast } from './open.js';
import { furnished, SPELLS } from './vocabulary.js';

/** Open to all: they touch only the caster's own casts, or the tutorial's trees. */
const FREE = ['confirm', 'cancel', 'gorgal trees'];
/** Rank does not count for a direct message, nor for someone who is banned. */
const RANKLESS = ['dm members', 'unban members'];

it('refuses every shipped action to a member without its permission', async () => {
  const { keys, spellOf, member, owner, snapshot, changes, clearRequests } = await furnished();
  expect(keys.toSorted(), 'Every action needs a spell in this test').toEqual(
    [...Object.keys(SPELLS), ...FREE].toSorted(),
  );
  const before = snapshot();
  clearRequests();
  for (const key of Object.keys(SPELLS)) {
    expect.soft(await cast(member, spellOf(key)), key).toMatch(/You need|Only .*owner/);
  }
  expect(snapshot()).toEqual(before);
  expect(changes()).toEqual([]);
  expect((await owner.say('!casts count')).text).toBe('2 casts');
});

it('lets no shipped action touch an equal, a superior or the owner', async () => {
  const kit = await furnished();
  const { keys, spellOf, guild, mod, owner, voice, snapshot, changes, clearRequests } = kit;
  const equal = guild.member('equal', { roles: ['Moderator', 'Held'], nick: 'E', voice });
  const senior = guild.role('Senior', { position: 450 });
  const superior = guild.member('superior', { roles: [senior, 'Held'], nick: 'S', voice });
  const aboveBot = guild.member('high', { roles: [guild.role('High', { position: 600 })], voice });
  await kit.settle();
  const before = snapshot();
  clearRequests();
  for (const key of keys.filter((it) => it.endsWith(' members') && !RANKLESS.includes(it))) {
    const answer = await cast(mod, spellOf(key, { target: `${equal} ${superior} ${owner}` }));
    expect.soft(answer, key).toContain('Skipped 2 members (ranked at or above you)');
    expect.soft(answer, key).toContain('Skipped 1 member (the server owner)');
    expect.soft(await cast(owner, spellOf(key, { target: aboveBot })), key).toContain('above me');
  }
  for (const key of keys.filter((it) => it.endsWith(' roles') && it !== 'create roles')) {
    expect(await cast(mod, spellOf(key, { role: senior })), key).toContain('at or above you');
  }
  for (const verb of ['grant:Senior', 'grant:Moderator', 'revoke:Senior']) {
    expect(await cast(mod, `!${kit.member} ${verb}`)).toContain('role is ranked at or above you');
  }
  expect(snapshot()).toEqual(before);
  expect(changes()).toEqual([]);
});
