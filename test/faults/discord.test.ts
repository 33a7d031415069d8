import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cast, GRANT, holding, KICK, POST, rig, saidIn } from './rig.js';

const arrange = (guild) => {
  guild.role('Guest');
  guild.crowd('folk', 6, { roles: ['Crowd'] });
};
const crowdOf = (guild) => guild.members.filter(({ roles }) => roles.includes('Crowd'));

test('it casts, refuses, refines, restarts and hot-loads, and logs no secret', async () => {
  const { launch, guild, owner, mod, member, env, pluginsDir, requests } = await rig();
  const first = await launch({ LOG_LEVEL: 'trace' });
  member.post('my cat is called Biscuit');
  await cast(member, '!members humans count', '3');
  await cast(member, `!kick ${mod}`, 'Kick Members');
  await cast(owner, '!refine reason:housekeeping', 'housekeeping');
  expect(await first.kill()).toMatchObject({ status: 0, stderr: '' });

  const second = await launch({ LOG_LEVEL: 'trace' });
  await cast(mod, `!${member} kick`, 'Kicked');
  expect(requests.filter(({ route }) => route === KICK)).toMatchObject([
    { reason: expect.stringContaining('housekeeping') },
  ]);
  expect(guild.members).not.toContain(member);

  const source = `import { tome } from 'arcana-bot';
    export default tome('late', (t) => {
      t.type('tulips', () => ['red', 'yellow']);
      t.action('wilt', () => { throw new Error('wilted'); });
    });`;
  writeFileSync(join(pluginsDir, 'late.ts'), source);
  await second.printed('Loaded late');
  await cast(mod, '!tulips count', '2');
  await cast(owner, '!tulips wilt', 'Reference');
  await second.printed('wilted');

  const printed = JSON.stringify([first.output, second.output]);
  for (const secret of [env.DISCORD_TOKEN, 'Biscuit']) expect(printed).not.toContain(secret);
});

test('429s, 5xx and lost responses leave right totals and one answer', async () => {
  const { launch, addGuild, faults } = await rig();
  const troubles = {
    limited: (route) => faults.rateLimit(route, { times: 2 }),
    failed: (route) => faults.fail(route, { times: 2 }),
    'failed late': (route) => faults.fail(route, { applied: true }),
    lost: (route) => faults.loseResponse(route),
  };
  const guilds = Object.keys(troubles).map((name) => addGuild(name, arrange));
  await launch();

  for (const guild of guilds) {
    const crowd = crowdOf(guild);
    const rounds = [
      [GRANT, 'grant:Guest', 'Granted Guest to', () => holding(crowd, 'Guest')],
      [POST, 'dm:hello', 'Wrote to', () => crowd.flatMap(({ dms }) => dms).length],
      [KICK, 'first:3 kick', 'Kicked', () => 6 - crowdOf(guild).length, 3],
      ['POST /guilds/:guild/bulk-ban', 'ban', 'Banned', () => guild.bans.length, 3],
    ];
    for (const [route, verb, done, count, total = 6] of rounds) {
      const before = route === POST ? count() : 0;
      troubles[guild.name](route);
      troubles[guild.name](
        ({ method, path }) => method === 'POST' && path.includes(guild.general.id),
      );
      const answer = await cast(guild.owner, `!members role:Crowd ${verb} yes`, done);
      expect(answer.text, guild.name).toContain(`${done} ${total} members`);
      expect(count() - before, `${guild.name}: ${verb}`).toBe(total);
    }
    // Answers to one channel go out in order, so a doubled one would be there by now.
    await cast(guild.owner, '!me count', '1');
    expect(saidIn(guild.general), guild.name).toHaveLength(rounds.length + 1);
  }

  const [guild] = guilds;
  guild.crowd('late', 3, { roles: ['Crowd'] });
  faults.fail(GRANT, { skip: 1, times: 4 });
  await cast(guild.mod, '!members role:Crowd grant:Guest', /to 2 members.*\n.*1 member.*500/);
  expect(holding(crowdOf(guild), 'Guest')).toBe(2);
});

test('a spell acts once, whatever the gateway does, and a fatal close is named', async () => {
  const { launch, guild, mod, member, faults, server, until } = await rig();
  const warnings = () => cast(mod, '!warnings count', /\d/).then(({ text }) => text);
  const first = await launch();

  faults.dropConnection();
  const answer = await mod.say(`!warn ${member} once`, { wait: false });
  const event = server.gateway.latest.get('MESSAGE_CREATE');
  await answer.until('Warned');
  server.gateway.broadcast(event);

  faults.forceIdentify();
  await until(() => server.gateway.connections > 0);
  server.gateway.broadcast(event);
  expect(await warnings()).toMatch(/^1\b/);
  await first.kill('SIGKILL');

  const second = await launch();
  server.gateway.broadcast(event);
  expect(await warnings()).toMatch(/^1\b/);

  faults.closeGateway(4014);
  const { status, stderr } = await second.exited;
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^.*privileged intent.*\.\n$/)]);
  expect(member.dms).toHaveLength(1);
  expect(saidIn(guild.general).filter((text) => text.includes('Warned'))).toHaveLength(1);
});

test('SIGTERM takes no new cast, lets a short one end, and leaves a stuck one resumable', async () => {
  const { launch, guild, addGuild, mod, member, faults, told } = await rig({ arrange });
  const other = addGuild('Other', arrange);
  const bot = await launch();
  const stuck = faults.hold(GRANT, { skip: 2 });
  await mod.say('!members role:Crowd grant:Guest', { wait: false });
  await stuck.reached;
  const short = faults.hold(GRANT);
  await other.mod.say('!members role:Crowd grant:Guest', { wait: false });
  await short.reached;

  const exit = bot.kill('SIGTERM');
  await bot.printed('Stopping on SIGTERM');
  await mod.say(`!kick ${member}`, { wait: false });
  short.release();
  expect(await exit).toMatchObject({ status: 0, stderr: '' });
  expect(holding(crowdOf(other), 'Guest')).toBe(6);
  expect(member.present).toBe(true);

  await launch();
  expect(await told(guild, /resumed/)).toContain('Granted Guest to 6 members');
  expect(holding(crowdOf(guild), 'Guest')).toBe(6);
});

test('a huge cast and a flood hold up no other server', async () => {
  const { launch, guild, addGuild, mod, faults } = await rig({
    arrange(made) {
      made.role('Guest');
      made.crowd('folk', 3000);
    },
  });
  const other = addGuild('Other', arrange);
  await launch();
  const begun = faults.hold(GRANT);
  await mod.say('!members grant:Guest yes', { wait: false });
  await begun.reached;
  begun.release();
  const answering = faults.hold(({ path }) => path === `/channels/${guild.general.id}/messages`);
  for (let count = 0; count < 200; count++) mod.post('!members humans count');
  await answering.reached;

  await cast(other.mod, '!members role:Crowd grant:Guest', 'to 6 members');
  expect(holding(guild.members, 'Guest')).toBeLessThan(3000);
});

test('two casts on the same targets undo to what was there before', async () => {
  const { launch, guild, mod, owner, faults, told } = await rig({ arrange });
  const crowd = crowdOf(guild);
  const nicks = () => crowd.map(({ nick }) => nick);
  await launch();
  const midway = faults.hold('PATCH /guilds/:guild/members/:user', { skip: 2 });
  await mod.say('!members role:Crowd rename:First', { wait: false });
  await midway.reached;
  await owner.say('!members role:Crowd reverse rename:Second', { wait: false });
  await cast(owner, '!me count', /^1/);
  midway.release();
  await told(guild, /"First" to 6 members/);
  await told(guild, /"Second" to 6 members/);
  expect(new Set(nicks())).toEqual(new Set(['First', 'Second']));

  await cast(owner, '!casts undoable undo yes', 'Undid');
  expect(nicks()).toEqual(crowd.map(() => null));
});
