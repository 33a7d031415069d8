import { expect, it } from 'vitest';
import { open } from './server.js';

const UNBAN = 'DELETE /guilds/:guild/bans/:user';

it.each(['1h', '30d'])('lifts a ban for:%s once, though the bot was down', async (span) => {
  const { say, member, restart, routes } = await open();
  await say(`!${member} ban for:${span}`);
  await restart('59m');
  expect(member.banned).toBe(true);
  await restart('31d');
  await restart();
  expect(member.banned).toBe(false);
  expect(routes().filter((route) => route === UNBAN)).toHaveLength(1);
});

it('keeps trying while Discord fails, and says so once', async () => {
  const { say, member, advance, faults, posts } = await open();
  await say(`!${member} ban for:1h`);
  faults.fail(UNBAN, { times: 1000 });
  await advance('63m');
  expect(member.banned).toBe(true);
  expect(posts(/keep trying/)).toHaveLength(1);
  faults.clear();
  await advance('5m');
  expect(member.banned).toBe(false);
});

it('reports a refusal once, does not come back to it, and leaves it to `undo`', async () => {
  const { say, member, advance, restart, faults, routes, posts } = await open();
  await say(`!${member} ban for:1h`);
  faults.refuse(UNBAN, 50013);
  await advance('2h');
  await restart('1h');
  expect(routes().filter((route) => route === UNBAN)).toHaveLength(1);
  expect(posts(/fail/i)).toHaveLength(1);
  await say('!undo');
  expect(member.banned).toBe(false);
});

it('waits for a tome that is unloaded, and says so once', async () => {
  const { say, owner, member, guild, advance, posts } = await open();
  await say(`!${member} ${guild.role('Guest')} grant for:1h`);
  await owner.say('!tome unload roles');
  await advance('70m');
  expect(member.roles).toEqual(['Guest']);
  expect(posts(/keep trying/)).toEqual([expect.stringContaining('not loaded')]);
  await owner.say('!tome load roles');
  await advance('5m');
  expect(member.roles).toEqual([]);
});
