import { AuditLogEvent } from 'discord.js';
import { describe, expect, it } from 'vitest';
import { cast, serverOf } from './open.js';

const MINUTE = 60_000;
const LOGS = 'cases filter-log member-log message-log server-log voice-log leave-log'.split(' ');
const CHANNELS = 'welcome roles media links polls starboard groan-board'.split(' ');
const ROLES = 'Member Regular Muted Gifs Alerts Events Artist Musician Gold Silver'.split(' ');

const server = serverOf('big-community', (guild) => {
  for (const name of [...ROLES, 'In Voice']) guild.role(name);
  guild.role('Helper', { position: 200 });
  guild.member('owner', { roles: ['Owner'] });
  for (const name of CHANNELS) guild.channel(name);
  for (const name of LOGS) guild.channel(name, { visibleTo: [guild.role('Staff'), guild.me] });
  for (const name of ['Lounge', 'AFK']) guild.channel(name, { kind: 'voice' });
});
const { channel, person, stranger, staff, posts, field } = server;
const advance = (span) => server.kit.advance(span);
const notices = (who, place = 'general') => posts(place, who).map((it) => it.replace(/^\S+ /, ''));

/** What becomes of a message by a member with a clean slate. */
async function fateOf(text, options = {}, who = person()) {
  const { to } = await who.say(text, options);
  const marks = [to.deleted && 'deleted', notices(who, to.channel.name).length > 0 && 'notice'];
  const strikes = await field(who, 'strikes');
  return [...marks, strikes !== '0' && `${strikes} strike`].filter(Boolean).join(', ') || 'spared';
}

describe('filters', () => {
  it('1. deletes listed words and patterns, also in embeds and through markdown', async () => {
    const embeds = [{ description: 'boiled cabbage' }];
    for (const [text, options] of [['a **pars**nip'], ['TURNIPS'], ['sprout99'], ['', { embeds }]])
      expect(await fateOf(text, options), text).toBe('deleted, notice, 1 strike');
    expect(await fateOf('parsnipped sprouts')).toBe('spared');
    expect(await fateOf('parsnip', {}, staff())).toBe('spared');
    const sly = person();
    const { to } = await sly.say('hello');
    await sly.edit(to, 'parsnip');
    expect(to.deleted).toBe(true);
  });

  it('2. objects to text art', async () => {
    expect(await fateOf('⣿⣿⣿⣿⣿⣿')).toBe('notice, 1 strike');
    expect(await fateOf('█████')).toBe('notice, 1 strike');
    expect(await fateOf('▶ play')).toBe('spared');
  });

  it('3. deletes invites, but for three servers, two codes and group chats', async () => {
    const { guild, owner } = server.kit;
    await cast(owner, `add-to partner-servers ${guild.foreignInvite('pal', { server: 'Pals' })}`);
    for (const code of ['rival', 'our-wiki', 'our-wiki-2']) guild.foreignInvite(code);
    guild.groupInvite('chums');
    for (const code of ['pal', 'our-wiki', 'chums'])
      expect(await fateOf(`discord.gg/${code}`), code).toBe('spared');
    for (const text of ['discord.gg/pal discord.gg/rival', 'discord.gg/our-wiki-2'])
      expect(await fateOf(text), text).toBe('deleted, notice, 1 strike');
  });

  const pings = (count) => Array.from({ length: count }, () => person()).join(' ');
  const link = 'https://site.example/';
  const files = (...names) => ({ files: Object.fromEntries(names.map((it) => [it, 'x'])) });
  it.each([
    ['4. 10 messages in 7 s', () => [...Array(9).fill(['hi']), ['hi']], 7],
    ['5. 7 mentions in 10 s', () => [[pings(3)], [pings(3)], [pings(1)]], 10],
    ['6. 6 links in 20 s', () => [[`${link}1 ${link}2 ${link}3 ${link}4 ${link}5`], [link]], 20],
    [
      '7. 5 files in 10 s',
      () => [
        ['', files('a', 'b', 'c', 'd')],
        ['', files('e')],
      ],
      10,
    ],
    ['8. 8 emoji in 10 s', () => [['😀😀😀😀'], ['👍🏽 👨‍👩‍👧 🇫🇷'], ['🎈']], 10],
    ['9. 7 lines in 8 s', () => [['a\nb\nc'], ['d\ne\nf'], ['g']], 8],
    ['10. 4,000 characters in 10 s', () => [['a'.repeat(2000)], ['b'.repeat(1999)], ['c']], 10],
    ['11. 5 stickers in 10 s', () => Array(5).fill(['', { stickers: ['Wave'] }]), 10],
  ])('%s are one strike, in any channels', async (_, burstOf, seconds) => {
    const [hasty, patient] = [person(), person()];
    const burst = burstOf();
    const [text, options] = burst.pop();
    // Ten messages are seven lines too, which is another rule.
    const isPlain = burst.length === 9;
    const lines = `wards name:spam-lines ${isPlain ? 'pause' : 'resume'}`;
    await cast(server.kit.owner, lines, { in: channel('probe') });
    for (const who of [hasty, patient])
      for (const [text, options] of burst)
        await who.say(text, { ...options, in: channel('welcome') });
    expect(notices(hasty, 'welcome')).toEqual([]);
    await hasty.say(text, options);
    await hasty.say(text, options);
    expect([notices(hasty).length, await field(hasty, 'strikes')]).toEqual([1, '1']);
    await advance(`${seconds + 1}s`);
    expect(await fateOf(text, options, patient)).toBe('spared');
  });

  it.each([
    ["12. copies the owner's", 'Тhe 0wner', 'Home Owner'],
    ['13. starts with "!"', '!top', 'top!'],
  ])('%s: such a name is changed', async (_, bad, good) => {
    const [sly, honest] = [person({ nick: bad }), person({ nick: good })];
    expect([await fateOf('hi', {}, sly), sly.nick]).toEqual(['notice', 'Pick another name']);
    expect([await fateOf('hi', {}, honest), honest.nick]).toEqual(['spared', good]);
  });

  it('14. objects to pinging the owner, but not to a reply', async () => {
    const { owner, mod } = server.kit;
    expect(await fateOf(`hey ${owner}`)).toBe('notice, 1 strike');
    expect(await fateOf(`hey ${mod}`)).toBe('spared');
    expect(await fateOf('thanks', { replyTo: owner.post('news') })).toBe('spared');
  });

  it('15. keeps GIFs in one channel for a role', async () => {
    const media = { in: channel('media') };
    for (const [text, more] of [
      ['https://tenor.com/view/1'],
      [`${link}a.gif`],
      ['', files('a.GIF')],
    ]) {
      expect(await fateOf(text, { ...media, ...more }), text).toBe('deleted, notice');
      expect(await fateOf(text, { ...media, ...more }, person({ roles: ['Gifs'] }))).toBe('spared');
      expect(await fateOf(text, more)).toBe('spared');
    }
    expect(await fateOf('a gift', { ...media, ...files('gift.png') })).toBe('spared');
  });

  it('16. asks for bare links in one channel', async () => {
    expect(await fateOf(`see ${link}`, { in: channel('links') })).toBe('notice');
    expect(await fateOf(link, { in: channel('links') })).toBe('spared');
  });

  it('17. answers a ping of the bot, and logs it', async () => {
    const who = person();
    await who.say(`hello ${person()}`);
    expect(posts('general', 'only a bot')).toEqual([]);
    await who.say(`hello ${server.kit.guild.me}`);
    expect(posts('general', 'only a bot')).toHaveLength(1);
    expect(posts('filter-log', `${who.name} pinged me`)).toHaveLength(1);
  });

  it('18. takes a notice away again', async () => {
    const who = person();
    expect((await who.say('parsnip')).pinged).toEqual([who.name]);
    await advance('14s');
    expect(notices(who)).toEqual(['Mind your language.']);
    await advance('1s');
    expect(notices(who)).toEqual([]);
  });
});

describe('escalation and raids', () => {
  it('19. warns at two strikes, mutes at three, and lets one fade every 2 minutes', async () => {
    const [rude, rare] = [person(), person()];
    for (const who of [rude, rude, rare]) await who.say('parsnip');
    expect([rude.dms, rude.timedOut]).toEqual([[expect.stringContaining('Two strikes')], false]);
    await rude.say('parsnip');
    expect(rude.timeoutUntil).toBe(server.kit.clock.now() + 5 * MINUTE);
    expect(await field(rude, 'strikes')).toBe('0');
    await advance('2m');
    await rare.say('parsnip');
    expect([await field(rare, 'strikes'), rare.dms]).toEqual(['1', []]);
  });

  it('20. gives a role at 20 points, of one a minute, and takes it under 5', async () => {
    const { owner, restart } = server.kit;
    const who = person({ roles: ['Member'] });
    await cast(owner, `${who} set:chat=18`);
    for (const text of ['one', 'two']) await who.say(text);
    expect([await field(who, 'chat'), who.roles]).toEqual(['19', ['Member']]);
    await advance('1m');
    await who.say('three');
    expect(who.roles).toContain('Regular');
    await cast(owner, `${who} set:chat=6`);
    await restart('1d');
    expect([await field(who, 'chat'), who.roles.includes('Regular')]).toEqual(['5', true]);
    await restart('1d');
    expect(who.roles).toEqual(['Member']);
  });

  it('21. gives a role for a first message', async () => {
    const [talker, lurker] = [person(), person()];
    await talker.say('hi');
    expect([talker.roles, lurker.roles]).toEqual([['Member'], []]);
  });

  it('22. tells of an account under an hour old', async () => {
    const joiners = [stranger({ created: '59m' }), stranger({ created: '61m' })];
    for (const who of joiners) await who.join();
    expect(joiners.map((who) => posts('alerts', who.name).length)).toEqual([1, 0]);
  });

  it('23 and 24. ten joins in 18 s ping the staff, and young accounts are kicked for a time', async () => {
    const young = () => stranger({ created: '2h' });
    const raiders = Array.from({ length: 9 }, young);
    for (const who of raiders) await who.join();
    expect([posts('alerts', 'A raid'), raiders.every((it) => it.present)]).toEqual([[], true]);
    expect((await young().join()).pinged).toContain('Staff');
    const [late, old, after] = [young(), stranger({ created: '4h' }), young()];
    for (const who of [late, old]) await who.join();
    expect(posts('alerts', 'A raid')).toHaveLength(1);
    await advance('2m');
    await after.join();
    expect([late, old, after].map((it) => it.present)).toEqual([false, true, true]);
  });

  it('25. lets the staff, and nobody else, set the alert', async () => {
    const lines = 'a\nb\nc\nd\ne\nf\ng';
    await cast(person(), 'alert-off');
    expect(await fateOf(lines)).toBe('notice, 1 strike');
    await cast(staff(), 'alert-off');
    expect(await fateOf(lines)).toBe('spared');
    await cast(staff(), 'alert-high');
    const [during, after] = [stranger({ created: '2h' }), stranger({ created: '2h' })];
    await during.join();
    await advance('2m');
    await after.join();
    expect([during.present, after.present]).toEqual([false, true]);
    expect(await fateOf(lines)).toBe('notice, 1 strike');
  });

  it('26 and 27. announces a boost, and takes the perks when it ends', async () => {
    const who = person({ roles: ['Gold', 'Silver', 'Artist'] });
    await server.kit.settle();
    who.model.edit({ boostingSince: server.kit.clock.now() });
    await server.kit.settle();
    expect([posts('welcome', `${who} has boosted`).length, who.roles.length]).toEqual([1, 3]);
    who.model.edit({ boostingSince: null });
    await server.kit.settle();
    expect([posts('alerts', `${who} has stopped`).length, who.roles]).toEqual([1, ['Artist']]);
  });
});

describe('moderation', () => {
  const ask = (spell, by = staff()) => cast(by, spell, { in: channel('probe') });
  const caseOf = async (who) => /Case (\d+)/.exec(await ask(`cases on:${who} last:1`))[1];

  it('28. grants commands by staff level', async () => {
    const [helper, who] = [person({ roles: ['Helper'] }), person()];
    await cast(person(), `timeout ${who} 1m`);
    await cast(helper, `kick ${who}`);
    expect([who.present, who.timedOut]).toEqual([true, false]);
    await cast(helper, `timeout ${who} 1m`);
    expect(who.timedOut).toBe(true);
  });

  it('29. records a warning and sends it', async () => {
    const who = person();
    await ask(`warn ${who} be civil`);
    expect([await ask(`warnings on:${who}`), ...who.dms]).toEqual(
      Array(2).fill(expect.stringContaining('be civil')),
    );
  });

  it('30. tells of mutes, kicks and bans, with the reason and the end', async () => {
    const end = `<t:${server.kit.clock.now() / 1000 + 3600}`;
    for (const [action, time] of [
      ['timeout', '1h'],
      ['kick', ''],
      ['ban', '1h'],
    ]) {
      const who = person();
      await ask(`${action} ${who} ${time} shouting`);
      expect(who.dms, action).toEqual([expect.stringContaining('shouting')]);
      expect(who.dms[0].includes(end), action).toBe(time !== '');
    }
  });

  it('31, 32 and 41. mutes by role, also across leaving, and lists the muted', async () => {
    const [stays, leaves] = [person({ roles: ['Artist'] }), person()];
    for (const who of [stays, leaves]) await ask(`role-mute ${who} 10m`);
    await leaves.leave();
    await advance('4m');
    await leaves.join();
    expect([stays.roles, leaves.roles]).toEqual([['Muted'], ['Muted']]);
    expect(await ask('muted')).toMatch(new RegExp(`2 members.*${stays.name}`, 's'));
    await advance('6m');
    expect([stays.roles, leaves.roles]).toEqual([['Artist'], []]);
  });

  it('33. gives back chosen roles, the nickname and a voice mute', async () => {
    const [who, other] = [person({ roles: ['Regular', 'Artist'] }), person()];
    await who.rename({ nick: 'Sam' });
    for (const each of [who, other]) {
      await each.joinVoice(channel('Lounge'));
      await ask(`${each} voice-mute`);
    }
    await ask(`${other} voice-unmute`);
    for (const each of [who, other]) {
      await each.leave();
      await each.join();
      await each.joinVoice(channel('Lounge'));
    }
    expect([who.roles.toSorted(), who.nick, who.model.mute]).toEqual([
      ['In Voice', 'Regular'],
      'Sam',
      true,
    ]);
    expect([other.roles, other.nick, other.model.mute]).toEqual([['In Voice'], null, false]);
    for (const each of [who, other]) await each.leaveVoice();
  });

  it('34. asks before a sixth warning', async () => {
    const [who, mod] = [person(), staff()];
    for (let count = 0; count < 5; count++)
      expect((await mod.say(`!caution ${who} rude`)).buttons).not.toContain('Confirm');
    const question = await mod.say(`!caution ${who} rude`);
    expect([question.text.includes('five warnings'), who.dms.length]).toEqual([true, 5]);
    await question.press('Confirm');
    expect(who.dms).toHaveLength(6);
  });

  it('35. keeps a private note', async () => {
    const who = person();
    await ask(`note ${who} may be an alt`);
    expect([await ask(`cases on:${who}`), who.dms]).toEqual([
      expect.stringContaining('an alt'),
      [],
    ]);
    expect(await cast(who, `cases on:${who}`)).not.toContain('an alt');
  });

  it('36. numbers each action, posts it, and lists it by member or moderator', async () => {
    const [who, mod] = [person(), staff()];
    await ask(`timeout ${who} 1m too loud`, mod);
    const number = `Case ${await caseOf(who)}`;
    expect(posts('cases', 'too loud')).toEqual([expect.stringContaining(number)]);
    expect(await ask(`cases by:${mod}`)).toMatch(new RegExp(`1 case.*${number}`, 's'));
  });

  it('37. amends a case, hides it, and adds one without acting; none is ever erased', async () => {
    const who = person();
    await ask(`${who} warn reason:typo tell:off`);
    const number = await caseOf(who);
    await ask(`case:${number} amend:mended`);
    expect([await ask(`cases on:${who}`), who.dms]).toEqual([
      expect.stringContaining('mended'),
      [],
    ]);
    await ask(`case:${number} pardon`);
    expect(await ask(`cases on:${who} count`)).toBe('0 cases');
  });

  it("38. makes cases of what is done in Discord's own menus", async () => {
    const mod = staff();
    await mod.byHand.ban(person(), { reason: 'banned by hand' });
    await mod.byHand.kick(person(), { reason: 'kicked by hand' });
    expect(posts('cases', 'ed by hand')).toEqual(Array(2).fill(expect.stringContaining(mod.id)));
  });

  it('39. shows the record of someone who comes back', async () => {
    const [known, clean] = [person(), stranger()];
    await ask(`kick ${known} old trouble`);
    const before = posts('alerts').length;
    for (const who of [known, clean]) await who.join();
    expect(posts('alerts').slice(before)).toEqual([expect.stringContaining('old trouble')]);
  });

  it('40. bans for a time, softbans, and bans and unbans many ids', async () => {
    const [timed, soft, ...many] = [person(), person(), stranger(), stranger()];
    const spam = soft.post('spam');
    const ids = many.map(({ id }) => id).join(' ');
    for (const spell of [`ban ${timed} 1m`, `softban ${soft}`, `ban ${ids}`]) await ask(spell);
    await advance('10s');
    expect([timed, soft, ...many].map((it) => it.banned)).toEqual([true, false, true, true]);
    await ask(`unban ${ids}`);
    await advance('1m');
    expect([timed, ...many].some((it) => it.banned)).toBe(false);
    expect([soft.present, spam.deleted]).toEqual([false, true]);
  });

  it('42. cleans messages, and searches members and bans', async () => {
    const who = person({ nick: 'Needle' });
    const [theirs, other] = [who.post('a'), person().post('b')];
    await cast(staff(), `purge 5 ${who}`);
    expect([theirs.deleted, other.deleted]).toEqual([true, false]);
    expect(await ask('members name:needl count')).toBe('1 member');
    await ask(`ban ${who} haystack`);
    expect(await ask('bans contains:haystack count')).toBe('1 ban');
  });

  it('43. sets nicknames, moves and disconnects, and sets slowmode', async () => {
    const who = person({ voice: channel('Lounge') });
    await ask(`${who} rename:Calm then move:AFK then ${channel('media')} slowmode:5s`);
    expect([who.nick, who.voice.name, channel('media').slowmode]).toEqual(['Calm', 'AFK', 5]);
    await ask(`${who} disconnect`);
    expect(who.voice).toBeNull();
  });

  it('44. shows the details of a member, server, channel, message and invite', async () => {
    const { guild } = server.kit;
    const who = person({ roles: ['Artist'], voice: channel('AFK') });
    const card = await ask(`${who}`);
    for (const fact of ['Artist', channel('AFK').id, 'Cases']) expect(card).toContain(fact);
    expect(await ask('server')).toContain(guild.owner.id);
    expect(await ask(`${guild.channel('links', { topic: 'Just links' })}`)).toContain('Just links');
    const { id } = who.post('Look at me');
    expect(
      await ask(`https://discord.com/channels/${guild.id}/${guild.general.id}/${id}`),
    ).toContain('Look at me');
    guild.foreignInvite('far', { server: 'Far Away' });
    expect(await ask('invite:far')).toContain('Far Away');
  });

  it('45. lets helpers hand out two roles and no others', async () => {
    const [helper, who] = [person({ roles: ['Helper'] }), person()];
    await person().rightClick(who, 'make-musician');
    await cast(helper, `${who} grant:Gold`);
    await helper.rightClick(who, 'make-artist');
    expect(who.roles).toEqual(['Artist']);
  });
});

describe('logs', () => {
  it("46. has joins with the account's age, and leaves", async () => {
    const who = stranger({ created: '10d' });
    await who.join();
    await who.leave();
    const made = `<t:${server.kit.clock.now() / 1000 - 10 * 86_400}`;
    expect(posts('member-log', who.name)).toEqual([expect.stringContaining(made)]);
    expect(posts('leave-log', who.name)).toEqual([expect.stringContaining('Left')]);
  });

  it('47. has each edit with both texts, and deletions with the text', async () => {
    const who = person();
    const { to } = await who.say('first');
    await who.edit(to, 'second');
    await who.edit(to, 'third');
    await who.byHand.delete(to);
    expect(posts('message-log', who.name)).toEqual(
      [/first.*second/s, /second.*third/s, /(?=.*deleted).*third/s].map((it) =>
        expect.stringMatching(it),
      ),
    );
  });

  it('48. has changes of roles, nickname and username', async () => {
    const who = person();
    const { name } = who;
    await staff().byHand.giveRole(who, 'Artist');
    await who.rename({ nick: 'Nicky' });
    await who.rename({ username: 'renamed' });
    expect(posts('member-log').slice(-3)).toEqual(
      ['Gained Artist', `${name}.*Nicky`, `${name}.*renamed`].map((it) =>
        expect.stringMatching(new RegExp(it, 's')),
      ),
    );
  });

  it('49. has channels, roles, threads, stages, emoji and stickers that are made, changed or deleted', async () => {
    const { guild, owner } = server.kit;
    await owner.byHand.createChannel('fleeting');
    await owner.byHand.editChannel(channel('fleeting'), { topic: 'New topic' });
    await owner.byHand.delete(channel('fleeting'));
    await owner.byHand.createRole('Passing');
    await owner.byHand.delete(guild.role('Passing'));
    await owner.byHand.startThread('Aside');
    for (const [type, key, name] of [
      [AuditLogEvent.StageInstanceCreate, 'topic', 'Lecture'],
      [AuditLogEvent.EmojiCreate, 'name', 'smirk'],
      [AuditLogEvent.StickerDelete, 'name', 'Wink'],
    ]) {
      const changes = [
        { key, [type === AuditLogEvent.StickerDelete ? 'old_value' : 'new_value']: name },
      ];
      guild.model.auditLog.record({
        type,
        by: owner.user,
        targetId: guild.model.world.newId(),
        changes,
      });
    }
    await server.kit.settle();
    const names = ['fleeting', 'Passing', 'Aside', 'Stage · create', 'smirk', 'Wink'];
    expect(names.map((it) => posts('server-log', it).length)).toEqual([3, 2, 1, 1, 1, 1]);
  });

  it('50. has voice joins, moves and leaves, with the channels', async () => {
    const who = person();
    await who.joinVoice(channel('Lounge'));
    await who.joinVoice(channel('AFK'));
    await who.leaveVoice();
    expect(posts('voice-log', who.name)).toEqual(
      [/(?=.*Joined voice).*Lounge/s, /(?=.*Moved).*Lounge.*AFK/s, /(?=.*Left voice).*AFK/s].map(
        (it) => expect.stringMatching(it),
      ),
    );
  });

  it('51. sends punishments, filter hits and leaves to different channels', async () => {
    const who = person();
    const linesIn = () => ['cases', 'filter-log', 'leave-log'].map((it) => posts(it).length);
    const gained = async (deed) => {
      const before = linesIn();
      await deed();
      return linesIn().map((count, at) => count - before[at]);
    };
    expect(await gained(() => cast(staff(), `warn ${who}`))).toEqual([1, 0, 0]);
    expect(await gained(() => who.say('parsnip'))).toEqual([0, 1, 0]);
    expect(await gained(() => who.leave())).toEqual([0, 0, 1]);
  });
});

describe('for members', () => {
  it('52. welcomes newcomers by DM and in a channel', async () => {
    const [who, bot] = [stranger(), stranger({ bot: true })];
    for (const each of [who, bot]) await each.join();
    expect(who.dms).toEqual([expect.stringContaining('Welcome to Practice!')]);
    expect([who, bot].map((it) => posts('welcome', it).length)).toEqual([1, 0]);
  });

  it('53. gives a role by reaction, and takes it back', async () => {
    const [who, post] = [person(), server.kit.owner.post('Roles', { in: channel('roles') })];
    await who.react(post, '🎈');
    await who.react(person().post('elsewhere'), '🎉');
    expect(who.roles).toEqual([]);
    await who.react(post, '🎉');
    expect(who.roles).toEqual(['Events']);
    await who.unreact(post, '🎉');
    expect(who.roles).toEqual([]);
  });

  it('54. lets members give themselves one role', async () => {
    const who = person({ roles: ['Member'] });
    for (const spell of ['ping-me', 'me toggle:Gold']) await cast(who, spell);
    expect(who.roles.toSorted()).toEqual(['Alerts', 'Member']);
  });

  it('55. lets anyone call up a stock answer, once in 10 s', async () => {
    const who = person();
    for (const spell of ['faq', 'faq', 'be-kind', 'here say:Mine']) await cast(who, spell);
    const count = (text) => posts('general').filter((it) => it.startsWith(text)).length;
    expect(['The answers', 'House rules', 'Mine'].map(count)).toEqual([1, 1, 0]);
    await advance('10s');
    await cast(who, 'faq');
    expect(count('The answers')).toBe(2);
  });

  it('56. lets anyone set a reminder', async () => {
    const who = person();
    await cast(who, 'remind 5m feed the cat');
    await advance('4m');
    expect(posts('general', `${who} feed the cat`)).toEqual([]);
    await advance('1m');
    expect(posts('general', `${who} feed the cat`)).toHaveLength(1);
  });

  it('57. keeps the count of each board running', async () => {
    const joke = person().post('A good joke');
    const fans = Array.from({ length: 6 }, () => person());
    const titles = [];
    for (const fan of fans) {
      await fan.react(joke, '⭐');
      titles.push(
        posts('starboard')
          .map((it) => it.split('\n')[0])
          .join(),
      );
    }
    expect(titles).toEqual(['', '', '', '', '⭐ 5', '⭐ 6']);
    for (const fan of fans.slice(3)) await fan.react(joke, '🙄');
    await fans[0].unreact(joke, '⭐');
    expect([...posts('starboard'), ...posts('groan-board')]).toEqual(
      [/^⭐ 5\n.*good joke/s, /^🙄 3\n/].map((it) => expect.stringMatching(it)),
    );
  });

  it('58. reacts to every post in one channel', async () => {
    const said = [await person().say('Cats?', { in: channel('polls') }), await person().say('Hi')];
    expect(said.map(({ to }) => to.reactions.payload().map((it) => it.emoji.name))).toEqual([
      ['👍', '👎'],
      [],
    ]);
  });

  it('59. keeps a role on those in voice', async () => {
    const who = person();
    await who.joinVoice(channel('Lounge'));
    await who.joinVoice(channel('AFK'));
    expect(who.roles).toEqual(['In Voice']);
    await who.leaveVoice();
    expect(who.roles).toEqual([]);
  });

  it('60. tells when a followed member enters voice', async () => {
    const [followed, other] = [person(), person()];
    await cast(staff(), `follow ${followed}`);
    for (const who of [followed, other]) await who.joinVoice(channel('Lounge'));
    expect(posts('alerts', ' is in ')).toEqual([
      expect.stringContaining(`${followed} is in Lounge`),
    ]);
  });

  it("61. posts, schedules and edits the bot's messages and cards", async () => {
    const { owner } = server.kit;
    const roles = channel('roles');
    await cast(owner, `later 1m ${roles} say:"At noon" title:Meeting`);
    await advance('1m');
    const replyTo = roles.messages.at(-1);
    await cast(person(), 'this edit:Never', { replyTo });
    expect(posts('roles', 'Meeting')).toEqual(['Meeting\nAt noon']);
    await cast(owner, 'this edit:"At one"', { replyTo });
    expect(posts('roles', 'Meeting')).toEqual(['Meeting\nAt one']);
  });

  it('62. makes a role pingable only for a minute', async () => {
    const events = server.kit.guild.role('Events');
    await cast(person(), 'open-events');
    expect(events.mentionable).toBe(false);
    await cast(staff(), 'open-events');
    expect(events.mentionable).toBe(true);
    await advance('1m');
    expect(events.mentionable).toBe(false);
  });
});
