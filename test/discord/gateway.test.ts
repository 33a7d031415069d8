import { tome } from 'arcana-bot';
import { practice } from 'arcana-bot/testing';
import { expect, it } from 'vitest';
import { cast, open } from './open.js';

it('a replayed join and leave reach wards, the member list and listeners, once each', async () => {
  const heard = [];
  const ears = tome('ears', { description: 'Listens' }, (t) => {
    t.on('guildMemberAdd', (_, { user }) => void heard.push(`+${user.username}`));
    t.on('guildMemberRemove', (_, { user }) => void heard.push(`-${user.username}`));
  });
  const { guild, mod, faults, settle } = await open({ tomes: [ears] });
  const leaver = guild.member('leaver', { joined: '1m' });
  const newcomer = guild.stranger('newcomer');
  guild.role('Guest');
  await cast(mod, '!ward door on:join this grant:Guest');
  await mod.say('!members count');
  heard.length = 0;

  const hold = faults.holdResumed();
  faults.dropConnection();
  guild.admit(newcomer.user, { joined: 0 });
  leaver.model.remove();
  await hold.reached;
  hold.release();
  await settle();

  expect(heard).toEqual(['+newcomer', '-leaver']);
  expect(newcomer.roles).toEqual(['Guest']);
  await cast(mod, '!members joined:10m ban');
  expect(guild.bans).toEqual(['newcomer']);
});

it('timers run in a server that arrived without `unavailable`', async () => {
  const { guild, mod, member, advance } = await open({
    arrange: (_, faults) => faults.omitUnavailable(),
  });
  guild.role('Guest');
  await mod.say(`!${member} grant:Guest for:10m`);
  expect(member.roles).toEqual(['Guest']);
  await advance('10m');
  expect(member.roles).toEqual([]);
});

// discord.js pauses in real time, so these wait side by side.
it.concurrent.for([
  [503, 'Unexpected server response: 503'],
  ['drop', 'the connection was closed'],
])(
  'a gateway that fails at the start (%s) is tried ever more slowly',
  async ([how, cause], { onTestFinished }) => {
    const kit = await practice({ arrange: (_, faults) => faults.refuseGateway(how, 4) });
    onTestFinished(kit.close);
    const lines = kit.logs.map(({ msg }) => msg).filter((line) => line.includes('gateway'));
    expect(lines).toEqual([
      `Discord's gateway cannot be reached (${cause}): trying again in 1 s.`,
      `Discord's gateway cannot be reached (${cause}): trying again in 2 s.`,
      "Discord's gateway is back.",
    ]);
    expect(kit.server.gateway.attempts).toBe(5);
    expect((await kit.mod.say('!members count')).text).toContain('4 members');
  },
);

it("registering keeps the application's other commands, with their translations", async () => {
  const hello = { type: 1, name: 'hello', description: 'd', name_localizations: { fr: 'salut' } };
  const menu = { type: 3, name: 'undo', description: '' };
  const { server } = await open({
    arrange: ({ model }) => model.world.commands.push(hello, menu),
  });
  expect(server.world.commands.slice(3)).toMatchObject([hello, menu]);
});

it('a gateway that is lost later is told of, and stopping does not wait for it', async () => {
  const { faults, logs, until, stop, server } = await open();
  faults.refuseGateway(503);
  faults.dropConnection();
  await until(() => logs.some(({ msg }) => msg.includes('gateway cannot be reached')));
  await stop();
  expect(server.gateway.attempts).toBe(3);
});
