import { expect, it } from 'vitest';
import { cast, open } from '../safety/open.js';

/** What the bot has posted there, with a card as its title and text. */
const postsIn = (channel) =>
  channel.messages
    .filter((it) => it.isBotSpeech)
    .map(({ content, embeds: [card] }) => (card ? `${card.title}: ${card.description}` : content));

it('deletes a post when its time is up, across a restart, and says nothing of it', async () => {
  const { guild, mod, owner, general, staff, restart, advance } = await open();
  const board = guild.channel('board');
  await owner.say(`!config bot log-channel ${staff}`);
  await mod.say('!#board say:brief for:10s then say:longer for:1h then say:lasting');
  const said = [postsIn(general), postsIn(staff)];
  await restart('11s');
  expect(postsIn(board)).toEqual(['longer', 'lasting']);
  await advance('1h');
  expect(postsIn(board)).toEqual(['lasting']);
  expect([postsIn(general), postsIn(staff)]).toEqual(said);
});

it('does not let a standing `for:` take announcements away', async () => {
  const { guild, owner, advance } = await open();
  const board = guild.channel('board');
  await owner.say('!refine for:10m');
  await owner.say('!#board say:news');
  await advance('1h');
  expect(postsIn(board)).toEqual(['news']);
});

it('keeps one note at the bottom, through a burst and a restart', async () => {
  const { guild, owner, member, settle, restart } = await open();
  const ads = guild.channel('ads');
  await owner.say(
    '!ward note on:message messages in:#ads humans within:1m last:1 count to:#staff then here say:Rules keep:rules',
  );
  await owner.say('!ward plain on:message this in:#ads react:👀 then here say:Rules keep:Rules');
  for (let at = 0; at < 6; at++) member.post(`advert ${at}`, { in: ads });
  await settle();
  await restart();
  await member.say('one more', { in: ads });
  expect(postsIn(ads)).toEqual(['Rules']);
  expect(ads.messages.at(-1).content).toBe('Rules');
});

it('finds a kept post again, edits it, and takes the edit back', async () => {
  const { guild, mod, member } = await open();
  const board = guild.channel('board');
  await mod.say('!#board say:"Be kind" title:Rules keep:rules then say:other');
  expect((await mod.say('!kept-posts kept:rules edit:"Be nice"')).text).toContain('Edited 1');
  expect(postsIn(board)).toEqual(['Rules: Be nice', 'other']);
  await mod.say('!undo');
  expect(postsIn(board)).toEqual(['Rules: Be kind', 'other']);
  const answer = await mod.say('!messages in:#board kept:rules count');
  expect(answer.text).toBe('1 message');
  for (const replyTo of [member.post('mine'), answer.messages[0]]) {
    expect((await mod.say('!this edit:forged', { replyTo })).text).toContain('not a post');
  }
  await mod.say('!kept-posts delete');
  expect((await mod.say('!kept-posts count')).text).toBe('0 messages');
});

it('updates a titled copy where it stands', async () => {
  const { guild, mod, member } = await open();
  const board = guild.channel('board');
  const replyTo = member.post('a gem');
  await mod.say('!this repost:#board title:"5 stars"', { replyTo });
  await mod.say('!#board say:later');
  await mod.say('!this repost:#board title:"6 stars"', { replyTo });
  expect(postsIn(board)).toEqual([expect.stringMatching(/^6 stars: .*a gem/s), 'later']);
});

it('signs what a plain member posts or sends through an allow', async () => {
  const { guild, owner, mod, member } = await open();
  const board = guild.channel('board');
  await owner.say(`!allow speech ${member}`);
  await member.say('!#board say:"Free nitro"');
  await mod.say('!#board say:News');
  await member.say(`!${mod} dm:hello`);
  expect(postsIn(board)).toEqual([`Free nitro\n-# From member (${member})`, 'News']);
  expect(mod.dms[0]).toContain(`From member (${member})`);
});

it('writes to at most 250 members', async () => {
  const { owner } = await open({ arrange: (guild) => guild.crowd('fan', 251) });
  expect(await cast(owner, '!members name:fan dm:hi yes')).toContain('at most 250');
});

it('ends a reply and a copy whose message has been deleted', async () => {
  const { mod, guild, member, general, advance } = await open();
  const log = guild.channel('log');
  const replyTo = member.post('rude');
  await cast(mod, '!this repost:#log for:1m then this delete then this reply:Tut for:1m', {
    replyTo,
  });
  const standing = () => [
    postsIn(log).length,
    postsIn(general).filter((it) => it === 'Tut').length,
  ];
  expect(standing()).toEqual([1, 1]);
  await advance('1m');
  expect(standing()).toEqual([0, 0]);
});
