import { expect, it } from 'vitest';
import { servers } from '../words/servers.js';

const open = servers();

async function logging(events: string) {
  const server = await open();
  const { guild, mod, cast } = server;
  const log = guild.channel('mod-log', { visibleTo: [mod, guild.me, guild.member('helper')] });
  expect((await cast(`ward log on:${events} this show to:#mod-log`)).text).toMatch(/^Saved/);
  const cards = () => log.messages.flatMap(({ embeds }) => embeds);
  return { ...server, log, cards, last: () => cards().at(-1) };
}

it('logs an edit with both texts and a deletion with the last, spoilers covered', async () => {
  const { member, mod, last, cards } = await logging('delete,edit');
  const { to: message } = await member.say('He ||dies|| @everyone');
  await member.edit(message, 'He ||lives|| [a](https://b.example)');
  expect(last()).toMatchObject({ author: { name: 'Message edited' }, title: 'member' });
  expect(last().description).toMatch(
    /^\*\*Before:\*\* He \|\|dies\|\| @\u200beveryone\n\*\*After:\*\* He \|\|lives\|\| .*\n\*\*Author:/,
  );
  expect(last().description).not.toContain('https://b.example');
  await mod.byHand.delete(message);
  expect(last().author.name).toBe('Message deleted');
  expect(last().description).toMatch(/^He \|\|lives\|\|/);
  expect(last().description).not.toContain('[open]');
  expect(JSON.stringify(cards())).not.toMatch(/(?<!\|)(dies|lives)/);
});

it('says so when it does not remember a message, and fits the longest edit', async () => {
  const { member, mod, last } = await logging('delete,edit');
  const [old, older] = [member.post('a', { age: '1d' }), member.post('b', { age: '2d' })];
  await mod.byHand.delete(older);
  expect(last().description).toMatch(/^\*I do not remember.*\n\*\*Sent:/);
  await member.edit(old, 'x_'.repeat(1000));
  expect(last().description).toMatch(/^\*\*Before:\*\* \*I do not remember/);
  await member.edit(old, '_x'.repeat(1000));
  expect(last().description).toMatch(/…\n\*\*After:\*\* .*x/);
});

it('heads the card of a member with what has happened', async () => {
  const { guild, mod, cards } = await logging('join,leave,rename,roles');
  const ann = guild.stranger('ann');
  await ann.join();
  await mod.byHand.setNick(ann, '*Annie*');
  await mod.byHand.giveRole(ann, 'Red');
  await ann.leave();
  expect(cards().map(({ author }) => author.name)).toEqual([
    'Joined the server',
    'Nickname changed',
    'Gained Red',
    'Left the server',
  ]);
  expect(cards()[1].description).toContain('**Before:** ann\n**After:** \\*Annie\\*');
  expect(cards()[3].description).toMatch(/Joined:.*Roles:\*\* Red/s);
});

it('passes over what happens where some reader of the log cannot see', async () => {
  const { guild, mod, cast, cards } = await logging('edit,voice');
  const visibleTo = [mod, guild.me];
  const admins = guild.channel('admins', { visibleTo });
  const { to: secret } = await mod.say('one', { in: admins });
  await mod.edit(secret, 'two');
  await mod.joinVoice(guild.channel('Back room', { kind: 'voice', visibleTo }));
  await mod.joinVoice(guild.channel('Lounge', { kind: 'voice' }));
  expect(cards()).toEqual([]);
  await mod.leaveVoice();
  await cast('ward all on:edit this in:#admins show to:#mod-log yes');
  await mod.edit(secret, 'three');
  expect(cards().map(({ author }) => author.name)).toEqual(['Left voice', 'Message edited']);
});

it('logs as text without Embed Links', async () => {
  const { guild, member, log } = await logging('edit');
  guild.overwrite(log, guild.me, { allow: ['ViewChannel'], deny: ['EmbedLinks'] });
  await member.edit((await member.say('one')).to, 'two');
  expect(log.messages.at(-1).content).toMatch(/^Message edited\n.*Before:\*\* one\n.*two/s);
});

it("shows a ward's card", async () => {
  const { cast } = await logging('join');
  expect((await cast('wards show')).text).toMatch(
    /^log\n`this show to:` <#\d+>\n\*\*Runs:\*\* on join\n.*Last run:\*\* not yet$/s,
  );
});

it('says nothing twice on a card', async () => {
  const { guild, owner, member } = await open();
  const place = { in: guild.channel('staff', { visibleTo: [guild.me] }) };
  await member.say('hi');
  await owner.say(`!warn ${member} once`);
  const card = await owner.say(`!${member}`, place);
  expect([card.messages[0].content, card.text]).toEqual(['', expect.stringContaining('Messages')]);
  expect((await owner.say('!cases show', place)).text).toMatch(/By:(?!.*Actor)/s);
});

it('logs changes and cases, and keeps hidden channels out, deleted ones too', async () => {
  const { guild, owner, mod, member, cast, cards, settle } = await logging('change');
  const [art, admins] = [
    guild.channel('art'),
    guild.channel('admins', { visibleTo: [mod, guild.me] }),
  ];
  await settle();
  await cast('#art #admins slowmode:5s');
  await owner.byHand.ban(member, { reason: '*rude*' });
  await owner.byHand.delete(art);
  await owner.byHand.delete(admins);
  expect(cards().map(({ author, title }) => [author.name, title])).toEqual([
    ['Channel · slowmode', '\\#art'],
    ['Case 1 · ban', 'member'],
    ['Channel · delete', '\\#art'],
    ['Channel · delete', undefined],
  ]);
  expect(cards()[0].description).toContain('**Before:** 0\n**After:** 5');
  expect(cards()[1].description).toContain(`**Reason:** \\*rude\\*\n**By:** ${owner}`);
  expect(JSON.stringify(cards())).not.toContain('admins');
});

it("puts a member's record on their card, away from the public", async () => {
  const { cast, log, member } = await logging('join');
  for (const spell of ['warn @member one', 'warn @member two']) await cast(spell);
  expect((await cast('@member', { in: log })).text).toMatch(
    /Cases:\*\* 2 × warn\n\*\*Latest:\*\* case 2, warn <t:\d+:R>: two/,
  );
  expect((await cast('@member')).text).toContain('**Cases:** *not shown in public*');
  expect((await cast('me', { by: member })).text).not.toContain('Cases');
  expect((await cast('case:1', { in: log })).embeds[0].author.name).toBe('Case 1 · warn');
});
