import { once } from 'node:events';
import { ActionRowBuilder, ButtonBuilder } from 'discord.js';
import { describe, expect, it } from 'vitest';
import { codeOf, connect, open } from './open.js';

describe('over REST', () => {
  it('refuses a wrong token', async () => {
    const { rest } = await open();
    await expect(rest.setToken('wrong').get('/users/@me')).rejects.toMatchObject({ status: 401 });
  });

  it('needs the permission for a ban', async () => {
    const { rest, guild, member } = await open();
    const ban = () => codeOf(rest.put(`/guilds/${guild.id}/bans/${member.id}`));
    guild.role('Arcana', { permissions: ['KickMembers'] });
    expect([await ban(), member.banned]).toEqual([50013, false]);
    guild.role('Arcana', { permissions: ['BanMembers'] });
    expect([await ban(), member.banned, member.present]).toEqual(['done', true, false]);
  });

  it('applies overwrites: a member beats a role, and a role beats @everyone', async () => {
    const { rest, guild, general } = await open();
    const send = () =>
      codeOf(rest.post(`/channels/${general.id}/messages`, { body: { content: 'a' } }));
    guild.overwrite(general, guild.everyone, { deny: ['SendMessages'] });
    expect(await send()).toBe(50013);
    guild.overwrite(general, guild.botRole, { allow: ['SendMessages'] });
    expect(await send()).toBe('done');
    guild.overwrite(general, guild.me, { deny: ['ViewChannel'] });
    expect(await send()).toBe(50001);
  });

  it('protects the owner, higher members, higher roles and administrators', async () => {
    const { rest, guild, owner, mod, member, clock } = await open();
    const high = guild.role('High', { position: 600 });
    const admin = guild.role('Admin', { permissions: ['Administrator'] });
    const path = (who) => `/guilds/${guild.id}/members/${who.id}`;
    const body = { communication_disabled_until: new Date(clock.now() + 60_000).toISOString() };
    const timeout = (who) => codeOf(rest.patch(path(who), { body }));
    expect(await codeOf(rest.delete(path(owner)))).toBe(50013);
    expect(await codeOf(rest.delete(path(guild.member('boss', { roles: [high] }))))).toBe(50013);
    expect(await codeOf(rest.put(`${path(member)}/roles/${high.id}`))).toBe(50013);
    expect(await timeout(guild.member('root', { roles: [admin] }))).toBe(50013);
    expect([await timeout(mod), mod.timedOut]).toEqual(['done', true]);
  });

  it('bans in bulk those whom it may, and names the rest', async () => {
    const { rest, guild, owner, member } = await open();
    const ban = (user_ids) => rest.post(`/guilds/${guild.id}/bulk-ban`, { body: { user_ids } });
    expect(await ban([owner.id, member.id])).toEqual({
      banned_users: [member.id],
      failed_users: [owner.id],
    });
    expect(await codeOf(ban(guild.crowd('x', 201).map(({ id }) => id)))).toBe(50035);
    expect(guild.bans).toEqual(['member']);
  });

  const embed = (length) => ({ description: 'x'.repeat(length) });
  const row = (count, face: object = { label: 'a' }) => ({
    type: 1,
    components: Array.from({ length: count }, (_, i) => ({
      type: 2,
      style: 1,
      custom_id: `${i}`,
      ...face,
    })),
  });
  it.each([
    ['2,000 characters', { content: 'x'.repeat(2000) }, 'done'],
    ['2,001 characters', { content: 'x'.repeat(2001) }, 50035],
    ['only spaces', { content: '  ' }, 50006],
    ['embeds of 6,000', { embeds: [embed(3000), embed(3000)] }, 'done'],
    ['embeds of 6,001', { embeds: [embed(3000), embed(3001)] }, 50035],
    ['five buttons in a row', { components: [row(5)] }, 'done'],
    ['six buttons in a row', { components: [row(6)] }, 50035],
    ['a button with no label or emoji', { components: [row(1, {})] }, 50035],
  ])('judges a message of %s', async (_, body, outcome) => {
    const { rest, general } = await open();
    expect(await codeOf(rest.post(`/channels/${general.id}/messages`, { body }))).toBe(outcome);
  });

  it('serves an uploaded file, and refuses one over 10 MiB', async () => {
    const { rest, general } = await open();
    const upload = (data) =>
      rest.post(`/channels/${general.id}/messages`, { files: [{ name: 'a.txt', data }] });
    const { attachments } = await upload('héllo');
    expect(await (await fetch(attachments[0].url)).text()).toBe('héllo');
    expect(await codeOf(upload(Buffer.alloc(10 * 2 ** 20 + 1)))).toBe(40005);
  });

  it('deletes in bulk only 2 to 100 messages under 14 days old', async () => {
    const { rest, member, general, advance } = await open();
    const post = (age) => member.post('a', { age }).id;
    const [old, one, two] = [post('13d23h'), post('1h'), post('1m')];
    const path = `/channels/${general.id}/messages/bulk-delete`;
    const remove = (...messages) => codeOf(rest.post(path, { body: { messages } }));
    await advance('2h');
    expect([await remove(old, one), await remove(one)]).toEqual([50034, 50016]);
    expect(await remove(one, two)).toBe('done');
    expect(general.messages.map(({ id }) => id)).toEqual([old]);
  });

  it('limits the rate when told to', async () => {
    const { rest, guild, general, requests, server } = await open({ rateLimits: true });
    const send = ({ id }) =>
      fetch(`${server.apiUrl}/v10/channels/${id}/messages`, {
        method: 'POST',
        headers: { authorization: `Bot ${server.token}` },
        body: '{"content":"a"}',
      });
    await Promise.all(Array.from({ length: 6 }, () => send(general)));
    await rest.post(`/channels/${guild.channel('other').id}/messages`, { body: { content: 'a' } });
    expect(requests.map(({ status }) => status)).toEqual([200, 200, 200, 200, 200, 429, 200]);
  });

  it('fails the test on a route that it lacks', async () => {
    const { rest, guild, settle } = await open();
    await expect(rest.get(`/guilds/${guild.id}/widget`)).rejects.toThrow('has no GET');
    await expect(settle()).rejects.toThrow(`has no GET /guilds/${guild.id}/widget`);
  });

  it('injects faults, and refuses one for a misspelt route', async () => {
    const { rest, guild, member, faults, requests } = await open();
    const route = 'DELETE /guilds/:guild/members/:user';
    expect(() => faults.fail('DELETE /members')).toThrow('none of the routes');
    faults.fail(route, { applied: true });
    expect(await codeOf(rest.delete(`/guilds/${guild.id}/members/${member.id}`))).toBe(10007);
    expect(requests).toMatchObject([
      { route, status: 500 },
      { route, status: 404 },
    ]);
  });
});

describe('over the gateway', () => {
  it('gives the whole member list in chunks, once in thirty seconds', async () => {
    const kit = await open({ arrange: (guild) => guild.crowd('m', 2500) });
    const { members } = (await connect(kit)).guilds.cache.first();
    expect(members.cache.size).toBe(1);
    expect((await members.fetch()).size).toBe(2504);
    await expect(members.fetch()).rejects.toThrow(/rate limit/i);
    await kit.advance('30s');
    expect((await members.fetch()).size).toBe(2504);
  });

  it('replays on a resume what was missed, once', async () => {
    const kit = await open();
    const heard = [];
    const client = (await connect(kit)).on('messageCreate', ({ content }) => heard.push(content));
    await kit.member.say('before', { wait: false });
    kit.faults.dropConnection();
    kit.member.post('during');
    await once(client, 'shardResume');
    await kit.member.say('after', { wait: false });
    expect(heard).toEqual(['before', 'during', 'after']);
  });

  it('tells nothing of a channel that the bot cannot see', async () => {
    const kit = await open();
    const heard = [];
    (await connect(kit)).on('messageCreate', ({ content }) => heard.push(content));
    kit.mod.post('secret', { in: kit.guild.channel('staff', { visibleTo: [kit.mod] }) });
    kit.mod.post('open');
    await kit.settle();
    expect(heard).toEqual(['open']);
  });

  it('refuses an intent that the portal withholds', async () => {
    const kit = await open({ intents: { content: false } });
    await expect(connect(kit)).rejects.toThrow(/disallowed intents/i);
  });

  it('announces a further server whole, and its loss', async () => {
    const kit = await open();
    const { guilds } = await connect(kit);
    const other = kit.addGuild('Other', (guild) => guild.channel('extra'));
    await kit.settle();
    expect(guilds.cache.get(other.id).channels.cache.map(({ name }) => name)).toEqual([
      'general',
      'extra',
    ]);
    other.removeBot();
    await kit.settle();
    expect(guilds.cache.has(other.id)).toBe(false);
  });
});

describe('the kit with a bot of your own', () => {
  it('waits for answers, presses buttons and reports pings', async () => {
    const kit = await open();
    const client = await connect(kit);
    const button = new ButtonBuilder({ customId: 'go', label: 'Go', style: 1 });
    const components = [new ActionRowBuilder().addComponents(button)];
    client.on('messageCreate', (message) => {
      if (!message.author.bot) message.reply({ content: `Sure? ${kit.member}`, components });
    });
    client.on('interactionCreate', (press) =>
      press.update({ content: `Done by ${press.user.username}`, components: [] }),
    );
    const before = kit.snapshot();
    const answer = await kit.mod.say('hello');
    expect(answer).toMatchObject({ buttons: ['Go'], pinged: ['member', 'mod'], silent: false });
    await expect(answer.press('Stop')).rejects.toThrow('No button "Stop" (there are: Go)');
    expect((await answer.press('Go', kit.owner)).text).toBe('Done by owner');
    expect(answer).toMatchObject({ text: 'Done by owner', buttons: [] });
    expect(kit.snapshot()).toEqual(before);
    kit.guild.member('member', { nick: 'changed' });
    expect(kit.snapshot()).not.toEqual(before);
  });

  it('completes and runs a slash command, which must be answered in three seconds', async () => {
    const kit = await open();
    const client = await connect(kit);
    const options = [{ type: 3, name: 'text', description: 'd', autocomplete: true }];
    await client.application.commands.set([{ name: 'echo', description: 'd', options }]);
    client.once('interactionCreate', (use) =>
      use.respond([{ name: 'n', value: `${use.options.getFocused()}c` }]),
    );
    expect(await kit.mod.autocomplete('echo', { text: 'ab' })).toEqual(['abc']);
    client.once('interactionCreate', (use) =>
      use.reply({ content: use.options.getString('text'), flags: 'Ephemeral' }),
    );
    expect(await kit.mod.slash('echo', { text: 'hi' })).toMatchObject({
      text: 'hi',
      ephemeral: true,
    });
    await expect(kit.mod.slash('other')).rejects.toThrow('registered no /other');

    const arrival = once(client, 'interactionCreate');
    await kit.mod.slash('echo', {}, { wait: false });
    await kit.advance('4s');
    expect(await codeOf((await arrival)[0].reply('late'))).toBe(10062);
  });

  it('runs the tasks of the clock in order, each at its own time', async () => {
    const { clock, advance } = await open({ now: '2026-03-04T12:00Z' });
    const start = Date.parse('2026-03-04T12:00Z');
    const ran = [];
    const note = () => ran.push(clock.now() - start);
    clock.after(3000, note);
    clock.after(1000, () => clock.after(500, note));
    clock.after(2000, note)();
    clock.after(9000, note);
    await advance('5s');
    expect([ran, clock.now() - start]).toEqual([[1500, 3000], 5000]);
    await expect(advance('soon')).rejects.toThrow('not a duration');
  });
});
