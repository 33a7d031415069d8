import { tome } from 'arcana-bot';
import { expect, it } from 'vitest';
import { open } from './server.js';

const TICK = /^tick$/;
const stamp = (time) => `<t:${Date.parse(time) / 1000}:`;

it('runs `later` and `at` once, on time and over a restart', async () => {
  const { say, advance, restart, posts } = await open({ now: '2027-03-04T12:00Z' });
  expect(await say('!later 30d here say:tick')).toContain(stamp('2027-04-03T12:00Z'));
  expect(await say('!at 13:00 !here say:tick')).toContain(stamp('2027-03-04T13:00Z'));
  await advance('59m');
  expect(posts(TICK)).toHaveLength(0);
  await advance('1m');
  expect(posts(TICK)).toHaveLength(1);
  await restart('40d');
  await restart();
  expect(posts(TICK)).toHaveLength(2);
  expect(await say('!schedules')).not.toContain('tick');
});

it('keeps to the wall clock across a change to summer time, and to a new time zone', async () => {
  const { say, save, advance, general } = await open({ now: '2027-03-13T00:00Z' });
  await save('!every "day 09:00" here say:tick');
  await say('!config bot timezone America/New_York');
  expect(await say('!config bot timezone Mars/Olympus')).toContain('Mars/Olympus');
  await advance('2d');
  await say('!config bot timezone Asia/Tokyo');
  await advance('1d');
  const ticks = general.messages.filter(({ content }) => content === 'tick');
  expect(ticks.map(({ createdAt }) => new Date(createdAt).toISOString().slice(5, 16))).toEqual([
    '03-13T14:00',
    '03-14T13:00',
    '03-16T00:00',
  ]);
});

it.each(['1h', '0 * * * *'])(
  'runs every %s once after downtime, and `times:` in all',
  async (when) => {
    const { save, say, advance, restart, posts } = await open({ now: '2027-03-04T12:00Z' });
    await save(`!every ${when} times:3 here say:tick`);
    await restart('10h30m');
    expect(posts(TICK)).toHaveLength(1);
    const listed = await say('!schedules');
    expect(listed).toContain(stamp('2027-03-04T23:00Z'));
    expect(listed).toMatch(/2 to go.*last run.*done/);
    await advance('10h');
    expect(posts(TICK)).toHaveLength(3);
  },
);

it('never overlaps two runs, and stays deleted if that happens during one', async () => {
  const { save, mod, member, guild, advance, faults, routes, settle } = await open();
  const route = 'PUT /guilds/:guild/members/:user/roles/:role';
  await save(`!every 1m ${member} ${guild.role('Guest')} grant`);
  const hold = faults.hold(route);
  await advance('4m', { wait: false });
  await hold.reached;
  await (await mod.say('!schedules delete', { wait: false })).until('Deleted');
  hold.release();
  await settle();
  guild.member('member', { roles: [] });
  await advance('5m');
  expect(routes().filter((it) => it === route)).toHaveLength(1);
  expect((await mod.say('!schedules')).text).not.toContain('grant');
});

it('refuses bad input with its cause, and saves nothing', async () => {
  const { say, guild, member, manager } = await open({ now: '2027-03-04T12:00Z' });
  const high = guild.role('High', { position: 450 });
  const staff = guild.channel('staff', { visibleTo: [guild.me] });
  for (const [spell, cause] of [
    ['every "0 0 30 2 *" me count', /never fires/],
    ['every "61 * * * *" me count', /no cron line/],
    ['every "* * * * * *" me count', /five fields/],
    ['every 30s me count', /once a minute/],
    ['every "day 25:00" me count', /not a duration/],
    ['every 1h times:0 me count', /0/],
    ['every 1h', /incomplete/],
    ['at 2027-03-03 me count', /past/],
    ['at "today 09:00" me count', /past/],
    ['at 03/04/2028 me count', /year first/],
    ['later 0s me count', /0s/],
    ['later 3650000d me count', /year/],
    ['later 1h membrs count', /members/],
    ['later 1h this delete', /repl/i],
    ['later 1h members timeout for:29d', /28 days/],
    [`later 1h messages in:${staff} list`, /channel/i],
    [`later 1h ${member} ${high} grant`, /ranked/],
    ['later 1h here delete yes', /unattended/],
    ['later 1h later 1h me count', /cannot set up another/],
    ['every 1h ward w on:join this count', /Only a person/],
    ['every 1h confirm', /Only a person/],
  ]) {
    expect(await say(`!${spell}`), spell).toMatch(cause);
  }
  expect((await member.say('!later 1h me count')).text).toContain('Manage Server');
  expect((await manager('clerk').say(`!later 1h ${member} ban`)).text).toContain('Ban Members');
  expect(await say('!later 1h me count preview')).toContain('Preview');
  expect(await say('!schedules')).not.toContain('**1**');
});

it.each([
  ['loses the permission', ({ clerks }) => clerks.edit({ permissions: 1n << 5n }), /Manage Roles/],
  ['loses Manage Server', ({ clerks }) => clerks.edit({ permissions: 1n << 28n }), /Manage Server/],
  ['leaves', ({ clerk }) => clerk.leave(), /left/],
  ['is denied the word', ({ owner, clerk }) => owner.say(`!deny grant ${clerk}`), /rule/],
  ['finds the role gone', ({ guest }) => guest.delete(), /I find no/],
  ['finds the role out of reach', ({ guest }) => guest.edit({ position: 350 }), /ranked/],
  ['finds the tome disabled', ({ owner }) => owner.say('!tome disable roles'), /disabled/],
])('pauses a schedule and a ward, and says so once, when the author %s', async (_, harm, why) => {
  const { save, say, owner, member, guild, manager, advance, restart, posts } = await open();
  const clerk = manager('clerk', 'ManageRoles');
  const guest = guild.role('Guest');
  await save(`!every 1h ${member} ${guest} grant`, clerk);
  await save('!ward door on:join this grant:Guest', clerk);
  await guild.stranger('early').join();
  expect(guild.member('early').roles).toEqual(['Guest']);

  await harm({ owner, clerk, guest, clerks: guild.role('clerks') });
  for (const name of ['late', 'later']) {
    await guild.stranger(name).join();
    await advance('2h');
    await restart();
    expect([guild.member(name).roles, member.roles]).toEqual([[], []]);
  }
  expect(posts(/is paused/)).toEqual([expect.stringMatching(why), expect.stringMatching(why)]);
  expect(await say('!schedules paused')).toContain('grant');
  expect(await say('!wards paused')).toContain('door');
});

it('makes whoever resumes it its author, if they have the rights', async () => {
  const { save, say, mod, member, guild, manager, advance } = await open();
  const clerk = manager('clerk');
  await save(`!every 1h ${member} grant:${guild.role('Guest')}`, guild.owner);
  expect((await member.say('!schedules pause')).text).toContain('Manage Server');
  await clerk.say('!schedules pause');
  await advance('90m');
  expect((await clerk.say('!schedules resume')).text).toContain('Manage Roles');
  expect(await say('!schedules paused resume')).toContain('Resumed 1');
  expect(await say('!schedules')).toContain(`by ${mod}`);
  expect(member.roles).toEqual([]);
  await advance('30m');
  expect(member.roles).toEqual(['Guest']);
});

it('tells the author when its channel is gone, and moves to where it is resumed', async () => {
  const { save, say, mod, guild, advance, posts } = await open();
  const old = guild.channel('old');
  await save('!later 1h here say:tick', mod, { in: old });
  old.delete();
  await advance('2h');
  expect(mod.dms).toEqual([expect.stringContaining('channel is gone')]);
  await say('!schedules resume');
  expect(posts(TICK)).toHaveLength(1);
});

it('changes nothing over the cap, and can be undone from the journal', async () => {
  const { save, say, guild, advance, posts } = await open();
  const crowd = guild.crowd('new', 26, { joined: '1m' });
  await save('!later 1m members joined:1h timeout for:1d yes');
  await save('!later 2m members joined:1h timeout for:1d max:26');
  await advance('1m');
  expect(posts(/26 members.*limit is 25/)).toHaveLength(1);
  expect(crowd.some((it) => it.timedOut)).toBe(false);
  await advance('1m');
  expect(crowd.every((it) => it.timedOut)).toBe(true);
  expect(await say('!casts did:timeout list yes')).toContain('schedule 2');
  await say('!casts did:timeout undo yes');
  expect(crowd.some((it) => it.timedOut)).toBe(false);
});

it('cannot be made to schedule by a ritual that is edited later', async () => {
  const { save, say, advance, posts } = await open();
  await save('!ritual job = me count');
  await save('!every 1m job');
  await save('!ritual job = every 1m job');
  await advance('5m');
  expect(posts(/is paused/)).toEqual([expect.stringContaining('cannot set up another')]);
  expect(await say('!schedules count')).toMatch(/\b1\b/);
});

it('takes no standing refinement', async () => {
  const { save, say, member, guild, advance } = await open();
  await save(`!later 1m ${member} ${guild.role('Guest')} grant`);
  await say('!refine preview');
  await advance('1m');
  expect(member.roles).toEqual(['Guest']);
});

it('posts the answer of a plain action at each run', async () => {
  const bell = tome('bell', (t) => {
    t.type('bells', () => ['tenor']);
    t.action('ring', (_, bells) => `Rang ${bells}`);
  });
  const { save, advance, posts } = await open({ tomes: [bell] });
  await save('!every 1m bells ring');
  await advance('3m');
  expect(posts(/^Rang tenor/)).toHaveLength(3);
});
