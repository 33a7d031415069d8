import { describe, expect, it } from 'vitest';
import { codeOf, watch } from './open.js';

async function reader(options = {}) {
  const kit = await watch(options);
  const read = ({ channel, id }) =>
    kit.seen.channels.cache.get(channel.id).messages.fetch({ message: id, force: true });
  return Object.assign(kit, { read });
}

describe('a message', () => {
  it('carries polls, stickers, embeds and files, also in a forward', async () => {
    const { member, read } = await reader();
    const { poll } = await read(member.post('', { poll: { question: 'Soup?', answers: ['Yes'] } }));
    expect([poll.question.text, poll.answers.first().text]).toEqual(['Soup?', 'Yes']);
    const source = member.post('look', {
      stickers: ['carrot'],
      files: { 'SPOILER_a.png': 'pixels' },
      embeds: [
        { fields: [{ name: 'n', value: 'v' }], image: { url: 'attachment://SPOILER_a.png' } },
      ],
    });
    const forward = member.post('', { forward: source });
    await member.edit(source, 'changed');
    const { reference, messageSnapshots } = await read(forward);
    const { content, stickers, attachments, embeds } = messageSnapshots.first();
    expect([reference.type, content, stickers.first().name]).toEqual([1, 'look', 'carrot']);
    expect(attachments.first()).toMatchObject({ spoiler: true, contentType: 'image/png' });
    expect(await (await fetch(embeds[0].image.url)).text()).toBe('pixels');
  });

  it('carries components of both kinds, which an edit replaces', async () => {
    const { guild, read } = await reader();
    const other = guild.member('Other', { bot: true });
    const row = {
      type: 1,
      components: [{ type: 2, style: 5, label: 'Go', url: 'https://a.example' }],
    };
    const message = other.post('', { components: [row] });
    expect((await read(message)).components[0].components[0]).toMatchObject({ id: 2, label: 'Go' });
    const media = { url: 'attachment://a.png' };
    const parts = [
      { type: 10, content: 'text' },
      { type: 12, items: [{ media }] },
      { type: 13, file: media },
      { type: 14 },
    ];
    await other.edit(message, '', {
      components: [{ type: 17, components: parts }],
      files: { 'a.png': 'x' },
    });
    const { flags, components, attachments } = await read(message);
    const [text, gallery] = components[0].components;
    expect([flags.has('IsComponentsV2'), components.length, text.content]).toEqual([
      true,
      1,
      'text',
    ]);
    expect(gallery.items[0].media.url).toBe(attachments.first().url);
  });

  it('says who used an app, and who installed it', async () => {
    const { guild, member, read } = await reader();
    const through = async (app) => {
      const { author, webhookId, interactionMetadata } = await read(member.post('hi', { app }));
      expect([author.id, webhookId, interactionMetadata.user.id]).toEqual([
        app.id,
        app.id,
        member.id,
      ]);
      return interactionMetadata.authorizingIntegrationOwners;
    };
    expect(await through(guild.stranger('Own', { bot: true }))).toMatchObject({ 1: member.id });
    expect(await through(guild.member('Ours', { bot: true }))).toMatchObject({ 0: guild.id });
  });

  it('pings the one replied to unless told, also after an edit', async () => {
    const { mod, member, read } = await reader();
    const replyTo = mod.post('hi');
    const quiet = member.post('a', { replyTo, ping: false });
    await member.edit(quiet, 'b');
    expect((await read(quiet)).mentions.users.size).toBe(0);
    expect((await read(member.post('a', { replyTo }))).mentions.users.has(mod.id)).toBe(true);
  });

  it('may be an alert of AutoMod, or get a preview without being edited', async () => {
    const { member, read } = await reader();
    const alert = await read((await member.tripAutoMod('grawlix')).to);
    expect([alert.type, alert.author.id, alert.embeds[0].description]).toEqual([
      24,
      member.id,
      'grawlix',
    ]);
    const link = member.post('https://a.example');
    link.unfurl([{ title: 'A' }]);
    expect(await read(link)).toMatchObject({ editedTimestamp: null, embeds: [{ title: 'A' }] });
  });

  it('counts super reactions with the others, and lists them apart', async () => {
    const { mod, member, read } = await reader();
    const message = mod.post('hi');
    await mod.react(message, '👍');
    await member.superReact(message, '👍');
    const { count, countDetails, users } = (await read(message)).reactions.cache.first();
    expect([count, countDetails]).toEqual([2, { normal: 1, burst: 1 }]);
    expect([...(await users.fetch()).keys()]).toEqual([mod.id]);
    expect([...(await users.fetch({ type: 1 })).keys()]).toEqual([member.id]);
  });

  it("of the bot's shows its embeds in the answer", async () => {
    const { client, mod } = await watch();
    client.once('messageCreate', (message) => message.reply({ embeds: [{ title: 'Card' }] }));
    expect(await mod.say('hi')).toMatchObject({ text: 'Card', embeds: [{ title: 'Card' }] });
  });
});

describe('by hand', () => {
  it('changes to members reach the client and the audit log', async () => {
    const { client, seen, guild, mod, member } = await watch();
    const heard = [];
    client.on('guildAuditLogEntryCreate', ({ action, changes }) =>
      heard.push([action, ...changes.map(({ key }) => key)].join(' ')),
    );
    await mod.byHand.setNick(member, 'Sam');
    await mod.byHand.giveRole(member, 'Guest');
    await mod.byHand.takeRole(member, 'Guest');
    await mod.byHand.timeOut(member, '1h');
    await mod.byHand.kick(member, { reason: 'rude' });
    await member.join();
    expect([member.nick, member.timedOut]).toEqual([null, true]);
    await mod.byHand.ban(member);
    expect(guild.bans).toEqual(['member']);
    await mod.byHand.unban(member);
    expect(heard).toEqual([
      '24 nick',
      '25 $add',
      '25 $remove',
      '24 communication_disabled_until',
      '20',
      '22',
      '23',
    ]);
    const { entries } = await seen.fetchAuditLogs({ type: 20, user: mod.id });
    expect([...entries.values()]).toMatchObject([{ reason: 'rude', targetId: member.id }]);
  });

  it('members rename themselves, pass screening, and are announced twice', async () => {
    const { seen, guild, events } = await watch();
    const newcomer = guild.stranger('new');
    await newcomer.join({ pending: true });
    await newcomer.rename({ nick: 'Nick', displayName: 'Shown', username: 'renamed' });
    await newcomer.passScreening();
    expect(seen.members.cache.get(newcomer.id)).toMatchObject({
      nickname: 'Nick',
      pending: false,
      user: { username: 'renamed', globalName: 'Shown' },
    });
    expect(guild.member('renamed')).toBe(newcomer);
    await newcomer.echoJoin();
    expect(events.filter((name) => name === 'GUILD_MEMBER_ADD')).toHaveLength(2);
  });

  it('changes to messages, channels and roles send their events', async () => {
    const { guild, general, mod, member, events } = await watch();
    const [one, ...others] = ['a', 'b', 'c'].map((text) => member.post(text));
    await member.react(one, '👍');
    events.length = 0;
    await mod.byHand.removeReaction(one, '👍', member);
    await mod.byHand.delete(one);
    await mod.byHand.bulkDelete(others);
    await mod.byHand.startThread('talk');
    await mod.byHand.rename(guild.role('Moderator'), 'Warden');
    await mod.byHand.overwrite(general, member, { deny: ['SendMessages'] });
    await mod.byHand.overwrite(general, member, null);
    expect(events.filter((name) => !name.includes('AUDIT'))).toEqual([
      'MESSAGE_REACTION_REMOVE',
      'MESSAGE_DELETE',
      'MESSAGE_DELETE_BULK',
      'THREAD_CREATE',
      'GUILD_ROLE_UPDATE',
      'CHANNEL_UPDATE',
      'CHANNEL_UPDATE',
    ]);
    expect([general.overwrites, mod.roles]).toEqual([{}, ['Warden']]);
  });
});

it('an invitation says where it leads', async () => {
  const { client, guild, seen, settle } = await watch();
  guild.invite('own');
  guild.vanity('lantern');
  guild.groupInvite('chat');
  const elsewhere = guild.foreignInvite('theirs');
  await settle();
  const leads = async (code) => (await client.fetchInvite(code)).guild?.id;
  const places = await Promise.all(['own', 'lantern', 'theirs', 'chat'].map(leads));
  expect(places).toEqual([guild.id, guild.id, elsewhere, undefined]);
  expect(await codeOf(client.fetchInvite('made-up'))).toBe(10006);
  expect([seen.vanityURLCode, (await seen.fetchVanityData()).code]).toEqual(['lantern', 'lantern']);
});
