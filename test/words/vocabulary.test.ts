import { describe, expect, it } from 'vitest';
import { botTexts, listed, servers, texts } from './servers.js';

const open = servers();
const DAY = 86_400_000;

function arrangeMembers(guild) {
  const lounge = guild.channel('Lounge', { kind: 'voice' });
  guild.role('Staff', { permissions: ['ManageWebhooks'], mentionable: true });
  guild.role('Unused');
  guild.member('ann', {
    roles: ['Staff'],
    joined: '3d',
    created: '9y',
    nick: 'Åsa',
    voice: lounge,
  });
  guild.member('bob', { joined: '2d', created: '3d', avatar: false, timeout: '1h', pending: true });
  guild.member('cyd', { joined: '1d', boosting: true, displayName: 'Twin', voice: lounge });
  guild.member('dee', { joined: '1h', bot: true, displayName: 'Twin' });
  guild.member('cyd').model.editVoice({ mute: true });
  guild.member('ann').model.editVoice({ deaf: true });
}

function arrangePlaces(guild) {
  const [ann, bob] = [guild.member('ann'), guild.member('bob')];
  guild.channel('art', { category: 'Fun', slowmode: '5s', age: '200d' });
  guild.channel('staff', { visibleTo: [guild.role('Moderator'), guild.me], age: '2d' });
  guild.overwrite(guild.channel('rules', { age: '100d' }), guild.everyone, {
    deny: ['SendMessages'],
  });
  const help = guild.channel('help', { kind: 'forum', tags: ['solved', 'bug'], age: '50d' });
  guild.thread('shelved', { in: help, age: '40d', archived: true, tags: ['bug'] });
  guild.thread('crash', { in: help, by: ann, age: '9d', tags: ['solved'] });
  guild.thread('heated', { by: bob, age: '2d', locked: true });
  guild.thread('secret', { age: '1d', private: true });
  guild.invite('old', { by: ann, age: '40d', uses: 12 });
  guild.invite('new', { by: bob, age: '1h', in: guild.channel('art'), expiresIn: '1d' });
  guild.ban('ancient', 'raid', { age: '100d' });
  guild.ban('recent', 'spam', { age: '2d', by: ann });
}

function arrangeMessages(guild) {
  const [ann, bob, dee] = ['ann', 'bob', 'dee'].map((name) => guild.member(name));
  const art = guild.channel('art');
  const first = ann.post('one https://example.com', { in: art, age: '9d', pinned: true });
  bob.post(`two ${ann}`, { in: art, age: '8d', replyTo: first });
  dee.post('three', { in: art, age: '7d', embeds: [{ title: 'Ｃafé' }] });
  ann.post('four?', { in: art, age: '6d', files: { 'cat.png': '' } }).edit({ content: 'four?' });
  bob.post('five discord.gg/x', { in: art, age: '5d', files: { 'cat.mp4': '' } });
  for (const { user } of [bob, dee]) first.reactions.add('👍', user);
}

function arrange(guild) {
  arrangeMembers(guild);
  arrangePlaces(guild);
  arrangeMessages(guild);
}

/** The first word of each listed thing's name, or of each message's text. */
function picked(answer) {
  const words = listed(answer).map((line) => line.replace(/^.*<t:\d+(:\w)?>: /, ''));
  return words.map((line) => /\p{L}+/u.exec(line)[0]).join(' ');
}

const SELECTIONS = {
  'members joined:4d': {
    '': 'Åsa bob Twin Twin',
    'first:1': 'Åsa',
    'reverse last:2': 'bob Åsa',
    'except-first:1 except-last:2': 'bob',
    'sort:created last:1': 'bob',
    'atleast:4 first:1': 'Åsa',
    'atleast:5': '',
    'atmost:4 first:1': 'Åsa',
    'atmost:3': '',
    'name:ÅS': 'Åsa',
    'match:`^b\\w+$`': 'bob',
    'starts:a': 'Åsa',
    'ends:ob': 'bob',
    bots: 'Twin',
    'humans no-role': 'bob Twin',
    'role:staff': 'Åsa',
    'no-avatar or nicknamed': 'Åsa bob',
    'joined-before:@cyd joined-after:@ann': 'bob',
    'joined-before:2020-01-01': '',
    'created:4d': 'bob',
    'created-before:2020-01-01': 'Åsa',
    'not created-after:2020-01-01': 'Åsa',
    'can:manage-webhooks': 'Åsa',
    'timed-out': 'bob',
    pending: 'bob',
    'boosting voice-muted': 'Twin',
    deafened: 'Åsa',
    'in-voice': 'Åsa Twin',
    'in:Lounge': 'Åsa Twin',
    'in:#staff': '',
    left: '',
  },
  'messages in:#art': {
    'by:@ann': 'one four',
    'by:ann,dee': 'one three four',
    'by:åsa last:1': 'four',
    'last:1 by:åsa': '',
    bots: 'three',
    'humans role:Staff': 'one four',
    'contains:café': 'three',
    'starts:T': 'two three',
    'ends:?': 'four',
    'longer:20': 'one',
    'shorter:6': 'three four',
    'has:link': 'one five',
    'has:invite': 'five',
    'has:file': 'four five',
    'has:image': 'four',
    'has:video': 'five',
    'has:embed': 'three',
    'has:mention has:reply': 'two',
    'has:reaction': 'one',
    'mentions:@ann pings:1': 'two',
    'within:150h': 'four five',
    'older:190h': 'one two',
    'after:2020-01-01 first:1': 'one',
    'before:2020-01-01': '',
    pinned: 'one',
    edited: 'four',
    'reacted:👍 reactions:2': 'one',
    'reactions:3': '',
    'match:^f': 'four five',
    'first:2 authors': 'Åsa bob',
    'reactors humans': 'bob',
    mentioned: 'Åsa',
  },
  channels: {
    'category:Fun': 'art',
    text: 'general art rules staff',
    voice: 'Lounge',
    forum: 'help',
    private: 'staff',
    'idle:30d': 'rules',
    'created:3d': 'staff',
    locked: 'rules',
    slowed: 'art',
  },
  threads: {
    '': 'crash heated secret',
    'in:#help': 'crash',
    'idle:3d': 'crash',
    'older:3d': 'crash',
    archived: 'shelved',
    locked: 'heated',
    private: 'secret',
    'tag:Solved': 'crash',
    'by:@bob authors': 'bob',
  },
  roles: {
    empty: 'Unused',
    'can:manage-webhooks holders': 'Åsa',
    mentionable: 'Staff',
    'of:@ann': 'Staff',
    assignable: 'Staff Unused',
    'not managed created:1d': 'Moderator Staff Unused',
  },
  bans: {
    'by:@ann': 'recent',
    'older:3d': 'ancient',
    'within:3d': 'recent',
    'contains:RAID': 'ancient',
    'name:rec': 'recent',
  },
  invites: {
    'by:@bob': 'new',
    'older:30d': 'old',
    'within:1d in:#art': 'new',
    'uses:0': 'new',
    'uses:10+': 'old',
    'uses:1-11': '',
    'permanent inviters': 'Åsa',
  },
};

it.each(Object.entries(SELECTIONS))('selects from %s', async (type, cases) => {
  const { cast } = await open(arrange);
  for (const [selectors, expected] of Object.entries(cases)) {
    const answer = await cast(`${type} ${selectors}`);
    expect.soft(picked(answer), `${selectors}: ${answer}`).toBe(expected);
    if (expected === '') expect.soft(answer.text).toMatch(/^No \w+ matched/);
  }
});

const ann = (guild) => guild.member('ann');
const post = (guild) => guild.thread('crash');
const shelved = (guild) => guild.thread('shelved');
const art = (guild) => guild.channel('art');

/** A spell, what to look at, and what that is afterwards. */
const REVERSIBLE = [
  ['@ann timeout', (g) => ann(g).timedOut, true],
  ['members timed-out untimeout', (g) => g.member('bob').timedOut, false],
  ['rename @ann Ann the Bold', (g) => ann(g).nick, 'Ann the Bold'],
  ['@ann @Unused grant', (g) => ann(g).roles, ['Staff', 'Unused']],
  ['@ann revoke:Staff', (g) => ann(g).roles, []],
  ['@ann move:Quiet', (g) => ann(g).voice.name, 'Quiet'],
  ['@cyd voice-unmute', (g) => g.member('cyd').model.mute, false],
  ['@ann undeafen', (g) => ann(g).model.deaf, false],
  ['messages in:#art last:1 pin', (g) => art(g).pins.size, 2],
  ['messages in:#art pinned unpin', (g) => art(g).pins.size, 0],
  ['messages in:#art last:1 react:🎉', (g) => art(g).messages[4].hasReactions, true],
  ['#art slowmode:off', (g) => art(g).slowmode, 0],
  ['#staff move:Fun', (g) => g.channel('staff').parent?.name, 'Fun'],
  ['#Lounge lock', (g) => g.channel('Lounge').allows(ann(g).user, 'Connect'), false],
  ['#rules unlock', (g) => g.channel('rules').allows(ann(g).user, 'SendMessages'), true],
  ['threads name:crash archive', (g) => post(g).archived, true],
  ['threads name:crash lock', (g) => post(g).locked, true],
  ['threads name:crash slowmode:1m', (g) => post(g).slowmode, 60],
  ['threads tag:solved remove-tag:solved', (g) => post(g).tags, []],
  ['threads locked unlock', (g) => g.thread('heated').locked, false],
  ['threads archived unarchive', (g) => shelved(g).archived, false],
  ['threads archived lock', (g) => [shelved(g).locked, shelved(g).archived], [true, true]],
  ['bans name:recent unban', (g) => g.bans, ['ancient']],
  ['pause-invites for:1h', (g) => g.model.invitesDisabledUntil !== null, true],
];

it.each(REVERSIBLE)('casts and undoes %s', async (spell, look, expected) => {
  const { cast, guild } = await open((made) => {
    arrange(made);
    made.channel('Quiet', { kind: 'voice' });
  });
  const before = look(guild);
  const done = await cast(spell);
  expect(look(guild), done.text).toEqual(expected);
  expect(before).not.toEqual(expected);
  const undone = await cast('undo');
  expect(look(guild), undone.text).toEqual(before);
});

const FINAL = [
  ['kick @ann', (g) => ann(g).present, false],
  ['#art delete', (g) => [...g.model.channels.values()].some(({ name }) => name === 'art'), false],
  ['threads name:crash delete', (g) => g.channel('help').threads.length, 1],
  ['roles empty delete', (g) => [...g.model.roles.values()].at(-1).name, 'Staff'],
  ['invites uses:0 delete', (g) => g.invites.map(({ code }) => code), ['old']],
  ['say #art Hello, all', (g) => botTexts(art(g)), ['Hello, all']],
  ['messages in:#art purge', (g) => texts(art(g)), ['one https://example.com']],
  ['messages in:#art delete with-pins', (g) => texts(art(g)), []],
  ['messages in:#art clear-reactions', (g) => art(g).messages[0].reactions.names, {}],
];

it.each(FINAL)('casts %s', async (spell, look, expected) => {
  const { cast, guild } = await open(arrange);
  const { text } = await cast(spell);
  expect(look(guild), text).toEqual(expected);
});

const OPPOSITES = [
  ['messages in:#art first:1 react:👍', 'messages in:#art first:1 unreact:👍'],
  ['@ann #art silence', '@ann #art unsilence'],
  ['pause-invites', 'resume-invites'],
  ['#art lock', '#art unlock'],
];

it.each(OPPOSITES)('takes back %s with %s', async (spell, opposite) => {
  const { cast, snapshot } = await open(arrange);
  const before = snapshot();
  await cast(spell);
  expect(snapshot()).not.toEqual(before);
  await cast(opposite);
  expect(snapshot()).toEqual(before);
});

it('keeps, finds and pardons warnings', async () => {
  const { cast, advance } = await open(arrange);
  await cast('warn @ann first');
  await advance(2 * DAY);
  await cast('@ann @bob warn reason:second');
  expect(picked(await cast('members warned:2'))).toBe('Åsa');
  await cast('warnings by:me older:1d pardon');
  expect((await cast('warnings on:@ann yes')).text).toMatch(/^\*\*1 warning\b.*\n.*second$/);
});

describe('reports', () => {
  it('counts and draws bars', async () => {
    const { cast } = await open(arrange);
    expect((await cast('messages in:#art count')).text).toBe('5 messages');
    expect((await cast('messages in:#art tally per:author')).text).toMatch(
      /█{12} 2 ann\n█{12} 2 bob\n█{6} 1 dee$/,
    );
  });

  it('exports no formula as CSV, and the very text as JSON', async () => {
    const lines = ['=1+1', ' +SUM(A1)', '-2', '@cmd', 'a,"b"\nc'];
    const { cast } = await open((guild) => {
      for (const line of lines) guild.owner.post(line, { in: guild.channel('art') });
    });
    const exported = async (format) =>
      (await cast(`messages in:#art export as:${format}`)).files[0].text;
    const csv = await exported('csv');
    for (const line of lines.slice(0, 4)) expect(csv).toContain(`,'${line},`);
    expect(csv).toContain(',"a,""b""\nc",');
    expect(JSON.parse(await exported('json')).map(({ text }) => text)).toEqual(lines);
  });
});

describe('values', () => {
  it('reads a member in every form', async () => {
    const { cast, guild } = await open(arrange);
    const { id } = ann(guild);
    const [message] = art(guild).messages;
    const link = `https://discord.com/channels/${guild.id}/${art(guild).id}/${message.id}`;
    const here = { in: art(guild), replyTo: message };
    for (const form of [
      `<@${id}>`,
      `<@!${id}>`,
      id,
      'ANN',
      'A\u030Asa',
      link,
      message.id,
      'this',
    ]) {
      expect.soft(picked(await cast(`messages by:${form}`, here)), form).toBe('one four');
    }
    expect(picked(await cast('messages in:art by:me', { by: ann(guild) }))).toBe('one four');
    expect(picked(await cast('me list'))).toBe('mod');
    expect(picked(await cast('here list', here))).toBe('art');
    expect(picked(await cast(`${link} authors`))).toBe('Åsa');
    expect(picked(await cast(`messages in:art after:${link} first:1`))).toBe('two');
  });

  it('names the cause of bad input, and changes nothing', async () => {
    const { cast, guild, snapshot, member } = await open(arrange);
    const gone = guild.channel('gone');
    gone.delete();
    const before = snapshot();
    const CAUSES = {
      'members role:Stafff kick': /no role `Stafff`.*Did you mean `staff`/i,
      'messages by:twin delete': /ambiguous: (cyd|dee) \(\d+\), (cyd|dee) \(\d+\)/,
      'messages by:nobody delete': /no member `nobody`/,
      'messages by:@Staff delete': /That is a role, and I need a member/,
      [`messages in:${gone} delete`]: /no channel/,
      [`${gone} lock`]: /find nothing like/,
      [`https://discord.com/channels/${member.id}/${gone.id}/${gone.id} delete`]:
        /out of this server/,
      'messages after:this delete': /message that you reply to/,
      '@ann timeout for:29d': /at most 28 days/,
      'slowmode 7h': /at most 6 hours/,
      'ban @ann erase:8d': /at most 7 days/,
      [`@ann rename:${'a'.repeat(33)}`]: /at most 32 characters/,
      'pause-invites for:2d': /at most 24 hours/,
      'members can:fly kick': /permission/,
      'channels category:art lock': /not a category/,
      '@ann move:art': /not a voice channel/,
      'threads tag:nope archive': /solved, bug/,
      'invites uses:5-1 delete': /a number such as/,
      'invite:nothing': /unknown or has expired/,
      'members tally per:shoe': /username/,
      'messages last:1 react:nope': /an emoji/,
    };
    for (const [spell, cause] of Object.entries(CAUSES)) {
      expect.soft((await cast(spell)).text, spell).toMatch(cause);
    }
    expect(snapshot()).toEqual(before);
  });
});
