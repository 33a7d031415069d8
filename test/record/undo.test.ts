import { AuditLogEvent } from 'discord.js';
import { describe, expect, it } from 'vitest';
import { sharedBot } from './open.js';

const server = sharedBot();

async function scene(arrange?) {
  const kit = await server(arrange);
  const UNDO = `!changes by:${kit.rogue} within:1h undo`;
  const named = (all, name) => [...all.values()].filter((it) => it.name === name);
  return {
    ...kit,
    UNDO,
    hand: kit.rogue.byHand,
    undo: (who = kit.mod) => kit.cast(who, UNDO),
    rolesNamed: (name) => named(kit.guild.model.roles, name),
    channelsNamed: (name) => named(kit.guild.model.channels, name),
  };
}

describe('undo of what others did', () => {
  it('always asks, and says beforehand what cannot come back', async () => {
    const { guild, mod, hand, folk, UNDO } = await scene();
    await hand.kick(folk[0]);
    await hand.ban(folk[1]);
    await hand.delete(folk[2].post('hello'));
    await hand.delete(guild.channel('porch'));
    await hand.createChannel('spam');
    const { text, buttons } = await mod.say(`${UNDO} yes`);
    expect([buttons, folk[1].banned]).toEqual([['Confirm', 'Cancel'], true]);
    for (const part of [
      /bring back\W+1 channel: \W+porch/,
      /remove\W+1 channel: \W+spam/,
      /cannot be undone\W+kick of members \(1 change\), deleting messages \(1 change\)/,
      /kicked or banned has to join again/,
      /Messages, threads, invites and webhooks do not come back/,
      /new id/,
    ]) {
      expect(text).toMatch(part);
    }
    await mod.say('!cancel');
    expect((await mod.say('!case:2 undo yes')).buttons).toContain('Confirm');
  });

  it('never runs unattended', async () => {
    const { owner, cast, UNDO } = await scene();
    await cast(owner, `!ritual mend = ${UNDO.slice(1)} yes`);
    for (const spell of [
      '!ward w on:change this undo',
      '!ward w on:case this undo yes',
      '!later 1m mend',
    ])
      expect(await cast(owner, spell), spell).toContain('cannot run unattended');
  });

  it('never gives a permission that the caster lacks', async () => {
    const { guild, owner, member, general, hand, undo, rolesNamed } = await scene((guild) => {
      for (const name of ['Crier', 'Herald', 'Bard'])
        guild.role(name, { permissions: ['MentionEveryone'] });
      guild.member('member', { roles: ['Herald'] });
      guild.overwrite(guild.general, guild.role('Guest'), { allow: ['MentionEveryone'] });
    });
    const given = () => [
      guild.role('Crier').permissions !== 0n,
      member.roles.includes('Herald'),
      rolesNamed('Bard').length > 0,
      'Guest' in general.overwrites,
    ];
    await hand.editRole(guild.role('Crier'), { permissions: [] });
    await hand.takeRole(member, 'Herald');
    await hand.delete(guild.role('Bard'));
    await hand.overwrite(general, guild.role('Guest'), null);
    expect((await undo()).match(/would give Mention Everyone, which you lack/g)).toHaveLength(4);
    expect(given()).toEqual([false, false, false, false]);
    await undo(owner);
    expect(given()).toEqual([true, true, true, true]);
  });

  it('obeys rank, permissions and rules, and mends the rest', async () => {
    const { guild, owner, mod, rogue, folk, cast, rolesNamed } = await scene((guild) => {
      guild.role('Elder', { position: 350 });
    });
    guild.role('Helper', {
      permissions: ['ViewAuditLog', 'ManageNicknames', 'ManageRoles', 'BanMembers'],
    });
    await cast(owner, `!deny unban ${rogue}`);
    await owner.byHand.delete(guild.role('Elder'));
    await owner.byHand.delete(guild.channel('porch'));
    await owner.byHand.ban(folk[0]);
    for (const who of [mod, folk[1]]) await owner.byHand.setNick(who, 'Pip');
    const answer = await cast(rogue, `!changes by:${owner} undo`);
    expect(answer).toMatch(/Skipped 1 role .*ranked at or above you/);
    expect(answer).toContain('Manage Channels');
    expect([rolesNamed('Elder'), folk[0].banned, mod.nick, folk[1].nick]).toEqual([
      [],
      true,
      'Pip',
      null,
    ]);
  });

  it('passes through no state between: one who was banned, unbanned and came back stays', async () => {
    const { general, hand, folk, undo, rows, routes, clearRequests } = await scene();
    await hand.ban(folk[0]);
    await hand.unban(folk[0]);
    await folk[0].join();
    for (const name of ['a', 'b', 'c']) await hand.rename(general, name);
    clearRequests();
    await undo();
    expect([folk[0].present, general.name]).toEqual([true, 'general']);
    expect(
      routes().filter((it) => /^(PUT|PATCH|DELETE) \/(guilds|channels\/:channel$)/.test(it)),
    ).toHaveLength(1);
    expect(await rows('changes did:edit active', 'after')).toEqual([]);
  });

  it('leaves a permission that somebody else has set anew, and no empty overwrite', async () => {
    const { guild, mod, general, hand, undo } = await scene();
    const red = guild.role('Red');
    await hand.editRole(red, { permissions: ['KickMembers', 'BanMembers'] });
    await mod.byHand.editRole(red, { permissions: ['BanMembers'] });
    await mod.byHand.editRole(red, { permissions: ['KickMembers', 'BanMembers'] });
    await hand.overwrite(general, red, { deny: ['AttachFiles'] });
    await hand.overwrite(general, red, { allow: ['EmbedLinks'] });
    await undo();
    expect([red.permissions, general.overwrites]).toEqual([2n, {}]);
  });

  it('lets a timed ban that was lifted early end on time, unless the rogue made it too', async () => {
    const { mod, rogue, hand, folk, cast, undo, advance } = await scene();
    await cast(mod, `!ban ${folk[0]} 2h`);
    await cast(rogue, `!ban ${folk[1]} 2h`);
    for (const who of folk.slice(0, 2)) await hand.unban(who);
    await undo();
    expect([folk[0].banned, folk[1].banned]).toEqual([true, false]);
    await advance('2h');
    expect(folk[0].banned).toBe(false);
  });

  it('puts roles back in their order where no position is free', async () => {
    const order = ['A', 'B', 'C', 'D'];
    const { guild, hand, undo } = await scene((guild) => {
      for (const name of order.toReversed()) guild.role(name, { position: 1 });
    });
    for (const name of ['B', 'C']) await hand.delete(guild.role(name));
    await undo();
    const roles = order.map((name) => guild.role(name));
    expect(roles.slice(1).map((role, at) => role.outranks(roles[at]))).toEqual([true, true, true]);
  });

  it('removes a bot that was added, and does not copy the role of one that was removed', async () => {
    const { guild, hand, undo, rolesNamed } = await scene((guild) => {
      guild.role('Music', { managed: true });
    });
    await hand.addBot('Nuker', { permissions: ['BanMembers'] });
    await hand.delete(guild.role('Music'));
    expect(await undo()).toContain('Removed 1 member: Nuker');
    expect([guild.member('Nuker').present, rolesNamed('Music')]).toEqual([false, []]);
  });

  it('brings back what was deleted unseen as far as the audit log tells, and hides what it cannot tell', async () => {
    const { guild, owner, rogue, member, hand, undo, stop, start, rolesNamed, channelsNamed } =
      await scene();
    const [red, porch, attic] = [
      guild.role('Red', { color: 255 }),
      guild.channel('porch'),
      guild.channel('attic'),
    ];
    guild.overwrite(porch, red, { deny: ['AttachFiles'] });
    await stop();
    await hand.delete(porch);
    await hand.delete(red);
    attic.delete();
    const changes = [{ key: 'name', old_value: 'attic' }];
    guild.model.auditLog.record({
      by: rogue.user,
      type: AuditLogEvent.ChannelDelete,
      targetId: attic.id,
      changes,
    });
    await start();
    const answer = await undo(owner);
    expect(answer).toContain('Red comes back without its holders');
    expect(answer).toContain('Who could see attic is unknown, so it comes back hidden');
    expect(rolesNamed('Red')).toMatchObject([{ color: 255 }]);
    expect(channelsNamed('porch')[0].overwrites).toEqual({
      Red: { allow: [], deny: ['AttachFiles'] },
    });
    expect(channelsNamed('attic')[0].permissionsOf(member.user)).toBe(0n);
  });

  it('makes nothing twice when the answer to a request is lost', async () => {
    const { guild, hand, undo, faults, rolesNamed, channelsNamed } = await scene();
    await hand.delete(guild.role('Red'));
    await hand.delete(guild.channel('porch'));
    faults.loseResponse('POST /guilds/:guild/roles');
    faults.fail('POST /guilds/:guild/channels', { applied: true });
    await undo();
    await undo();
    expect([rolesNamed('Red').length, channelsNamed('porch').length]).toEqual([1, 1]);
  });

  it('mends threads, voice and the server, and names what it cannot reach', async () => {
    const { guild, member, hand, undo } = await scene();
    const [name, talk] = [guild.name, guild.thread('talk')];
    await member.joinVoice(guild.channel('Lounge', { kind: 'voice' }));
    await hand.setVoice(member, { mute: true });
    await hand.editThread(talk, { name: 'closed', locked: true, archived: true });
    await hand.editServer({ name: 'Mine' });
    await hand.createWebhook('Spammer');
    expect(await undo()).toContain('I leave 1 change (Spammer). I need Manage Webhooks.');
    expect([guild.name, member.model.mute]).toEqual([name, false]);
    expect(talk).toMatchObject({ name: 'talk', locked: false, archived: false });
  });

  it('takes back a lock on a deleted channel once that is back', async () => {
    const { guild, rogue, hand, cast, undo, channelsNamed } = await scene();
    await cast(rogue, `!${guild.channel('porch')} lock`);
    await hand.delete(guild.channel('porch'));
    expect(await undo()).toContain('cast this again');
    await undo();
    expect(channelsNamed('porch')[0].overwrites['@everyone']?.deny ?? []).toEqual([]);
  });
});
