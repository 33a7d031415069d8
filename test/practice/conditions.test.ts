import { practice } from 'arcana-bot/testing';
import { describe, expect, it, onTestFinished } from 'vitest';
import { clientFor, codeOf, connect, open, watch } from './open.js';

const DAY = 86_400_000;

describe('the gateway', () => {
  it('sends RESUMED after the replay, and can hold it back', async () => {
    const { faults, guild, member, events, settle } = await watch();
    const hold = faults.holdResumed();
    faults.dropConnection();
    await guild.stranger('new').join();
    await hold.reached;
    await member.leave();
    expect(events).toEqual(['GUILD_MEMBER_ADD', 'GUILD_MEMBER_REMOVE']);
    hold.release();
    await settle();
    expect(events.slice(2)).toEqual(['RESUMED']);
  });

  it('drops connections, or answers 503', async () => {
    const kit = await open({ arrange: (_, faults) => faults.refuseGateway('drop', 1) });
    await connect(kit);
    expect(kit.server.gateway.attempts).toBe(2);
    kit.faults.refuseGateway(503);
    await expect(clientFor(kit).login(kit.server.token)).rejects.toThrow('503');
  });

  it('can leave out `unavailable`', async () => {
    const { seen } = await watch({ arrange: (_, faults) => faults.omitUnavailable() });
    expect([seen.name, seen.available]).toEqual(['Practice', false]);
  });

  it('tells an outage from a removal', async () => {
    const { client, guild, member, events, settle } = await watch();
    const heard = [];
    for (const name of ['guildUnavailable', 'guildAvailable', 'guildDelete', 'guildCreate']) {
      client.on(name, () => heard.push(name));
    }
    guild.startOutage();
    member.post('unheard');
    guild.endOutage();
    guild.removeBot();
    guild.addBot();
    await settle();
    expect(heard).toEqual(['guildUnavailable', 'guildAvailable', 'guildDelete', 'guildCreate']);
    expect(events).not.toContain('MESSAGE_CREATE');
  });

  it('tells of no member but the bot without the Members intent', async () => {
    const kit = await open({ intents: { members: false } });
    const heard = [];
    (await connect(kit, ['Guilds'])).on('raw', ({ d }) => heard.push(d.nick));
    await kit.owner.byHand.setNick(kit.member, 'unheard');
    await kit.owner.byHand.setNick(kit.guild.me, 'heard');
    expect(heard).toEqual(['heard']);
  });

  it('obfuscates a channel for as long as the bot cannot view it', async () => {
    const { guild, owner, seen, rest } = await watch({
      arrange(made) {
        const staff = made.channel('staff', { topic: 'secret', visibleTo: [made.role('Key')] });
        made.thread('plans', { in: staff });
      },
    });
    const staff = seen.channels.cache.get(guild.channel('staff').id);
    const look = () => [
      staff.name,
      staff.topic,
      staff.flags.bitfield,
      staff.permissionOverwrites.cache.size,
    ];
    expect(look()).toEqual(['___hidden___', null, 1 << 17, 1]);
    expect(await rest.get(`/guilds/${guild.id}/channels`)).toMatchObject([{ name: 'general' }]);
    await owner.byHand.giveRole(guild.me, 'Key');
    expect([...look(), staff.threads.cache.size]).toEqual(['staff', 'secret', 0, 2, 1]);
    await owner.byHand.takeRole(guild.me, 'Key');
    expect(staff.name).toBe('___hidden___');
  });

  it('leaves archived posts and the members of threads to be fetched', async () => {
    const { guild, member, seen, rest, clock } = await watch({
      arrange(made) {
        const forum = made.channel('forum', { kind: 'forum' });
        const post = made.thread('newer', { in: forum, age: '2d', archived: true });
        made.thread('older', { in: forum, age: '9d', archived: true });
        made.mod.post('late', { in: post, age: '1d' });
        made.thread('ticket', { private: true, members: [made.member('member')] });
      },
    });
    const { id } = guild.channel('forum');
    const threads = seen.channels.cache.filter((channel) => channel.isThread());
    expect(threads.map(({ name, members }) => [name, members.cache.size])).toEqual([['ticket', 0]]);
    expect((await threads.first().members.fetch(member.id)).id).toBe(member.id);
    expect((await rest.get(`/channels/${id}`)).last_message_id).toBe(guild.thread('newer').id);
    const archived = await seen.channels.cache.get(id).threads.fetchArchived();
    expect(archived.threads.map((post) => clock.now() - post.archiveTimestamp)).toEqual([
      DAY,
      9 * DAY,
    ]);
  });
});

describe('REST', () => {
  it('judges limits by a clock that is behind', async () => {
    const { rest, guild, member, faults, clock } = await open();
    const timeout = (ms) => {
      const body = { communication_disabled_until: new Date(clock.now() + ms).toISOString() };
      return codeOf(rest.patch(`/guilds/${guild.id}/members/${member.id}`, { body }));
    };
    faults.lagClock(2000);
    expect([await timeout(28 * DAY), await timeout(28 * DAY - 2000)]).toEqual([50035, 'done']);
  });

  it('demands two factors for changes, and limits new direct channels', async () => {
    const { rest, guild, mod, member, faults } = await open();
    const openDm = ({ id }) =>
      codeOf(rest.post('/users/@me/channels', { body: { recipient_id: id } }));
    faults.requireTwoFactor();
    faults.limitNewDms(1);
    expect(await codeOf(rest.put(`/guilds/${guild.id}/bans/${member.id}`, { body: {} }))).toBe(
      60003,
    );
    expect(await rest.get(`/guilds/${guild.id}/bans`)).toEqual([]);
    expect([await openDm(mod), await openDm(member), await openDm(mod)]).toEqual([
      'done',
      40003,
      'done',
    ]);
    faults.clear();
    expect(await openDm(member)).toBe('done');
  });

  it('mutes only in voice, and keeps the mute outside it', async () => {
    const { rest, guild, member } = await open();
    const path = `/guilds/${guild.id}/members/${member.id}`;
    await member.joinVoice(guild.channel('call', { kind: 'voice' }));
    await rest.patch(path, { body: { mute: true } });
    await member.leaveVoice();
    expect(await codeOf(rest.patch(path, { body: { mute: false } }))).toBe(40032);
    expect(await rest.get(path)).toMatchObject({ mute: true });
  });

  it('gives the translations of commands only when asked', async () => {
    const { client, rest } = await watch();
    const { commands, id } = client.application;
    await commands.create({ name: 'hi', description: 'd', nameLocalizations: { fr: 'salut' } });
    const menu = await commands.create({ name: 'Report It', type: 3 });
    await menu.delete();
    const list = (query) => rest.get(`/applications/${id}/commands${query}`);
    expect((await list(''))[0]).not.toHaveProperty('name_localizations');
    expect(await list('?with_localizations=true')).toMatchObject([
      { name_localizations: { fr: 'salut' } },
    ]);
  });

  it('keeps up a rate limit until the clock has passed it', async () => {
    const { mod, member, faults, advance, until, routes, close } = await practice({
      arrange: (guild) => guild.role('Guest'),
    });
    onTestFinished(close);
    faults.rateLimitFor('PUT /guilds/:guild/members/:user/roles/:role', 120_000);
    await mod.say(`!${member} grant:Guest`, { wait: false });
    await until(() => routes().some((route) => route.startsWith('PUT /guilds')));
    await advance('1m', { wait: false });
    expect(member.roles).toEqual([]);
    await advance('1m');
    expect(member.roles).toEqual(['Guest']);
  });
});
