import { tome } from 'arcana-bot';
import { expect, it } from 'vitest';
import { INVITE, open } from './server.js';

/** A server with a #log that everyone reads. */
async function logged(options = {}) {
  const kit = await open(options);
  const log = kit.guild.channel('log');
  return Object.assign(kit, { log, lines: () => kit.posts(/./, log) });
}

it('covers new and edited messages with one ward, which is checked for each event', async () => {
  const { save, say, member } = await open();
  await save('!ward links on:message,edit this has:invite delete');
  const { to: message } = await member.say('hello');
  await member.edit(message, INVITE);
  expect(message.deleted).toBe(true);
  expect((await member.say(INVITE)).to.deleted).toBe(true);
  expect(await say('!ward x on:message,join this has:link delete')).toContain('not on members');
  expect(await say('!ward x on:message,mesage this delete')).toContain('`mesage` is not one of');
  expect(await say('!ward x on:message of:🎨 this delete')).toContain('takes no `of:`');
  expect(await say('!wards')).toContain('on message,edit');
});

it('gives a role for a reaction, and takes it when the reaction goes', async () => {
  const { save, guild, member, mod } = await open();
  const roles = guild.channel('roles');
  guild.role('Artist');
  await save('!ward artist on:reaction of:🎨 if this in:#roles then actor grant:Artist');
  await save('!ward former on:unreaction of:🎨 if this in:#roles then actor revoke:Artist');
  const menu = mod.post('React', { in: roles });
  await member.react(mod.post('elsewhere'), '🎨');
  await member.react(menu, '⭐');
  expect(member.roles).toEqual([]);
  await member.react(menu, '🎨');
  expect(member.roles).toEqual(['Artist']);
  await member.unreact(menu, '🎨');
  expect(member.roles).toEqual([]);
});

it('gives a newcomer their role only once they have accepted the rules', async () => {
  const { save, guild } = await open();
  guild.role('Member');
  await save('!ward welcome on:join,verify this not pending grant:Member');
  const ann = guild.stranger('ann');
  await ann.join({ pending: true });
  expect(ann.roles).toEqual([]);
  await ann.passScreening();
  expect(ann.roles).toEqual(['Member']);
});

it('logs edits and deletions, but not its own, and nothing of a private channel', async () => {
  const { save, say, guild, member, mod, lines, restart } = await logged();
  const staff = guild.channel('staff', { visibleTo: [mod, guild.me] });
  const old = member.post('from before');
  await save('!ward edits on:edit #log say:"{this.name}: {this.before} → {this.after}"');
  await save('!ward gone on:delete #log say:"{this.author} lost {this.text}"');
  await restart();
  const { to: message } = await member.say('it was ||the butler||');
  await member.edit(message, 'use *a_b* <@&1> @everyone');
  await mod.byHand.delete(message);
  await mod.byHand.bulkDelete([(await member.say('one')).to, old]);
  const { to: secret } = await mod.say('secret', { in: staff });
  await mod.edit(secret, 'more secret');
  await mod.byHand.delete(secret);
  await member.say('purged');
  await say('!purge 1');
  expect(lines()).toEqual([
    expect.stringMatching(/^member: it was \|\|the butler\|\| → use a\\_b /),
    expect.stringMatching(/^member lost use a\\_b .*@\u200beveryone$/),
    'member lost one',
    'unknown lost',
  ]);
});

it('tells of names, roles, boosts, voice and threads, unless the bot has done it', async () => {
  const { save, say, guild, member, mod, lines, restart, settle } = await logged();
  guild.role('Red');
  await save('!ward a on:rename,voice #log say:"{this.before}>{this.after} by {actor.name}"');
  await save('!ward b on:roles of:Red #log say:"[{this.before}] [{this.after}]"');
  await save('!ward c on:thread #log say:"{actor.name} made {this.name} {here.mention}"');
  await save('!ward d on:boost if this boosting then #log say:"Thanks, {this.name}"');
  await restart();
  await member.rename({ nick: 'Sam' });
  await member.rename({ username: 'samuel' });
  await mod.byHand.giveRole(member, 'Blue');
  await mod.byHand.giveRole(member, 'Red');
  await say(`!${member} rename:Tom then revoke:Red`);
  await member.joinVoice(guild.channel('Lounge', { kind: 'voice' }));
  await member.byHand.startThread('help');
  member.model.edit({ boostingSince: 1e12 });
  await settle();
  expect(lines()).toEqual([
    'member>Sam by someone',
    'member>samuel by Sam',
    expect.stringMatching(/^\[Blue\] \[(Red, Blue|Blue, Red)\]$/),
    '>Lounge by Tom',
    `Tom made help <#${guild.thread('help').id}>`,
    'Thanks, Tom',
  ]);
});

it('matches nothing with an unknown actor, even under not', async () => {
  const { save, say, guild, member, mod, lines } = await logged();
  const kept = (await member.say('kept')).to;
  await save('!ward a on:delete messages not by:actor within:1m delete');
  await save('!ward b on:delete #log say:gone notify:actor then actor timeout');
  await mod.byHand.delete((await guild.member('bob').say('bye')).to);
  expect([kept.deleted, lines(), mod.timedOut]).toEqual([false, ['gone'], false]);
  expect(await say('!actor kick')).toContain('works only in one');
});

it('acts once in a cooldown for each member, across restarts, and starts it only by acting', async () => {
  const { save, guild, member, lines, restart, advance } = await logged();
  await save('!ward hi on:message cooldown:1h if this contains:hi then #log say:"{actor.name}"');
  await member.say('nothing');
  await member.say('hi');
  await restart();
  await member.say('hi');
  await guild.member('bob').say('hi');
  await advance('1h');
  await member.say('hi');
  expect(lines()).toEqual(['member', 'bob', 'member']);
});

const bells = () =>
  tome('bells', (t) => {
    t.event('bell', { description: 'A bell rings', kind: 'members', of: 'text', chains: true });
    t.event('knock', { description: 'A knock', kind: 'members', permission: 'BanMembers' });
    t.action('ring', {
      kind: 'members',
      value: 'text',
      permission: 'none',
      harmless: true,
      apply(member, { value, fire, caster }) {
        fire('bell', { subject: member, of: [value], actorId: caster.id });
        fire('knock', { subject: member });
      },
    });
    t.on('guildBanAdd', ({ fire }, { guild }) =>
      fire(guild.id, 'knock', { subject: guild.members.me }),
    );
  });

it("hears a tome's own events, from its words and from its listeners", async () => {
  const kit = await logged({ tomes: [bells()] });
  const { save, say, member, mod, lines, guild } = kit;
  await save('!ward a on:bell of:big #log say:"{actor.name} rang for {this.name}"');
  await save('!ward b on:knock #log say:knock');
  await say(`!${member} ring:small`);
  await say(`!${member} ring:big`);
  await mod.byHand.ban(guild.stranger('troll'));
  expect(lines().toSorted()).toEqual(['knock', 'knock', 'knock', `${mod.name} rang for member`]);
  const refused = await kit.manager('max').say('!ward c on:knock this list');
  expect(refused.text).toContain('needs Ban Members');
});

it('never lets a ward set itself off, and stops a chain at three and at one cap', async () => {
  const { save, say, member, lines, posts, advance, guild } = await logged({ tomes: [bells()] });
  await save('!ward k on:knock #log say:knock');
  await save('!ward self on:bell of:s this ring:s then later 1s this ring:s then #log say:self');
  await say(`!${member} ring:s`);
  await advance('1m');
  expect(lines()).toEqual(['knock', 'self']);

  for (const at of [1, 2, 3, 4])
    await save(`!ward w${at} on:bell of:${at} this ring:${at + 1} then #log say:w${at}`);
  await say(`!${member} ring:1`);
  await advance('1m');
  expect(lines().slice(3).toSorted()).toEqual(['w1', 'w2', 'w3']);
  expect(posts(/depth of 3/).join()).toContain('w1 → w2 → w3 → w4');

  const crowd = (role) =>
    Array.from({ length: 15 }, (_, at) => guild.member(role + at, { roles: [role] }));
  const [, second] = [crowd('a'), crowd('b')];
  await save('!ward first on:bell of:go this ring:on then members role:a timeout');
  await save('!ward second on:bell of:on members role:b timeout');
  await say(`!${member} ring:go`);
  await advance('1m');
  expect(second.filter((it) => it.timedOut)).toEqual([]);
  expect(posts(/together with the wards that set it off/)).toHaveLength(1);
});

it('reads what it does not remember, once, and only when its cheaper conditions have passed', async () => {
  const { save, guild, member, restart, server, clock } = await open();
  const ads = guild.channel('ads');
  member.post('first', { in: ads, age: '2h' });
  await save(
    '!ward once on:message if this in:#ads then if messages by:this before:this within:24h then this authors dm:"Again {them.until}" then this delete',
  );
  await restart();
  const reads = () =>
    server.traffic.requests.filter((it) => it.method === 'GET' && it.path.endsWith('/messages'))
      .length;
  await member.say('chat');
  expect(reads()).toBe(0);
  const end = Math.floor(clock.now() / 1000) + 22 * 3600;
  expect((await member.say('second', { in: ads })).to.deleted).toBe(true);
  expect(member.dms[0]).toContain(`Again <t:${end}:R>`);
  expect((await guild.member('bob').say('mine', { in: ads })).to.deleted).toBe(false);
  expect(reads()).toBe(1);
});

it('misses no message that has been pushed out of its memory', async () => {
  const { save, guild, member, settle } = await open();
  await save(
    '!ward twice on:message if this contains:offer then messages by:this contains:offer atleast:2 delete',
  );
  const first = (await member.say('offer')).to;
  const bob = guild.member('bob');
  for (let at = 0; at < 250; at++) bob.post(`talk ${at}`);
  await settle();
  await member.say('offer');
  expect(first.deleted).toBe(true);
});
