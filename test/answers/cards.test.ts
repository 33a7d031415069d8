import { expect, it } from 'vitest';
import { servers } from '../words/servers.js';

const open = servers();

it("shows a lone member's card, with users' text as text", async () => {
  const { cast, guild } = await open();
  const call = guild.channel('call', { kind: 'voice' });
  const x = guild.member('x', { nick: '**[a](b)**', roles: ['Red'], created: '2d', joined: '1h' });
  await x.joinVoice(call);
  await cast('@x timeout for:1h');
  const { embeds, pinged } = await cast('@x');
  expect(pinged).toEqual([]);
  expect(embeds).toMatchObject([
    { title: '\\*\\*\\[a\\](b)\\*\\*', footer: { text: `ID ${x.id}` } },
  ]);
  expect(embeds[0].description).toMatch(
    /Timed out:.*Created:.*new account.*Joined:.*Roles:\*\* Red.*Voice:/s,
  );
  expect((await cast('@x @mod')).text).toMatch(/^\*\*2 members/);
});

it.each([
  ['server', /^Test\n.*\d members.*Owner/s],
  ['here', /^\\#general\n.*Access:\*\* open/s],
  ['@Red', /^Red\n\*\*Members:\*\* 1\n/],
  ['roles', /- Red · 1 member$/m],
  ['threads show', /^talk\n.*Started by/s],
  ['invites show', /^Invite abc\n.*Uses:\*\* 0/s],
  ['@gone', /not in the server/],
  ['slowmode 10', /^Set slowmode to 10 seconds in/],
])('answers !%s', async (spell, text) => {
  const { cast, guild } = await open((made) => {
    made.member('x', { roles: ['Red'] });
    made.stranger('gone');
    made.thread('talk');
    made.invite('abc');
  });
  const answer = await cast(spell, { by: guild.owner });
  expect(answer.text).toMatch(text);
  expect(answer.text).not.toMatch(/undefined|null|NaN|went wrong|cannot show/);
});

it('keeps spoilers covered, and what is age-restricted where it is', async () => {
  const { cast, guild, member } = await open();
  const replyTo = member.post('He ||dies||', { files: { 'SPOILER_end.png': 'x' } });
  const { text, embeds } = await cast('this', { replyTo });
  expect(text).toContain('He ||dies||');
  expect(embeds[0].thumbnail).toBeUndefined();
  member.post('racy', { in: guild.channel('adults', { nsfw: true }) });
  const adult = await cast('messages in:#adults show');
  expect(adult.text).toContain('age-restricted');
  expect(adult.text).not.toContain('racy');
});

it('passes over hidden channels, unless they are named and the spell says yes', async () => {
  const { cast, guild, mod } = await open();
  const staff = guild.channel('staff', { topic: 'plans', visibleTo: [mod, guild.me] });
  mod.post('secret', { in: staff });
  for (const spell of ['messages everywhere show yes', 'messages in:#staff show', '#staff'])
    expect((await cast(spell)).text).not.toMatch(/secret|plans/);
  expect((await cast('messages in:#staff show yes')).text).toContain('secret');
});

it('draws ranked bars and times, with the figures in text', async () => {
  const { cast, guild, member } = await open();
  const odd = guild.member('odd', { nick: '<a>&\u0007', roles: ['</text>&'] });
  for (const age of ['1d', '1d', '3d']) member.post('hi', { age });
  odd.post('ho', { age: '1d' });
  const ranked = await cast('messages humans older:1h chart per:author');
  expect(ranked.text).toBe('4 messages, per author\n1. member: **3**\n2. odd: **1**');
  expect(ranked.files[0].data.subarray(1, 4).toString()).toBe('PNG');
  expect((await cast('messages humans older:1h chart per:sent')).text).toMatch(
    /per day \(sent\)\n[\d-]{10}: \*\*1\*\*\n[\d-]{10}: \*\*3\*\*$/,
  );
  expect((await cast('messages humans older:1h chart per:length')).text).toMatch(/\n2: \*\*4\*\*$/);
  const roles = await cast('roles chart per:members');
  expect([roles.text, roles.files.length]).toEqual([
    expect.stringContaining('\\</text\\>&: **1**'),
    1,
  ]);
  guild.overwrite(guild.general, guild.everyone, { deny: ['AttachFiles', 'EmbedLinks'] });
  expect((await cast('messages humans older:1h chart per:author')).text).toContain(
    '1. member: **3**',
  );
});

it('sets what it skips apart from a long list of names', async () => {
  const { cast, guild } = await open();
  guild.crowd('a-long-named-raider', 9);
  expect((await cast('members timeout for:1h preview')).text).toMatch(/raider9\.\n\nWould skip/);
  guild.member('odd').post('scam');
  expect((await cast('messages contains:scam delete then them authors kick preview')).text).toMatch(
    /transcript\.\n\nWould \*\*kick/,
  );
  expect((await cast('members timeout for:1h')).text).toMatch(/more\.\n\nSkipped/);
});
