import { practice } from 'arcana-bot/testing';
import { PermissionFlagsBits } from 'discord.js';
import { describe, expect, it, onTestFinished } from 'vitest';
import { fill, listed, servers, texts } from './servers.js';

const READ = 'GET /channels/:channel/messages';
const BULK_DELETE = 'POST /channels/:channel/messages/bulk-delete';
const DELETE = 'DELETE /channels/:channel/messages/:message';
const BULK_BAN = 'POST /guilds/:guild/bulk-ban';
const BAN = 'PUT /guilds/:guild/bans/:user';
const ROSTER = 'GATEWAY members';
const ROSTER_PAGE = 'GET /guilds/:guild/members';
const DAY = 86_400;

const open = servers();
const withHistory = (count, options) => open((guild) => fill(guild.owner, count, options));
/** With the audit log to read, the bot would fetch the member list as soon as it arrives. */
const withCrowd = (count) =>
  open((guild) => {
    take(guild.botRole, PermissionFlagsBits.ViewAuditLog);
    guild.crowd('raider', count, { joined: '1m' });
  });
const changes = (requests) =>
  requests.filter(
    ({ method, route }) => !/^(GET|GATEWAY)$/.test(method) && !/messages$/.test(route),
  );

function take(role, permission) {
  role.edit({ permissions: role.permissions & ~permission });
}

describe('deleting', () => {
  it.each([
    [1, 1, 0, 1],
    [101, 2, 1, 1],
    [150, 2, 2, 0],
    [250, 3, 3, 0],
    [1000, 10, 10, 0],
  ])('purges %i in %i reads, %i bulk and %i single deletes', async (number, ...requests) => {
    const { cast, count, general } = await withHistory(1100);
    expect((await cast(`purge ${number}`)).text).toContain(number.toLocaleString('en'));
    expect(texts(general)).toHaveLength(1100 - number);
    expect([READ, BULK_DELETE, DELETE].map(count)).toEqual(requests);
  });

  it('asks for nothing when nothing matches', async () => {
    const { cast, requests } = await withHistory(5);
    expect((await cast('messages contains:zebra delete')).text).toContain('No messages matched');
    expect(changes(requests)).toEqual([]);
  });

  it('deletes one by one what is 14 days old, and says how many pins it kept', async () => {
    const { cast, count, general } = await open(({ owner }) => {
      fill(owner, 3, { age: 14 * DAY });
      fill(owner, 3, { text: 'new' })[0].setPinned(true);
    });
    expect((await cast('purge 20')).text).toMatch(/Deleted 5 messages[\s\S]*1 message \(pinned/);
    expect([texts(general), count(BULK_DELETE), count(DELETE)]).toEqual([['new1'], 1, 3]);
  });
});

describe('history', () => {
  it.each([
    ['last:100', 100, 1],
    ['last:101', 101, 2],
    ['within:109s', 50, 1],
    ['within:209s', 150, 2],
    ['last:500 within:109s', 50, 1],
    ['older:359s last:50', 50, 1],
    ['', 450, 5],
  ])('reads for `%s` %i messages in %i pages', async (selectors, messages, pages) => {
    const { cast, count } = await withHistory(450);
    expect((await cast(`messages ${selectors} count`)).text).toBe(`${messages} messages`);
    expect(count(READ)).toBe(pages);
  });

  it('reads no further back than `after:`', async () => {
    const { cast, count, general } = await withHistory(450);
    const answer = await cast('messages after:this count', { replyTo: general.messages[399] });
    expect([answer.text, count(READ)]).toEqual(['50 messages', 1]);
  });

  it('takes the newest of all channels, and leaves alone those with nothing so new', async () => {
    const { cast, count, guild } = await open((made) => {
      fill(made.owner, 300, { in: made.channel('stale'), age: DAY });
      fill(made.owner, 2, { in: made.channel('art'), text: 'art', age: 60 });
      fill(made.owner, 1, { in: made.thread('side', { age: '1d' }), text: 'side', age: 30 });
    });
    await cast('messages everywhere last:2 delete');
    expect([texts(guild.channel('art')), texts(guild.thread('side'))]).toEqual([['art1'], []]);
    expect(count(READ)).toBe(3);
  });

  it('says when the scan limit cuts a set short, and will not guess who is inactive', async () => {
    const { cast } = await withHistory(250);
    await cast('config messages scan-limit 120');
    expect((await cast('messages count')).text).toMatch(/^120 messages\n.*not everything/);
    expect((await cast('messages last:120 count')).text).toBe('120 messages');
    expect((await cast('members inactive:1d kick')).text).toContain('needs the whole history');
  });

  it('says when a page cannot be read', async () => {
    const { cast, faults } = await withHistory(250);
    faults.fail(READ, { skip: 1, times: 4 });
    expect((await cast('messages count')).text).toMatch(/^100 messages\n.*not everything/);
  });

  it('does not take a history that it may not read for an empty one', async () => {
    const { cast, guild, general } = await withHistory(5);
    guild.overwrite(general, guild.me, { deny: ['ReadMessageHistory'] });
    expect((await cast('messages count')).text).toContain('Read Message History');
  });
});

describe('bans', () => {
  it('bans 1,000 members in 5 requests', async () => {
    const { cast, guild, routes } = await withCrowd(1000);
    await cast('members joined:5m ban yes');
    expect(guild.bans).toHaveLength(1000);
    expect(routes().filter((route) => route.includes('ban'))).toEqual(Array(5).fill(BULK_BAN));
  });

  it('bans one by one without Manage Server, and goes on after a refusal', async () => {
    const { cast, guild, count, faults } = await withCrowd(4);
    take(guild.botRole, 1n << 5n);
    faults.refuse(BAN, 50013, { skip: 1 });
    const { text } = await cast('members joined:5m ban');
    expect(text).toMatch(/Banned 3 members[\s\S]*Failed for 1 member/);
    expect([guild.bans.length, count(BAN), count(BULK_BAN)]).toEqual([3, 4, 0]);
  });

  it('reads a list of more than one page', async () => {
    const { cast } = await open((guild) => {
      for (let at = 0; at < 1001; at++) guild.ban(`banned${at}`);
    });
    expect((await cast('bans count')).text).toBe('1,001 bans');
    expect((await cast('bans within:1h count')).text).toBe('1,001 bans');
  });

  it('credits a ban made through the bot to its caster', async () => {
    const { cast } = await open((guild) => guild.ban('other'));
    await cast('ban @member rude');
    expect(listed(await cast('bans by:me'))).toEqual([expect.stringMatching(/^member /)]);
  });
});

describe('the member list', () => {
  it('is fetched once for two spells at once, and then kept up by events', async () => {
    const { cast, count, guild } = await withCrowd(1200);
    const counts = () => cast('members joined:5m count').then(String);
    expect(await Promise.all([counts(), counts()])).toEqual(['1,200 members', '1,200 members']);
    await guild.member('raider1').leave();
    await guild.member('raider2').leave();
    await guild.member('raider2').join();
    await guild.stranger('latecomer').join();
    expect(await counts()).toBe('1,200 members');
    expect([count(ROSTER), count(ROSTER_PAGE)]).toEqual([1, 0]);
  });

  it('is not fetched for members who are named', async () => {
    const { cast, requests, guild } = await withCrowd(20);
    await cast('@raider1 @raider2 @raider3 @raider4 timeout for:1h');
    await cast('messages by:raider5 count');
    expect(guild.member('raider4').timedOut).toBe(true);
    const whole = requests.filter(
      ({ route, body }) => route === ROSTER_PAGE || (route === ROSTER && !body.user_ids),
    );
    expect(whole).toEqual([]);
  });

  it('is asked about each named member when the gateway refuses', async () => {
    const { cast, faults, guild } = await withCrowd(3);
    faults.failMemberRequest('rate-limit');
    await cast('@raider1 @raider2 @raider3 timeout for:1h');
    expect(guild.members.filter(({ timedOut }) => timedOut)).toHaveLength(3);
  });

  it('comes by pages when the gateway refuses, and is never passed off as whole', async () => {
    const { cast, faults, count } = await withCrowd(1200);
    faults.failMemberRequest('rate-limit', 2);
    faults.refuse(ROSTER_PAGE, 50001, { skip: 1 });
    expect((await cast('members count')).text).toMatch(/incomplete.*Server Members intent/);
    expect((await cast('members count')).text).toBe('1,204 members');
    expect(count(ROSTER_PAGE)).toBe(4);
  });

  it('is fetched again after an outage has emptied the cache', async () => {
    const { cast, guild } = await withCrowd(20);
    const { model } = guild;
    await cast('members count');
    model.dispatch('GUILD_DELETE', () => ({ id: model.id, unavailable: true }));
    model.dispatch('GUILD_CREATE', () => model.arrivalPayload());
    await cast('members joined:5m timeout for:1h');
    expect(guild.members.filter(({ timedOut }) => timedOut)).toHaveLength(20);
  });

  it('reports a target who left before the confirmation, and goes on', async () => {
    const { mod, guild } = await withCrowd(3);
    const question = await mod.say('!members joined:5m kick');
    await guild.member('raider2').leave();
    const answer = await question.press('Confirm');
    expect(`${question} ${answer}`).toMatch(/Kicked 2 members[\s\S]*(not in|left).*raider2/);
  });
});

it('makes no request for what is so already, or is known to be refused', async () => {
  const { cast, requests, guild } = await open((made) => {
    made.member('holder', { roles: ['Member'] });
    made.member('admin', { roles: [made.role('Admin', { permissions: ['Administrator'] })] });
    made.owner.post('rules', { pinned: true });
    made.owner.post('news', { in: made.channel('news', { kind: 'announcement' }) });
    made.ban('outlaw');
  });
  take(guild.botRole, 1n << 51n);
  const REASONS = {
    '@holder grant:Member': 'already has the role',
    '@member revoke:Member': 'does not have the role',
    '@member untimeout': 'not timed out',
    'ban @outlaw': 'already banned',
    'unban @member': 'not banned',
    unlock: 'not locked',
    'slowmode off': 'already',
    '@admin timeout': 'administrators cannot',
    '@member disconnect': 'not in voice',
    '#news slowmode:5s': 'has no slowmode',
    'messages in:#news pin': 'Pin Messages',
  };
  for (const [spell, reason] of Object.entries(REASONS)) {
    expect.soft((await cast(spell)).text, spell).toContain(reason);
  }
  expect(changes(requests)).toEqual([]);
});

describe('locks', () => {
  it('cover threads, keep the other bits, and let the bot answer', async () => {
    const { cast, guild, general, member } = await open();
    guild.overwrite(general, guild.everyone, { allow: ['AttachFiles'], deny: ['AddReactions'] });
    const thread = guild.thread('side');
    expect((await cast('lock')).text).toContain('Locked');
    expect(thread.allows(member.user, 'SendMessagesInThreads')).toBe(false);
    expect(general.allows(member.user, 'CreatePublicThreads')).toBe(false);
    expect(general.overwrites['@everyone']).toMatchObject({
      allow: ['AttachFiles'],
      deny: expect.arrayContaining(['AddReactions']),
    });
  });

  it('name a role that can still write', async () => {
    const { cast, guild, general } = await open();
    guild.overwrite(general, guild.role('Regular'), { allow: ['SendMessages'] });
    expect((await cast('lock')).text).toMatch(/still lets.*Regular/);
  });

  it('warn casters who lock themselves out', async () => {
    const { cast, guild, owner } = await open();
    const [art, help, news] = ['art', 'help', 'news'].map((name) => guild.channel(name));
    guild.overwrite(help, guild.role('Moderator'), { allow: ['SendMessages'] });
    expect((await cast(`${art} lock`)).text).not.toContain('you too');
    expect((await cast('lock', { in: help })).text).not.toContain('you too');
    expect((await cast('lock', { by: owner, in: news })).text).not.toContain('you too');
    expect((await cast('lock')).text).toContain('The lock holds for you too.');
  });

  it('do not put back an overwrite that somebody has changed since', async () => {
    const { cast, guild } = await open();
    const art = guild.channel('art');
    guild.overwrite(art, guild.everyone, { allow: ['CreatePrivateThreads'] });
    await cast('#art lock');
    guild.overwrite(art, guild.everyone, {
      allow: ['CreatePublicThreads'],
      deny: ['SendMessages', 'AttachFiles'],
    });
    await cast('#art unlock');
    expect(art.overwrites).toEqual({
      '@everyone': { allow: ['CreatePublicThreads'], deny: ['AttachFiles'] },
    });
  });

  it('leave a read-only channel read-only after a lockdown', async () => {
    const { cast, guild } = await open();
    const rules = guild.channel('rules');
    guild.overwrite(rules, guild.everyone, { deny: ['SendMessages'] });
    const before = rules.overwrites;
    await cast('#rules lock');
    expect((await cast('#rules unlock')).text).toContain('read-only before');
    expect(rules.overwrites).toEqual(before);
  });
});

it('finds more archived threads than one page holds', async () => {
  const { cast } = await open((guild) => {
    for (let at = 1; at <= 120; at++) guild.thread(`old${at}`, { age: `${at}d`, archived: true });
  });
  expect((await cast('threads archived count')).text).toBe('120 threads');
});

it('sees a moderator through a raid, in answers that fit a phone', async () => {
  const { mod, guild, general, member, advance, close } = await practice({ community: true });
  onTestFinished(close);
  const answers = [];
  async function say(spell) {
    const answer = await mod.say(spell);
    answers.push(answer);
    return answer;
  }
  const raiders = () => guild.bans.filter((name) => name !== 'spamlord');
  const scams = () =>
    guild.model.channelsAndThreads.flatMap(texts).filter((it) => /Nitro/.test(it));

  expect((await say('!members joined:10m no-avatar ban preview')).text).toContain('14 members');
  const question = await say('!members joined:10m no-avatar ban reason:raid');
  expect(raiders()).toEqual([]);
  answers.push(await question.press('Confirm'));
  expect([raiders().length, guild.member('lena').present]).toEqual([14, true]);

  expect(scams()).toHaveLength(5);
  await say('!messages everywhere contains:"free nitro" within:1h delete');
  expect(scams()).toEqual([]);

  await say('!lock for:10m');
  expect(general.allows(member.user, 'SendMessages')).toBe(false);
  await say('!casts did:ban last:1 undo yes');
  expect(raiders()).toEqual([]);
  await advance('10m');
  expect(general.allows(member.user, 'SendMessages')).toBe(true);

  for (const { text } of answers) expect(text.length, text).toBeLessThan(400);
});

it('softbans: erases what a member wrote, and lets them come back', async () => {
  const { cast, general, member, advance } = await open();
  member.post('spam');
  await cast(`softban ${member}`);
  expect(texts(general)).not.toContain('spam');
  expect((await cast('bans count')).text).toBe('1 ban');
  await advance('10s');
  expect((await cast('bans count')).text).toBe('0 bans');
});
