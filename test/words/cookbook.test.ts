import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { botTexts, fill, listed, servers, texts } from './servers.js';

const HOUR = 3_600_000;
const page = readFileSync(new URL('../../docs/cookbook.md', import.meta.url), 'utf8');
const recipes = [...page.matchAll(/^\| (\d+) \| (.+?)(?: <!--.*-->)? \| `!(.+)` \|$/gm)];
const open = servers();

const cardsIn = ({ messages }) => messages.map(({ embeds }) => JSON.stringify(embeds));

function arrange(guild) {
  for (const name of ['x', 'a', 'b', 'spammer']) guild.member(name);
  for (const name of ['Member', 'Staff', 'Event Host', 'In Voice', 'Verified']) guild.role(name);
  guild.channel('Lounge', { kind: 'voice' });
}

/** Each test arranges its case, and `go` casts the spells as the page gives them. */
const JOBS = {
  async 1({ go, x, general }) {
    x.post('older', { age: '1h' });
    fill(x, 50)[9].setPinned(true);
    await go();
    expect(texts(general)).toEqual(['older', 'm10']);
  },
  async 2({ go, guild, x, general }) {
    fill(guild.member('spammer'), 21);
    x.post('mine');
    await go({ in: guild.channel('staff') });
    expect(texts(general)).toEqual(['m1', 'mine']);
  },
  async 3({ go, guild, x, general }) {
    guild.invite('ours');
    for (const text of ['discord.gg/aa', 'https://discord.com/invite/bb', 'discord.gg/ours', 'hi'])
      x.post(text);
    await go();
    expect(texts(general)).toEqual(['discord.gg/ours', 'hi']);
  },
  async 4({ go, x, general }) {
    x.post('free nitro', { age: '3h' });
    for (const text of ['FREE Nitro!', 'nitro']) x.post(text);
    await go();
    expect(texts(general)).toEqual(['free nitro', 'nitro']);
  },
  async 5({ go, x, general }) {
    await go({ replyTo: fill(x, 4)[1] });
    expect(texts(general)).toEqual(['m1', 'm2']);
  },
  async 6({ go, x, member, general }) {
    const files = { 'a.txt': 'a' };
    x.post('too old', { files, age: '1d' });
    fill(member, 198, { files });
    x.post('upload', { files });
    x.post('plain');
    await go();
    expect(texts(general).filter((text) => !/^m\d/.test(text))).toEqual(['too old', 'plain']);
    expect(texts(general)).toHaveLength(200);
  },
  async 7({ go, guild, x, general }) {
    x.post('!zzzzzz', { age: '1m' });
    guild.member('jukebox', { bot: true }).post('playing');
    x.post('hi!');
    await go();
    expect(texts(general)).toEqual(['hi!']);
  },
  async 8({ go, x, general }) {
    for (const text of ['hi', 'ho', 'HI', 'hi']) x.post(text);
    await go();
    expect(texts(general)).toEqual(['hi', 'ho']);
  },
  async 9({ go, guild, x }) {
    const links = guild.channel('links');
    for (const text of ['https://example.com', 'chat']) x.post(text, { in: links, age: '2h' });
    x.post('fresh', { in: links });
    await go();
    expect(texts(links)).toEqual(['https://example.com', 'fresh']);
  },
  async 10({ go, x, member, general }) {
    fill(x, 26);
    member.post('still here');
    await x.leave();
    await go();
    expect(texts(general)).toEqual(['m1', 'still here']);
  },
  async 11({ go, guild }) {
    const crowd = guild.crowd('new', 11, (at) => ({ joined: `${20 - at}m` }));
    const answer = await go();
    expect(listed(answer)).toEqual(crowd.slice(1).map(({ name }) => name));
    expect(answer.text.match(/created <t:\d+/g)).toHaveLength(10);
  },
  async 12({ go, guild }) {
    guild.member('blank', { joined: '5m', avatar: false });
    guild.member('pictured', { joined: '5m' });
    guild.member('ranked', { joined: '5m', avatar: false, roles: ['Member'] });
    guild.member('early', { joined: '11m', avatar: false });
    expect(listed(await go())).toEqual(['blank']);
  },
  async 13({ go, guild, clock, requests }) {
    await go();
    for (const name of ['a', 'b']) expect(guild.member(name).timeoutUntil).toBe(clock.now() + HOUR);
    expect(requests.find(({ method }) => method === 'PATCH').reason).toContain('spam');
  },
  async 14({ go, guild, x, general, advance }) {
    const debate = guild.channel('debate');
    await go();
    expect([debate, general].map((it) => it.allows(x.user, 'SendMessages'))).toEqual([false, true]);
    await advance('30m');
    expect(debate.overwrites).toEqual({});
  },
  async 15({ go, cast }) {
    await go();
    expect((await cast('warnings on:@x')).text).toMatch(/1 warning[\s\S]*advertising/);
  },
  async 16({ go, guild, x }) {
    guild.member('x', { nick: 'Rude' });
    await go();
    expect(x.nick).toBeNull();
  },
  async 17({ go, guild, x, member }) {
    guild.member('x', { roles: ['Unverified'] });
    await go();
    expect([x.present, member.present]).toEqual([false, true]);
  },
  async 18({ go, guild, x }) {
    x.post('long ago', { age: '61d' });
    guild.member('a').post('lately', { age: '59d', in: guild.channel('art') });
    guild.member('b', { joined: '1d' });
    expect(listed(await go()).sort()).toEqual(['member', 'owner', 'spammer', 'x']);
  },
  async 19({ go, guild }) {
    const [quiet, lively] = guild.crowd('pruned', 2);
    lively.post('hi', { age: '29d' });
    await go();
    expect([quiet.dms, lively.dms]).toEqual([[expect.stringContaining('discord.gg/abc123')], []]);
  },
  async 20({ go, guild, x }) {
    const jukebox = guild.member('jukebox', { bot: true });
    await go();
    expect([x.roles, jukebox.roles]).toEqual([['Member'], []]);
  },
  async 21({ go, x, advance }) {
    await go();
    await advance('71h');
    expect(x.roles).toEqual(['Event Host']);
    await advance('1h');
    expect(x.roles).toEqual([]);
  },
  async 22({ go, guild, x }) {
    guild.member('x', { roles: ['Member', 'Verified'] });
    guild.member('a', { roles: ['Member'] }).post('hi', { age: '1d' });
    expect((await go()).text).toContain('5 members');
    expect([x.roles, guild.member('a').roles]).toEqual([[], ['Member']]);
  },
  async 23({ go, guild }) {
    guild.role('Crier', { permissions: ['MentionEveryone'] });
    guild.role('Admin', { permissions: ['Administrator'] });
    expect(listed(await go())).toEqual([guild.botRole.name, 'Crier', 'Admin']);
  },
  async 24({ go, guild, general, x, advance }) {
    const memes = guild.channel('memes');
    guild.overwrite(memes, guild.everyone, { allow: ['SendMessages'], deny: ['AttachFiles'] });
    const before = [general.overwrites, memes.overwrites];
    await go();
    expect([general, memes].some((it) => it.allows(x.user, 'SendMessages'))).toBe(false);
    await advance('30m');
    expect([general.overwrites, memes.overwrites]).toEqual(before);
  },
  async 25({ go, guild, x }) {
    const memes = guild.channel('memes');
    guild.overwrite(memes, guild.everyone, { deny: ['SendMessages', 'AddReactions'] });
    await go();
    expect(memes.allows(x.user, 'SendMessages')).toBe(true);
    expect(memes.allows(x.user, 'AddReactions')).toBe(false);
  },
  async 26({ go, general }) {
    await go();
    expect(general.slowmode).toBe(30);
  },
  async 27({ go, guild, x }) {
    fill(x, 1001, { in: guild.channel('old-project') });
    const saved = (await go()).files[0].text.match(/\tm\d+\t/g);
    expect([saved.length, saved[0], saved.at(-1)]).toEqual([1000, '\tm2\t', '\tm1001\t']);
  },
  async 28({ go, guild, x, general }) {
    const archive = guild.channel('Archive', { kind: 'category' });
    x.post('bye', { in: guild.channel('dusty'), age: '61d' });
    await go();
    expect([guild.channel('dusty').parent?.id, general.parent]).toEqual([archive.id, null]);
  },
  async 29({ go, guild }) {
    const forum = guild.channel('help', { kind: 'forum', tags: ['solved'] });
    const post = guild.thread('crash', { in: forum });
    await go({ in: post });
    expect([post.tags, post.archived]).toEqual([['solved'], true]);
  },
  async 30({ go, guild, advance }) {
    const post = guild.thread('crash', { in: guild.channel('help', { kind: 'forum' }), age: '8d' });
    await go();
    await advance('1d');
    expect([post.archived, post.locked]).toEqual([true, false]);
    await advance('8d');
    expect([post.archived, post.locked]).toEqual([true, true]);
    expect(botTexts(post)).toEqual(['Closed after a quiet week.']);
  },
  async 31({ go, guild }) {
    const threads = [guild.thread('quiet', { age: '4d' }), guild.thread('new', { age: '2d' })];
    await go();
    expect(threads.map(botTexts)).toEqual([['Do you still need help?'], []]);
  },
  async 32({ go, guild, x, general }) {
    const suggestions = guild.channel('suggestions');
    await go();
    await x.say('More cats', { in: suggestions });
    await x.say('Elsewhere');
    expect([...suggestions.threads, ...general.threads].map(({ name }) => name)).toEqual([
      'More cats',
    ]);
  },
  async 33({ go, guild, x }) {
    await x.joinVoice(guild.channel('Lounge'));
    await go();
    expect(x.voice).toBeNull();
  },
  async 34({ go, guild, x }) {
    await x.joinVoice(guild.channel('Lounge'));
    await go();
    expect([x.model.mute, x.model.deaf]).toEqual([true, true]);
  },
  async 35({ go, guild }) {
    guild.member('a', { roles: ['Staff'], voice: guild.channel('Lounge') });
    guild.member('b', { roles: ['Staff'] });
    guild.member('x', { voice: guild.channel('Lounge') });
    expect(listed(await go())).toEqual(['a']);
  },
  async 36({ go, guild, x }) {
    await go();
    await x.joinVoice(guild.channel('Lounge'));
    expect(x.roles).toEqual(['In Voice']);
    await x.leaveVoice();
    expect(x.roles).toEqual([]);
  },
  async 37({ go, guild }) {
    guild.member('fresh', { joined: '5m', created: '1h' });
    guild.member('honest', { joined: '5m' });
    guild.member('earlier', { joined: '20m', created: '1h' });
    await go();
    expect(guild.bans).toEqual(['fresh']);
  },
  async 38({ go, guild }) {
    for (const [at, name] of ['first', 'between', 'last', 'later'].entries()) {
      guild.member(name, { joined: `${9 - at}m` });
    }
    await go();
    expect(guild.bans).toEqual(['between']);
  },
  async 39({ spell, cast, guild, x, general }) {
    const strangers = Array.from({ length: 39 }, (_, at) => guild.stranger(`stranger${at}`));
    x.post('kept', { age: '2d' });
    x.post('erased', { age: '1h' });
    await cast(spell.replace(/\d{18} \d{18}/, [x, ...strangers].map(({ id }) => id).join(' ')));
    expect([guild.bans.length, texts(general)]).toEqual([40, ['kept']]);
  },
  async 40({ go, x, advance }) {
    await go();
    await advance('167h');
    expect(x.banned).toBe(true);
    await advance('1h');
    expect(x.banned).toBe(false);
  },
  async 41({ go, addGuild }) {
    addGuild('Elsewhere', (other) => other.invite('abc123', { in: other.channel('door') }));
    expect((await go()).text).toContain('Elsewhere, #door');
  },
  async 42({ go, guild, clock }) {
    await go();
    for (let at = 0; at < 9; at++) await guild.stranger(`visitor${at}`).join();
    expect(guild.model.invitesDisabledUntil).toBeNull();
    await guild.stranger('tenth').join();
    expect(guild.model.invitesDisabledUntil).toBe(clock.now() + 24 * HOUR - 60_000);
  },
  async 43({ go, guild }) {
    const wanted = guild.member('a', { roles: ['Subscriber'] });
    guild.member('b', { roles: ['Subscriber', 'Verified'] });
    const [{ name, text }] = (await go()).files;
    expect(name).toBe('members.csv');
    expect(text.trim().split('\n').slice(1)).toEqual([expect.stringContaining(wanted.id)]);
  },
  async 44({ go, cast, owner }) {
    await cast('warn @x', { by: owner });
    for (const spell of ['warn @x', 'warn @a', 'timeout @x 1h', 'ban @x']) await cast(spell);
    expect(listed(await go())).toHaveLength(2);
  },
  async 45({ go, cast, guild, advance }) {
    await cast('timeout @spammer 20d');
    await advance('8d');
    await cast('timeout @x 20d');
    expect(listed(await go())).toEqual([expect.stringContaining(guild.member('spammer').id)]);
  },
  async 46({ go, guild, x }) {
    const [unused, loved] = [guild.emoji('unused'), guild.emoji('loved')];
    await x.react(x.post(`<:loved:${loved.id}>`), loved);
    expect(listed(await go())).toEqual([`<:loved:${loved.id}> 2`, `<:unused:${unused.id}> 0`]);
  },
  async 47({ go, cast, x, member }) {
    x.post('rude');
    member.post('innocent');
    await cast('purge 2');
    const { text } = await go();
    expect([text.includes('rude'), text.includes('innocent')]).toEqual([true, false]);
  },
  async 48({ go, guild, advance }) {
    const giveaways = guild.channel('giveaways');
    await go();
    for (const { user } of guild.crowd('fan', 4)) giveaways.messages[0].reactions.add('🎉', user);
    await advance('35h');
    expect(botTexts(giveaways)).toHaveLength(1);
    await advance('1h');
    expect(new Set(botTexts(giveaways)[1].match(/fan\d/g)).size).toBe(2);
  },
  async 49({ go, guild, x }) {
    const post = guild.me.post('Giveaway!', { in: guild.channel('giveaways') });
    for (const { user } of [guild.me, ...guild.crowd('fan', 2)]) post.reactions.add('🎉', user);
    post.reactions.add('👎', x.user);
    expect(listed(await go()).sort()).toEqual(['fan1', 'fan2']);
  },
  async 50({ go, guild }) {
    guild.crowd('fan', 5, { roles: ['Supporter'] });
    const picked = listed(await go());
    expect(picked).toEqual(Array(3).fill(expect.stringMatching(/^fan/)));
    expect(new Set(picked).size).toBe(3);
  },
  async 51({ go, guild, advance }) {
    const announcements = guild.channel('announcements');
    await go();
    await advance('12w');
    const times = announcements.messages.map(({ createdAt }) => new Date(createdAt).toUTCString());
    expect(times).toEqual(Array(10).fill(expect.stringMatching(/^Fri.* 17:00/)));
  },
  async 52({ go, guild, x, advance }) {
    const kept = [guild.member('a', { roles: ['Member'] }), guild.member('b', { joined: '1h' })];
    await go();
    await advance('1d');
    expect([x, ...kept].map(({ present }) => present)).toEqual([false, true, true]);
  },
  async 53({ go, guild, general, advance }) {
    const helpers = guild.role('Helpers', { mentionable: true });
    guild.thread('crash');
    await go();
    await advance('1d');
    const { content, mentions } = general.messages.at(-1);
    expect(content).toContain('crash');
    expect(mentions.roles.map(({ id }) => id)).toEqual([helpers.id]);
  },
  async 54({ go, guild, advance }) {
    const [newcomer, screened] = [guild.stranger('newcomer'), guild.stranger('screened')];
    await go();
    await newcomer.join();
    await screened.join({ pending: true });
    await advance('9m');
    expect(newcomer.roles).toEqual([]);
    await advance('1m');
    expect([newcomer.roles, screened.roles]).toEqual([['Member'], []]);
    await screened.passScreening();
    await advance('10m');
    expect(screened.roles).toEqual(['Member']);
  },
  async 55({ go, cast, guild, x, general }) {
    await go();
    await guild.member('a', { roles: ['Staff'] }).say('discord.gg/ours');
    await x.say('discord.gg/theirs');
    expect(texts(general)).toEqual(['discord.gg/ours']);
    expect(listed(await cast('members warned'))).toEqual(['x']);
  },
  async 56({ go, x, general, clock }) {
    await go();
    for (let at = 0; at < 4; at++) await x.say('flood');
    expect(x.timedOut).toBe(false);
    await x.say('flood');
    expect([texts(general), x.timeoutUntil]).toEqual([[], clock.now() + HOUR / 6]);
  },
  async 57({ go, cast, x, clock }) {
    await go();
    for (const until of [null, null, clock.now() + HOUR]) {
      await cast('warn @x');
      expect(x.timeoutUntil).toBe(until);
    }
  },
  async 58({ go, guild, x }) {
    const starboard = guild.channel('starboard');
    await go();
    const joke = x.post('A good joke');
    const titles = [];
    for (const fan of guild.crowd('fan', 6)) {
      await fan.react(joke, '⭐');
      titles.push(starboard.messages.map(({ embeds }) => embeds[0].title).join());
    }
    expect(titles).toEqual(['', '', '', '', '⭐ 5', '⭐ 6']);
  },
  async 59({ go, cast }) {
    for (const spell of ['warn @x one', 'timeout @x 1h two', 'warn @a other']) await cast(spell);
    expect(listed(await go())).toHaveLength(2);
  },
  async 60({ go, cast, x }) {
    const { dms } = x;
    await go();
    expect((await cast('cases on:@x')).text).toContain('alt of Sam');
    expect(x.dms).toEqual(dms);
  },
  async 61({ spell, cast, x }) {
    for (const each of ['warn @a typo', 'ban @x']) await cast(each);
    for (const each of spell.replace(112, 1).replace(113, 2).split('` `!')) await cast(each);
    expect((await cast('cases')).text).toMatch(/1 case.*spam links/s);
    expect(x.banned).toBe(true);
  },
  async 62({ go, mod, x }) {
    await mod.byHand.kick(x, { reason: 'by hand' });
    expect((await go()).text).toMatch(/kick.*by hand/);
  },
  async 63({ go, cast, guild }) {
    const rude = guild.member('rude63');
    await go();
    await cast(`kick ${rude} shouting`);
    expect(rude.dms).toEqual([expect.stringMatching(/shouting.*example\.com\/appeal/s)]);
  },
  async 64({ go, cast, x }) {
    await go();
    const states = [];
    for (let at = 0; at < 5; at++) {
      await cast('warn @x');
      states.push(x.banned ? 'banned' : x.timedOut);
    }
    expect(states).toEqual([false, false, true, true, 'banned']);
  },
  async 65({ go, cast, guild, x, general }) {
    await go();
    await cast(`add-to banned ${Array.from({ length: 297 }, (_, at) => `weed${at}x`).join(', ')}`);
    for (const text of ['par**snip**', 'Turnips!', 'weed296x', 'parsnipped']) await x.say(text);
    await x.edit((await x.say('hi')).to, 'boiled  cabbage');
    await guild.member('a', { roles: ['Staff'] }).say('parsnip');
    await cast('entries of:banned name:turnip* delete');
    await x.say('turnip');
    expect(texts(general)).toEqual(['parsnipped', 'parsnip', 'turnip']);
  },
  async 66({ go, cast, guild, x, general }) {
    await go();
    await cast(`add-to partners ${guild.foreignInvite('pals', { server: 'Pals' })}`);
    guild.foreignInvite('rivals');
    const fine = ['https://m.youtube.com/a', 'https://discord.gg/pals', 'main.py'];
    const bad = [
      'https://youtube.com.evil.example',
      '[youtube.com](https://evil.example)',
      'https://github.com https://evil.example',
      'discord.gg/pals discord.gg/rivals',
    ];
    for (const text of [...fine, ...bad]) await x.say(text);
    expect(texts(general)).toEqual(fine);
  },
  async 67({ go, x, general, advance }) {
    await go();
    await x.say('fine', { files: { 'a.PNG': 'a', 'b.jpeg': 'b' } });
    await x.say('sly', { files: { 'a.png': 'a', 'b.png.exe': 'b' } });
    const notices = () => botTexts(general).filter((it) => it.startsWith(`${x} Only PNG`)).length;
    expect([texts(general), notices()]).toEqual([['fine'], 1]);
    await advance('10s');
    expect(notices()).toBe(0);
  },
  async 68({ go, guild, x, member, advance }) {
    const pings = guild.crowd('pinged', 9).join(' ');
    await go();
    for (const who of [x, member]) await who.say(pings, { in: guild.channel('art') });
    await advance('29s');
    await x.say(`${member}`);
    await advance('2s');
    await member.say(`${x}`);
    expect([x.timedOut, member.timedOut]).toEqual([true, false]);
  },
  async 69({ go, guild, clock, restart }) {
    const [adverts, seller] = [guild.channel('adverts'), guild.member('seller')];
    const freeAt = `<t:${Math.floor(clock.now() / 1000) + 86_400}`;
    await go();
    for (const [text, downFor] of [['first', '23h'], ['early', '61m'], ['next']]) {
      await seller.say(text, { in: adverts });
      if (downFor) await restart(downFor);
    }
    expect([texts(adverts), seller.dms]).toEqual([
      ['first', 'next'],
      [expect.stringContaining(freeAt)],
    ]);
  },
  async 70({ go, x, general }) {
    await go();
    for (const spell of ['!faq', '!faq', '!say Mine']) await x.say(spell);
    expect(botTexts(general).filter((it) => /^(Please read|Mine)/.test(it))).toHaveLength(1);
  },
  async 71({ go, guild, x }) {
    for (const name of ['Red', 'Blue', 'Events']) guild.role(name);
    const roles = guild.channel('roles');
    await go();
    for (const label of ['Red', 'Events', 'Blue']) await x.look(roles.messages[0]).press(label);
    expect(x.roles.toSorted()).toEqual(['Blue', 'Events']);
  },
  async 72({ go, guild, owner, x }) {
    guild.role('Artist');
    const post = owner.post('Roles', { in: guild.channel('roles') });
    await go();
    await x.react(post, '🎈');
    await x.react(owner.post('A picture'), '🎨');
    expect(x.roles).toEqual([]);
    await x.react(post, '🎨');
    expect(x.roles).toEqual(['Artist']);
    await x.unreact(post, '🎨');
    expect(x.roles).toEqual([]);
  },
  async 73({ go, guild, x, member }) {
    const staff = guild.channel('staff');
    await go();
    await (await member.rightClick(x.post('Rude'), 'report')).submit({ why: 'unkind' });
    expect(botTexts(staff).join()).toMatch(/Rude.*unkind.*member/s);
  },
  async 74({ go, guild, x }) {
    const [help, log] = [guild.channel('help'), guild.channel('ticket-log')];
    guild.role('Staff', { mentionable: true });
    await go();
    await (await x.look(help.messages[0]).press('Ticket')).submit({ topic: 'Lost' });
    const [ticket] = help.threads;
    await x.look(ticket.messages.at(-1)).press('Close');
    expect([ticket.name, ticket.locked]).toEqual(['ticket x', true]);
    expect(String(log.messages[0].files[0].data)).toContain('Lost');
  },
  async 75({ go, guild, general }) {
    const greeted = guild.stranger('greeted');
    const greetings = () => botTexts(general).filter((it) => it === `${greeted} Welcome to Test!`);
    await go();
    await greeted.join({ pending: true });
    expect(greetings()).toEqual([]);
    await greeted.passScreening();
    await greeted.leave();
    await greeted.join();
    expect(greetings()).toHaveLength(1);
  },
  async 76({ go, guild, x, general }) {
    const [rules, young] = [guild.channel('rules'), guild.member('young', { created: '1h' })];
    await go();
    for (const who of [x, young]) await who.look(rules.messages[0]).press('Accept');
    expect([x.roles, young.roles]).toEqual([['Member'], []]);
    expect(botTexts(general).at(-1)).toBe(`Welcome, x! We are ${guild.members.length} now.`);
  },
  async 77({ go, guild, x }) {
    const [log, staff] = [guild.channel('message-log'), guild.channel('staff')];
    await go();
    for (const place of [guild.general, staff]) {
      const { to } = await x.say('before', { in: place });
      await x.edit(to, 'after');
      await x.byHand.delete(to);
    }
    expect(cardsIn(log)).toEqual([
      expect.stringMatching(/before.*after/),
      expect.stringMatching(/^(?=.*"x")(?=.*deleted).*after/),
    ]);
  },
  async 78({ go, guild, mod, x }) {
    const logs = [guild.channel('member-log'), guild.channel('server-log')];
    await go();
    await mod.byHand.setNick(x, 'Nicky');
    await mod.byHand.editChannel(guild.general, { topic: 'Fresh' });
    expect(logs.map(cardsIn)).toEqual(
      ['Nicky', 'Fresh'].map((it) => [expect.stringMatching(`^(?=.*${mod.id}).*${it}`)]),
    );
  },
  async 79({ go, guild, x, advance }) {
    guild.role('Muted');
    await go();
    await x.leave();
    await advance('23h');
    await x.join();
    expect(x.roles).toEqual(['Muted']);
    await advance('1h');
    expect(x.roles).toEqual([]);
  },
  async 80({ go, guild, owner, mod }) {
    const other = guild.member('other', { roles: ['Moderator'] });
    const dms = owner.dms.length;
    await go({ by: owner });
    for (const name of ['c1', 'c2']) await mod.byHand.delete(guild.channel(name));
    expect(mod.roles).toEqual(['Moderator']);
    await mod.byHand.delete(guild.channel('c3'));
    for (const victim of guild.crowd('victim', 5)) await other.byHand.ban(victim);
    expect([mod.roles, other.roles, owner.dms.length - dms]).toEqual([[], [], 2]);
  },
  async 81({ spell, cast, guild, x, settle, advance }) {
    const [chart, schedule, top] = spell.split('` `!');
    const lapsed = guild.member('a', { roles: ['Regular'] });
    await settle();
    for (let at = 0; at < 200; at++) x.post('chat');
    await settle();
    expect((await cast(chart)).text).toMatch(/x.*200|200.*x/);
    expect(listed(await cast(top))[0]).toBe('x');
    await cast(schedule);
    await advance('1d');
    expect([x.roles, lapsed.roles]).toEqual([['Regular'], []]);
  },
};

it('has a test for each spell of the cookbook', () => {
  expect(recipes.map(([, number]) => number)).toEqual(Object.keys(JOBS));
});

for (const [, number, job, spell] of recipes) {
  it(`${number}. ${job}`, async () => {
    const server = await open(arrange);
    async function go(where) {
      const answers = [];
      for (const each of spell.split('` `!')) answers.push(await server.cast(each, where));
      return answers.at(-1);
    }
    await JOBS[number]({ ...server, spell, go, x: server.guild.member('x') });
  });
}
