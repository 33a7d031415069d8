import { describe, expect, it } from 'vitest';
import { sharedBot } from './open.js';

const server = sharedBot();

const cardsIn = (channel) =>
  channel.messages
    .flatMap(({ embeds }) => embeds)
    .map((it) => `${it.author.name}\n${it.description}`);

describe('changes', () => {
  it('has what was done by spell, by hand, by another bot and by AutoMod, each once', async () => {
    const { guild, mod, rogue, folk, general, cast, rows, faults, settle, restart } =
      await server();
    const [a, b, c] = folk;
    await cast(mod, `!${a} rename:Pip reason:clearer`);
    await rogue.byHand.editChannel(general, { topic: 'Mine', reason: 'why not' });
    faults.redeliver('GUILD_AUDIT_LOG_ENTRY_CREATE');
    await settle();
    await guild.member('Dyno', { bot: true }).byHand.ban(b, { reason: 'spam' });
    await c.tripAutoMod('badword');
    const all = () =>
      rows('changes', 'action', 'kind', 'field', 'before', 'after', 'actor', 'reason');
    const wanted = [
      'rename members nickname - Pip mod clearer',
      'edit channels topic - Mine rogue why not',
      'ban members banned false true Dyno spam',
      'block members - - - AutoMod Blocked words',
      'flag members - - - AutoMod Blocked words',
    ];
    expect(await all()).toEqual(wanted);
    await restart();
    expect(await all()).toEqual(wanted);
    expect(await rows('changes automatic', 'action')).toEqual(['block', 'flag']);
    expect(await rows(`changes did:edit in:${general}`, 'field')).toEqual(['topic']);
  });

  it('calls deleting messages a purge, and does not pass off a merged count as exact', async () => {
    const { guild, mod, rogue, member, cast, rows } = await server();
    const posts = [...'abcde'].map((text) => member.post(text));
    for (const post of posts.slice(0, 2)) await rogue.byHand.delete(post);
    await rogue.byHand.bulkDelete(posts.slice(2, 4));
    await mod.say('!purge 1');
    await rogue.byHand.createRole('Spare');
    await rogue.byHand.delete(guild.role('Spare'));
    await cast(mod, '!here set:topic=Ours');
    expect(await rows('changes did:purge', 'actor', 'detail')).toEqual([
      'rogue at least 1',
      'rogue 2',
      'mod -',
    ]);
    expect(await rows('changes did:create,delete,edit', 'action', 'target')).toEqual([
      'create Spare',
      'delete Spare',
      'set #staff',
    ]);
  });

  it('needs View Audit Log, and hides the channels that the caster cannot see', async () => {
    const { guild, owner, member, cast, rows } = await server();
    expect((await member.say('!changes')).text).toContain('You need View Audit Log');
    const [kept, gone] = ['vault', 'crypt'].map((name) =>
      guild.channel(name, { visibleTo: [guild.me] }),
    );
    for (const channel of [kept, gone])
      await owner.byHand.editChannel(channel, { topic: 'secret' });
    await owner.byHand.delete(gone);
    await owner.byHand.delete(guild.channel('porch'));
    expect(await rows('changes', 'action', 'target')).toEqual(['delete #porch']);
    expect(await cast(owner, '!changes count')).toContain('4');
  });

  it('is caught up after downtime, page after page', async () => {
    const { mod, rogue, folk, cast, rows, stop, start } = await server();
    await rogue.byHand.setNick(folk[0], 'before');
    await stop();
    for (let n = 0; n < 120; n++) await rogue.byHand.setNick(folk[0], `n${n}`, { wait: false });
    await rogue.byHand.ban(folk[1], { reason: 'unseen' });
    await start();
    expect(await cast(mod, '!changes count')).toMatch(/^\W*122 changes\W*$/);
    expect(await rows('cases', 'number', 'target', 'reason')).toEqual([`1 ${folk[1].name} unseen`]);
  });

  it('says what is missing after a downtime that the audit log does not cover', async () => {
    const { mod, cast, restart } = await server();
    await restart('50d');
    expect(await cast(mod, '!changes')).toMatch(/from <t:\d+:f> to <t:\d+:f> is missing/);
    expect(await cast(mod, '!cases within:7d')).not.toContain('missing');
  });

  it('works without View Audit Log, says so, and catches up once it is given', async () => {
    const { guild, mod, rogue, folk, cast, rows, settle } = await server();
    const { permissions } = guild.botRole;
    guild.role(guild.botRole.name, { permissions: ['BanMembers'] });
    await cast(mod, `!ban ${folk[0]}`);
    await rogue.byHand.kick(folk[1]);
    for (const spell of ['!cases', '!changes', `!changes by:${rogue} undo`])
      expect(await cast(mod, spell), spell).toContain('I lack View Audit Log');
    expect(await rows('cases', 'action')).toEqual(['ban']);
    await cast(mod, '!case:1 undo');
    guild.botRole.edit({ permissions });
    await settle();
    expect((await rows('cases', 'action')).sort()).toEqual(['ban', 'kick', 'unban']);
    expect(await cast(mod, '!changes')).not.toContain('I lack');
  });
});

describe('the event change', () => {
  const NUKE =
    '!ward nuke on:change changes by:actor not automatic did:ban,kick,delete within:1m atleast:5 actors strip';

  it('strips a rogue at the fifth deed in a minute, by hand or by spell', async () => {
    const { guild, owner, mod, rogue, folk, cast, advance } = await server();
    await cast(owner, NUKE);
    await rogue.byHand.kick(folk[0]);
    await advance('2m');
    await rogue.byHand.delete(guild.channel('porch'));
    await rogue.byHand.delete(guild.role('Spare'));
    await rogue.byHand.bulkDelete([mod.post('a'), mod.post('b')]);
    await mod.byHand.ban(folk[1]);
    await cast(rogue, `!kick ${folk[2]} ${folk[3]}`);
    expect(rogue.roles).toEqual(['Helper']);
    await rogue.byHand.ban(folk[4]);
    expect([rogue.roles, mod.roles]).toEqual([[], ['Moderator']]);
  });

  it.each(['channels', 'bans'])('guards against a run of %s, and alerts the owner', async (run) => {
    const { guild, owner, rogue, folk, cast } = await server();
    const alert = `then ${owner} dm:"{actor.name} is wrecking {server.name}"`;
    const recent = `changes by:actor not by:${owner} not automatic within:1m`;
    await cast(
      owner,
      `!ward wrecker on:change ${recent} did:delete where:kind=channels atleast:3 actors strip ${alert}`,
    );
    await cast(owner, `!ward banner on:change ${recent} did:ban atleast:5 actors strip ${alert}`);
    const alerts = () => owner.dms.filter((text) => text.includes(`wrecking ${guild.name}\n`));
    const deeds = (who) =>
      run === 'bans'
        ? guild.crowd(`${who.name}${folk[0].name}x`, 5).map((it) => () => who.byHand.ban(it))
        : [1, 2, 3].map((n) => () => who.byHand.delete(guild.channel(`room${n}`)));
    for (const deed of deeds(owner)) await deed();
    for (const deed of deeds(rogue)) {
      expect([rogue.roles, alerts()]).toEqual([['Helper'], []]);
      await deed();
    }
    expect([rogue.roles, alerts()]).toEqual([[], [expect.stringContaining('rogue is wrecking')]]);
  });

  it('makes a log of members and one of the server, each with who did it', async () => {
    const { guild, owner, mod, rogue, member, general, cast } = await server();
    const [members, rest] = ['member-log', 'server-log'].map((name) =>
      guild.channel(name, { visibleTo: [guild.role('Moderator'), guild.me] }),
    );
    await cast(
      owner,
      `!ward members on:change this where:field=nickname or where:field=role show to:${members}`,
    );
    await cast(
      owner,
      `!ward server on:change this where:kind=channels or where:kind=roles show to:${rest}`,
    );
    await rogue.byHand.setNick(member, 'Pip');
    await rogue.byHand.createRole('Red');
    await cast(mod, `!${member} grant:Red`);
    await rogue.byHand.editRole(guild.role('Red'), { permissions: ['KickMembers'] });
    await cast(mod, `!${general} set:topic=Hello`);
    await owner.byHand.editChannel(guild.channel('vault', { visibleTo: [guild.me] }), {
      topic: 'secret',
    });
    const card = (pattern, by) =>
      expect.stringMatching(new RegExp(`^${pattern}.*By:\\W+${by}`, 's'));
    expect(cardsIn(members)).toEqual([
      card('Member · rename.*Pip', rogue),
      card('Member · grant.*Red', mod),
    ]);
    expect(cardsIn(rest)).toEqual([
      card('Role · create', rogue),
      card('Role · permissions.*allows Kick Members', rogue),
      card('Channel · topic.*Hello', mod),
    ]);
  });
});
