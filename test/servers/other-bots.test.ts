import { readFileSync } from 'node:fs';
import { PermissionFlagsBits } from 'discord.js';
import { expect, it } from 'vitest';
import { botTexts, servers } from '../words/servers.js';

const open = servers();

/** A server with these wards, in which `x` is the one who misbehaves. */
async function guarded(...wards: string[]) {
  const server = await open((guild) => {
    for (const name of ['x', 'y']) guild.member(name);
    for (const name of ['log', 'art']) guild.channel(name);
    guild.role('Muted');
    guild.botRole.edit({
      permissions: guild.botRole.permissions | PermissionFlagsBits.ManageWebhooks,
    });
    guild.channel('Lounge', { kind: 'voice' });
  });
  const { guild, owner, cast } = server;
  await cast('config bot log-channel #log', { by: owner });
  for (const [at, ward] of wards.entries())
    expect((await cast(`ward w${at} ${ward}`, { by: owner })).text).toMatch(/^Saved/);
  return { ...server, x: guild.member('x'), y: guild.member('y') };
}

it.each([
  ['shouting', 'this where:caps>70 where:length>10', 'HELLO THERE ALL', 'OK'],
  ['a held key', 'this where:repeats>=10', 'noooooooooo', 'https://a.example/0000000000'],
  ['one word again and again', 'this where:repeats>=4', 'go go GO go', 'go on, go on, go on, go'],
  ['scrawl', 'this match:`\\pM{4}`', 'h\u0351\u0352\u0353\u0354\u0355i', 'Tiếng Việt हिन्दी'],
  ['a try at pinging everyone', 'this contains:"@everyone","@here"', '@here look', 'everyone here'],
  ['spoilers', 'this match:`\\|\\|.+\\|\\|`', '||boo||', 'a || b'],
  ['a shortener', 'this links domain:bit.ly', '[docs](https://bit.ly/x)', 'https://rabbit.ly/x'],
])('filters %s', async (_, filter, bad, innocent) => {
  const { x, mod } = await guarded(`on:message,edit ${filter} not can:manage-messages delete`);
  const said = [await x.say(bad), await x.say(innocent), await mod.say(bad)];
  expect(said.map(({ to }) => to.deleted)).toEqual([true, false, false]);
});

it('spares whoever may manage messages in that channel alone', async () => {
  const { guild, x } = await guarded('on:message this has:link not can:manage-messages delete');
  const art = guild.channel('art');
  guild.overwrite(art, x, { allow: ['ManageMessages'] });
  const said = [await x.say('https://a.example', { in: art }), await x.say('https://a.example')];
  expect(said.map(({ to }) => to.deleted)).toEqual([false, true]);
});

it('keeps links from those who joined today', async () => {
  const { guild, x } = await guarded(
    'on:message if this has:link authors joined:1d then this delete',
  );
  const fresh = guild.member('fresh', { joined: '1h' });
  const said = [
    await fresh.say('https://a.example'),
    await fresh.say('hi'),
    await x.say('https://a.example'),
  ];
  expect(said.map(({ to }) => to.deleted)).toEqual([true, false, false]);
});

it('answers a question with a reply, which a deny of `say` covers too', async () => {
  const { x, general, cast, owner, advance } = await guarded(
    'on:message this word:"how do i join" reply:"See the rules, {this.name}." for:1m',
  );
  await x.say('how do you do');
  const answer = await x.say('How do I join?');
  const reply = general.messages.at(-1);
  expect([reply.content, reply.replyTo, answer.pinged]).toEqual([
    'See the rules, x.',
    answer.to,
    [],
  ]);
  await advance('1m');
  expect(reply.deleted).toBe(true);
  await cast('deny say @Moderator', { by: owner });
  await cast('this reply:Mine', { replyTo: answer.to });
  expect(botTexts(general)).not.toContain('Mine');
});

it('tells of a ghost ping', async () => {
  const { x, y, general } = await guarded(
    'on:delete if this has:mention within:1m then say:"{this.name} wrote: {this.text}"',
  );
  for (const text of ['typo', `hi ${y}`]) await x.byHand.delete((await x.say(text)).to);
  expect(botTexts(general).filter((it) => it.includes('wrote'))).toEqual(['x wrote: hi @y']);
});

it('slows a busy channel for a time', async () => {
  const { x, general, advance } = await guarded(
    'on:message if messages within:10s atleast:9 then here slowmode:10s for:5m',
  );
  await advance('1m');
  const slowmodes = [];
  for (let at = 0; at < 10; at++) slowmodes.push(await x.say('hi').then(() => general.slowmode));
  await advance('5m');
  expect([...slowmodes.slice(7), general.slowmode]).toEqual([0, 10, 10, 0]);
});

it('times out all who post the same text, and nobody else', async () => {
  const { guild, x } = await guarded(
    'on:message messages within:30s same:text distinct:author atleast:3 authors timeout for:1h',
  );
  const raiders = guild.crowd('raider', 3);
  await x.say('hello');
  for (const who of raiders) await who.say('Raid!');
  expect([x, ...raiders].map((it) => it.timedOut)).toEqual([false, true, true, true]);
});

it('limits any event with a counter, such as hopping in voice', async () => {
  const { guild, x, advance } = await guarded(
    'on:voice this award:hops for:10s quiet',
    'on:award of:hops this where:hops>=3 timeout for:1m',
  );
  await x.joinVoice(guild.channel('Lounge'));
  await advance('11s');
  await x.leaveVoice();
  await x.joinVoice(guild.channel('Lounge'));
  expect(x.timedOut).toBe(false);
  await x.leaveVoice();
  expect(x.timedOut).toBe(true);
});

it("counts what Discord's AutoMod blocks", async () => {
  const { guild, x, cast } = await guarded('on:change this did:block offenders award:strikes');
  await x.tripAutoMod('rude', { in: guild.channel('log') });
  expect((await cast('members where:strikes=1 count')).text).toBe('1 member');
});

it('takes back a dangerous role, and disarms whoever makes one', async () => {
  const { guild, owner, mod, x } = await guarded(
    'on:roles this roles can:administrator revoke',
    'on:change if this where:field=permissions where:after~Administrator then actor strip',
  );
  guild.role('Admin', { permissions: ['Administrator'] });
  for (const role of ['Muted', 'Admin']) await owner.byHand.giveRole(x, role);
  await mod.byHand.editRole(guild.role('Muted'), { permissions: ['AddReactions'] });
  expect([x.roles, mod.roles]).toEqual([['Muted'], ['Moderator']]);
  await mod.byHand.editRole(guild.role('Muted'), { permissions: ['Administrator'] });
  expect(mod.roles).toEqual([]);
});

it("deletes a webhook that anyone but the owner makes, and never shows one's address", async () => {
  const { guild, owner, mod, member, cast } = await guarded(
    'on:change if this did:create where:kind=webhooks not by:@owner then webhooks by:actor created:1m delete',
  );
  await owner.byHand.createWebhook('News');
  await mod.byHand.createWebhook('Sly');
  expect([...guild.model.webhooks.values()].map(({ name }) => name)).toEqual(['News']);
  const [{ text }] = (await cast('webhooks in:#general export as:json', { by: owner })).files;
  expect(Object.keys(JSON.parse(text)[0])).toEqual(['name', 'id', 'channel', 'maker', 'created']);
  expect((await cast('webhooks', { by: member })).text).toContain('Manage Webhooks');
});

it('makes a voice channel for whoever enters one', async () => {
  const { guild, x } = await guarded(
    'on:voice if this in:Lounge then channels voice create:"Room of {this.name}" then this move:it',
  );
  await x.joinVoice(guild.channel('Lounge'));
  expect(x.voice.name).toBe('Room of x');
});

it('saves every ward that the pages on moving, conditions and posts show', async () => {
  const { guild, owner, cast } = await guarded();
  for (const name of ['Staff', 'Member', 'Artist', 'Regular', 'Talking', 'Helper'])
    guild.role(name);
  for (const name of ['mod-log', 'roles', 'adverts', 'commands']) guild.channel(name);
  for (const spell of ['add-to banned parsnip', '@x award:strikes']) await cast(spell);
  const pages = ['moving', 'conditions', 'posts'].map((name) =>
    readFileSync(new URL(`../../docs/${name}.md`, import.meta.url), 'utf8'),
  );
  const wards = pages.join('\n').match(/(?<=!)ward [^`\n]+/g);
  expect(wards.length).toBeGreaterThan(20);
  for (const ward of wards) {
    const paused = ward.replace(/ on:\S+/, '$& mode:pause');
    expect.soft((await cast(paused, { by: owner })).text).toMatch(/^(Saved|Replaced)/);
  }
});
