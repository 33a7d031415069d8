import { describe, expect, it } from 'vitest';
import { cast, serverOf } from './open.js';

const server = serverOf('role-play', (guild) => {
  for (const name of ['Unverified', 'Open', 'Closed', 'No Adverts', 'Elf']) guild.role(name);
  guild.role('Newcomer', { mentionable: true });
  for (let tier = 1; tier <= 10; tier++) guild.role(`Tier ${tier}`);
  for (const name of ['ads', 'quick-ads', 'group-ads'])
    guild.channel(name, { category: 'Adverts' });
  for (const name of ['art', 'stories']) guild.channel(name, { category: 'Gallery' });
  guild.channel('Tickets', { kind: 'category', visibleTo: [guild.role('Staff'), guild.me] });
  for (const name of ['infractions', 'rules', 'status', 'gate', 'intros', 'help'])
    guild.channel(name);
  for (const name of ['rules', 'status'])
    guild.owner.post('React below', { in: guild.channel(name) });
});
const { channel, person, stranger, staff, posts, field } = server;
const advance = (span) => server.kit.advance(span);
/** Days pass while the bot is down, which spares its hourly chores and shows what a restart keeps. */
const skip = (span) => server.kit.restart(span);
const ask = (spell, by = staff()) => cast(by, spell, { in: channel('probe') });
const write = async (who, place, text, options = {}) =>
  (await who.say(text, { in: channel(place), ...options })).to;
const marksOn = (message) =>
  message.reactions
    .payload()
    .map(({ emoji }) => emoji.name)
    .sort()
    .join('');
const pinned = (name) => channel(name).messages[0];

/** The marks that an advert gets, and whether its author is pinged and has an infraction. */
async function verdictOn(place, text, options = {}, who = person()) {
  const advert = await write(who, place, text, options);
  await advance('10s');
  const record = [posts('infractions', who).length, Number(await field(who, 'infractions'))];
  expect([advert.deleted, ...record], text).toEqual(
    marksOn(advert) ? [false, 1, 1] : [false, 0, 0],
  );
  return marksOn(advert).replace('⏳', '');
}

describe('adverts', () => {
  it.each([
    ['1. an advert over 2,100 characters', 'ads', 'a'.repeat(2100), 'a', '2,100'],
    ['2. a quick advert of 105 words', 'quick-ads', 'word '.repeat(104).trim(), ' more', '105'],
    ['29. an introduction over 800 characters', 'intros', 'a'.repeat(800), 'a', '800'],
  ])('%s is deleted, and its author told why', async (_, place, longest, more, why) => {
    const [brief, wordy] = [person(), person()];
    const said = [await write(brief, place, longest), await write(wordy, place, longest + more)];
    said.push(await write(person(), 'general', longest + more));
    expect(said.map(({ deleted }) => deleted)).toEqual([false, true, false]);
    expect([brief.dms, wordy.dms]).toEqual([[], [expect.stringContaining(why)]]);
  });

  it('3. allows one in 96 hours, or 168 for groups, with 10 minutes to post it again', async () => {
    const who = person();
    const isKept = async (place) => {
      const advert = await write(who, place, `For ${place}`);
      if (advert.deleted) return false;
      await who.byHand.delete(advert);
      return true;
    };
    const freeAt = `<t:${server.kit.clock.now() / 1000 + 96 * 3600}`;
    expect([await isKept('ads'), await isKept('group-ads')]).toEqual([true, true]);
    await advance('9m');
    expect(await isKept('ads')).toBe(true);
    await advance('2m');
    expect([await isKept('ads'), await isKept('quick-ads')]).toEqual([false, true]);
    expect(who.dms).toEqual([expect.stringContaining(freeAt)]);
    await skip('95h');
    expect(await isKept('ads')).toBe(false);
    await skip('1h');
    expect([await isKept('ads'), await isKept('group-ads')]).toEqual([true, false]);
  });

  it.each([
    ['4. advert', 'ads'],
    ['30. introduction', 'intros'],
  ])('%s: a second one is deleted, also after a restart', async (_, place) => {
    const who = person();
    const first = await write(who, place, 'First');
    await skip('5d');
    const said = [first, await write(who, place, 'Second'), await write(person(), place, 'Mine')];
    expect(said.map(({ deleted }) => deleted)).toEqual([false, true, false]);
    expect(who.dms).toEqual([expect.stringContaining(place === 'ads' ? 'earlier' : 'already')]);
  });

  it('5. marks links and files where they are not allowed', async () => {
    expect(await verdictOn('ads', 'https://site.example')).toBe('🔗');
    expect(await verdictOn('ads', 'Look', { files: { 'a.png': 'a' } })).toBe('🔗');
    expect(await verdictOn('group-ads', 'https://site.example')).toBe('');
  });

  it('6. marks headings, but for one short one in a group advert', async () => {
    expect(await verdictOn('ads', 'Hello\n## Wanted')).toBe('🔠');
    expect(await verdictOn('ads', 'My #1 wish')).toBe('');
    expect(await verdictOn('group-ads', `## ${'a'.repeat(60)}\nJoin us`)).toBe('');
    expect(await verdictOn('group-ads', `# ${'a'.repeat(51)}`)).toBe('🔠');
    expect(await verdictOn('group-ads', '# One\n# Two')).toBe('🔠');
  });

  it('7. marks listed words', async () => {
    expect(await verdictOn('ads', 'No Turnips!')).toBe('🚫');
    expect(await verdictOn('ads', 'A turn up north')).toBe('');
  });

  it('8. marks the same advert in a second channel, also after a restart', async () => {
    const [copier, author] = [person(), person()];
    for (const who of [copier, author]) await write(who, 'ads', 'Seeking a dragon');
    await skip('2h');
    expect(await verdictOn('group-ads', 'Seeking a DRAGON', {}, copier)).toBe('👯');
    expect(await verdictOn('group-ads', 'Seeking a knight', {}, author)).toBe('');
  });

  it('9. makes one ping and one record of several faults', async () => {
    const who = person();
    expect(await verdictOn('ads', '# Parsnip\nhttps://site.example', {}, who)).toBe('🔗🔠🚫');
    const [, named] = /: (.*) \(/.exec(posts('infractions', who)[0]);
    expect(named.split(', ').sort()).toEqual(['🔗', '🔠', '🚫']);
    await who.edit(
      channel('ads').messages.findLast((it) => it.author === who.user),
      '# Parsnip',
    );
    await advance('10s');
    expect(await field(who, 'infractions')).toBe('1');
  });

  it('10. wants three approved reactions on a quick advert after 5 minutes', async () => {
    const authors = [];
    for (const emoji of ['🐉🚀🏰', '🐉🚀🎈', '']) {
      const who = person();
      const advert = await write(who, 'quick-ads', 'Quick');
      for (const each of emoji) await who.react(advert, each);
      if (!emoji) await who.byHand.delete(advert);
      authors.push(who);
    }
    await advance('5m');
    expect(authors.map((who) => posts('infractions', who).length)).toEqual([0, 1, 0]);
  });

  it('11. keeps reactions to the author and the staff', async () => {
    const [author, mod] = [person(), staff()];
    const [advert, chat] = [
      await write(author, 'ads', 'React'),
      await write(author, 'general', 'Hi'),
    ];
    for (const message of [advert, chat]) {
      await person().react(message, '🎈');
      for (const emoji of ['🐉', '⏳']) await author.react(message, emoji);
      await mod.react(message, '📌');
    }
    expect([advert, chat].map(marksOn)).toEqual(['🐉📌', '⏳🎈🐉📌']);
  });

  it('12. unmarks what is mended and ticks the ping, and deletes the rest after 8 hours', async () => {
    const [editor, copier, stubborn] = [person(), person(), person()];
    const original = await write(copier, 'group-ads', 'Twice');
    const adverts = [
      await write(editor, 'ads', '# Parsnip'),
      await write(copier, 'ads', 'Twice'),
      await write(stubborn, 'ads', '# Parsnip'),
    ];
    await advance('1m');
    await editor.edit(adverts[0], 'Plain');
    await stubborn.edit(adverts[2], 'Parsnip');
    await copier.byHand.delete(original);
    expect(adverts.map((it) => marksOn(it) !== '')).toEqual([false, true, true]);
    await advance('9m');
    expect(
      adverts.map(({ id }) => posts('infractions', id).map((it) => it.startsWith('✅'))),
    ).toEqual([[true], [true], [false]]);
    await skip('469m');
    expect(adverts[2].deleted).toBe(false);
    await advance('1m');
    expect(adverts.map(({ deleted }) => deleted)).toEqual([false, false, true]);
  });

  it('13. keeps one reminder at the bottom, also after a restart', async () => {
    await write(person(), 'ads', 'One');
    await skip('1m');
    await write(person(), 'ads', 'Two');
    expect([
      posts('ads', 'One advert each').length,
      posts('general', 'One advert each').length,
    ]).toEqual([1, 0]);
    expect(channel('ads').messages.at(-1).content).toContain('One advert each');
  });

  it('14. takes down the adverts of whoever stays closed for 30 minutes', async () => {
    const [closed, undecided, idle] = [person(), person(), person()];
    const adverts = [await write(closed, 'ads', 'A'), await write(undecided, 'ads', 'B')];
    for (const who of [closed, undecided, idle]) await who.react(pinned('status'), '🔴');
    expect([closed, undecided, idle].map(({ dms }) => dms.length)).toEqual([1, 1, 0]);
    await advance('29m');
    await undecided.unreact(pinned('status'), '🔴');
    expect(adverts[0].deleted).toBe(false);
    await advance('1m');
    expect(adverts.map(({ deleted }) => deleted)).toEqual([true, false]);
  });

  it('15. lets posts expire, but not pins', async () => {
    const { guild, stop, start } = server.kit;
    await stop();
    const old = (who, place, age, more?) => who.post('Old', { in: channel(place), age, ...more });
    const expired = [
      old(person(), 'ads', '61d'),
      old(person(), 'intros', '61d'),
      old(guild.me, 'infractions', '181d'),
    ];
    const kept = [
      old(person(), 'ads', '59d'),
      old(person(), 'ads', '61d', { pinned: true }),
      old(guild.me, 'infractions', '179d'),
    ];
    await start();
    await advance('1h');
    expect([expired, kept].map((some) => some.filter((it) => it.deleted).length)).toEqual([3, 0]);
  });
});

describe('infractions', () => {
  it('16. cautions at the third in 180 days, and bars adverts at each from the fourth', async () => {
    const who = person();
    const warn = async () => {
      await ask(`warn ${who}`);
      await advance('1m');
      return [posts('infractions', who).length, posts('alerts', who).length, who.roles];
    };
    await warn();
    await skip('181d');
    await warn();
    expect(await warn()).toEqual([0, 0, []]);
    expect(await warn()).toEqual([1, 0, []]);
    expect(await warn()).toEqual([1, 1, ['No Adverts']]);
    await skip('10d');
    expect(await warn()).toEqual([1, 2, ['No Adverts']]);
    await skip('13d');
    expect(who.roles).toEqual(['No Adverts']);
    await skip('1d');
    expect(who.roles).toEqual([]);
  });

  it('17. counts a ping that the staff type', async () => {
    const who = person();
    await write(person(), 'infractions', `${who} is rude`);
    await write(staff(), 'infractions', `${who} mind the rules`);
    await write(staff(), 'general', `${who} hello`);
    expect(await field(who, 'infractions')).toBe('1');
  });

  it('18 and 19. lets the staff view, set and clear them', async () => {
    const who = person();
    await ask(`warn ${who} first offence`);
    expect(await ask(`infractions-of ${who}`)).toContain('first offence');
    await ask(`set-infractions ${who} 99`);
    await cast(who, `clear-infractions ${who}`);
    expect(await field(who, 'infractions')).toBe('99');
    await ask(`clear-infractions ${who}`);
    expect(await ask(`infractions-of ${who}`)).not.toContain('first offence');
    expect(await field(who, 'infractions')).toBe('0');
  });

  it('20. mutes for an invite, except among the groups and in tickets', async () => {
    server.kit.guild.channel('a-ticket', { category: 'Tickets' });
    const muted = [];
    for (const place of ['general', 'group-ads', 'a-ticket']) {
      const who = person();
      await write(who, place, 'discord.gg/elsewhere');
      muted.push(who.timedOut);
    }
    expect(muted).toEqual([true, false, false]);
  });
});

describe('newcomers', () => {
  it('21. accepts the rules and takes a status by reaction', async () => {
    const who = stranger();
    await who.join();
    await who.react(pinned('status'), '✅');
    expect(who.roles).toEqual(['Unverified']);
    await who.react(pinned('rules'), '✅');
    await who.react(pinned('status'), '🟢');
    expect(who.roles.toSorted()).toEqual(['Newcomer', 'Open']);
    await who.unreact(pinned('status'), '🟢');
    expect(who.roles).toEqual(['Newcomer']);
  });

  it("22. clears the reactions on the rules, and puts back the bot's", async () => {
    await person().react(pinned('rules'), '🎈');
    for (const round of [1, 2]) {
      await ask('reset-rules');
      expect(pinned('rules').reactions.payload(), `round ${round}`).toMatchObject([
        { emoji: { name: '✅' }, count: 1, me: true },
      ]);
    }
  });

  it("23. pings the newcomers each day, in the place of yesterday's ping", async () => {
    await skip('1d');
    const [yesterday] = channel('gate').messages;
    await skip('1d');
    expect(yesterday.deleted).toBe(true);
    expect(channel('gate').messages.map(({ mentions }) => mentions.roles[0].name)).toEqual([
      'Newcomer',
    ]);
  });

  it('24 and 25. kicks at the gate after a day, and ends the newcomer role after a week', async () => {
    const waiting = ['25h', '22h'].map((joined) => person({ joined, roles: ['Unverified'] }));
    const newcomers = ['8d', '6d'].map((joined) => person({ joined, roles: ['Newcomer'] }));
    await advance('1h');
    expect(waiting.map(({ present }) => present)).toEqual([false, true]);
    expect(newcomers.map(({ roles }) => roles)).toEqual([[], ['Newcomer']]);
  });

  it("26. ends it when they pick any role but the gate's", async () => {
    const who = person({ joined: '1d', roles: ['Newcomer'] });
    await staff().byHand.giveRole(who, 'Open');
    expect(who.roles).toContain('Newcomer');
    await staff().byHand.giveRole(who, 'Elf');
    expect(who.roles.toSorted()).toEqual(['Elf', 'Open']);
  });

  it('27. rewrites fancy names in plain letters, and leaves other languages alone', async () => {
    const names = ['𝓢𝓪𝓶', 'ⓛⓔⓔ', 'ᴋɪᴍ', 'José', 'Łukasz', 'Саша', 'さくら'];
    const people = names.map((nick) => person({ nick }));
    for (const who of people) await write(who, 'gate', 'hi');
    expect(people.map(({ nick }) => nick.toLowerCase())).toEqual(
      ['sam', 'lee', 'kim', ...names.slice(3)].map((it) => it.toLowerCase()),
    );
  });

  it('28. writes to someone with an unreadable name, once in 6 hours', async () => {
    const [blank, fine] = [person({ nick: '★~☆' }), person({ nick: '★ 花子 ★' })];
    for (const who of [blank, blank, fine]) await write(who, 'gate', 'hi');
    await skip('5h');
    await write(blank, 'gate', 'hi');
    expect([blank.dms.length, fine.dms.length]).toEqual([1, 0]);
    await skip('1h');
    await write(blank, 'gate', 'hi');
    expect(blank.dms).toHaveLength(2);
  });

  it('31. deletes the posts and the record of whoever leaves', async () => {
    const [gone, stays] = [person(), person()];
    const said = [
      await write(gone, 'ads', 'A'),
      await write(gone, 'intros', 'B'),
      await write(gone, 'general', 'C'),
      await write(stays, 'ads', 'D'),
    ];
    await ask(`warn ${gone} ${stays}`);
    await skip('2h');
    await gone.leave();
    expect(said.map(({ deleted }) => deleted)).toEqual([true, true, false, false]);
    await gone.join();
    expect(await ask(`warnings on:${gone},${stays} count`)).toBe('1 warning');
    expect(await field(gone, 'infractions')).toBe('0');
  });

  it('32. opens a private channel for a ticket', async () => {
    const [who, other, mod] = [person(), person(), staff()];
    await cast(server.kit.owner, `${channel('help')} say:"Need the staff?" buttons:ticket`);
    await who.look(channel('help').messages.at(-1)).press('ticket');
    const ticket = [...server.kit.guild.model.channels.values()].at(-1);
    expect([ticket.name, ticket.parent.name]).toEqual([`ticket-${who.name}`, 'Tickets']);
    expect([who, mod, other].map(({ user }) => ticket.allows(user, 'ViewChannel'))).toEqual([
      true,
      true,
      false,
    ]);
  });
});

describe('taking part', () => {
  it('33. gives 5 points for an upload and 1 for a text, once in 10 s, and a bonus', async () => {
    const who = person();
    const picture = await write(who, 'art', '', { files: { 'a.png': 'a' } });
    await write(who, 'stories', 'Too soon');
    await advance('10s');
    await write(who, 'general', 'Elsewhere');
    await write(who, 'stories', 'A tale');
    await person().react(picture, '🌟');
    expect(await field(who, 'points')).toBe('6');
    await staff().react(picture, '🌟');
    expect(await field(who, 'points')).toBe('16');
  });

  it('34. keeps a member in one of ten tiers', async () => {
    const who = person();
    const tiers = [];
    for (const points of [9, 1, 15, 7000, -6975, -50]) {
      await ask(`${who} award:points points:${points}`);
      tiers.push(who.roles.join());
    }
    expect(tiers).toEqual(['', 'Tier 1', 'Tier 2', 'Tier 10', 'Tier 3', '']);
  });

  it('35. shows points and leaders to all, and lets only the staff adjust them and draw', async () => {
    const who = person();
    await ask(`${who} award:points points:999999999`);
    await cast(who, 'me award:points');
    await cast(who, 'my-points');
    expect(posts('general', who.name)).toEqual([`${who.name} has 999999999 points.`]);
    expect(await cast(person(), 'leaders')).toMatch(
      new RegExp(`999,999,999.*${who.name}|${who.name}.*999,999,999`),
    );
    expect(await ask('prize-draw')).toContain(who.name);
  });

  it('36. gives anyone a random prompt from a long list', async () => {
    const prompts = Array.from({ length: 592 }, (_, at) => `Prompt ${at}.`).join('\n');
    await cast(server.kit.owner, 'add-to prompts', { files: { 'prompts.txt': prompts } });
    for (let at = 0; at < 4; at++) await cast(person(), 'prompt', { in: channel('stories') });
    const given = posts('stories').filter((it) =>
      /^(Prompt \d+|A letter.*|The light.*|Nobody.*)\.$/.test(it),
    );
    expect([given.length, new Set(given).size > 1]).toEqual([4, true]);
  });
});
