import { PermissionFlagsBits as Flags } from 'discord.js';
import { expect, it } from 'vitest';
import { codeOf, watch } from './open.js';

/** `told()` gives the entries that were sent since it was last called, each as its type and keys. */
async function audited(options = {}) {
  const kit = await watch(options);
  const entries = [];
  kit.client.on('raw', ({ t, d }) => t === 'GUILD_AUDIT_LOG_ENTRY_CREATE' && entries.push(d));
  let read = 0;
  async function told() {
    await kit.settle();
    const fresh = entries.slice(read);
    read = entries.length;
    return fresh.map(({ action_type, changes = [] }) =>
      [action_type, ...changes.map(({ key }) => key)].join(' '),
    );
  }
  const list = async (query = '') =>
    (await kit.rest.get(`/guilds/${kit.guild.id}/audit-logs?${query}`)).audit_log_entries;
  return Object.assign(kit, { entries, told, list });
}

const CHANNEL = 'name type permission_overwrites nsfw rate_limit_per_user flags';
const ROLE = 'name permissions color colors hoist mentionable';
const THREAD = 'name type archived locked auto_archive_duration rate_limit_per_user flags';
const OVERWRITE = 'id type allow deny';
const LIFE = [
  `30 ${ROLE}`,
  '31 name hoist',
  `10 ${CHANNEL}`,
  '11 name topic',
  `13 ${OVERWRITE}`,
  '14 deny',
  `15 ${OVERWRITE}`,
  `110 ${THREAD}`,
  '111 locked',
  `112 ${THREAD}`,
  '50 name type channel_id',
  '51 name',
  '52 name type channel_id',
  `12 ${CHANNEL}`,
  `32 ${ROLE}`,
  '1 name verification_level',
];

it('records what is made, edited and deleted by hand', async () => {
  const { guild, mod, told, entries } = await audited();
  const hand = mod.byHand;
  await hand.createRole('Red', { reason: 'why' });
  const role = guild.role('Red');
  await hand.editRole(role, { name: 'Blue', hoist: true, position: 9 });
  await hand.createChannel('room');
  const room = guild.channel('room');
  await hand.editChannel(room, { name: 'hall', topic: 'talk' });
  await hand.overwrite(room, role, { deny: ['SendMessages'] });
  await hand.overwrite(room, role, { deny: ['AddReactions'] });
  await hand.overwrite(room, role, null);
  await hand.startThread('aside', { in: room });
  await hand.editThread(guild.thread('aside'), { locked: true });
  await hand.delete(guild.thread('aside'));
  await hand.createWebhook('feed', { in: room });
  await hand.rename(guild.webhook('feed'), 'news');
  await hand.delete(guild.webhook('news'));
  await hand.delete(room);
  await hand.delete(role);
  await hand.editServer({ name: 'Taken', verificationLevel: 2 });

  expect(await told()).toEqual(LIFE);
  expect(entries[0]).toMatchObject({ user_id: mod.id, target_id: role.id, reason: 'why' });
  expect(entries[3].changes).toEqual([
    { key: 'name', old_value: 'room', new_value: 'hall' },
    { key: 'topic', new_value: 'talk' },
  ]);
  expect(entries[5]).toMatchObject({
    target_id: room.id,
    options: { id: role.id, type: '0', role_name: 'Blue' },
    changes: [{ old_value: String(Flags.SendMessages), new_value: String(Flags.AddReactions) }],
  });
});

it('records the same of the bot, and nothing of reordering', async () => {
  const { guild, general, seen, told, entries, settle } = await audited({
    arrange: ({ botRole }) => botRole.edit({ permissions: Flags.Administrator }),
  });
  const role = await seen.roles.create({ name: 'Red', reason: 'why' });
  await role.edit({ name: 'Blue', hoist: true });
  await seen.roles.setPositions([{ role, position: 9 }]);
  const room = await seen.channels.create({ name: 'room' });
  await room.edit({ name: 'hall', topic: 'talk' });
  const parent = guild.channel('Back', { kind: 'category' });
  await seen.channels.setPositions([{ channel: room, position: 7, parent: parent.id }]);
  expect(guild.channel('hall')).toMatchObject({ position: 7, parent });
  await room.permissionOverwrites.create(role, { SendMessages: false });
  await room.permissionOverwrites.set([{ id: role.id, deny: 'AddReactions' }]);
  await room.permissionOverwrites.delete(role);
  const thread = await room.threads.create({ name: 'aside' });
  await thread.setLocked(true);
  await thread.delete();
  const webhook = await room.createWebhook({ name: 'feed' });
  await webhook.edit({ name: 'news' });
  expect((await seen.fetchWebhooks()).map(({ name }) => name)).toEqual(['news']);
  await webhook.delete();
  await room.delete();
  await role.delete();
  await seen.edit({ name: 'Taken', verificationLevel: 2 });

  expect(await told()).toEqual(LIFE);
  expect(entries[0]).toMatchObject({ user_id: guild.me.id, reason: 'why' });
  guild.botRole.edit({ permissions: 0n });
  await settle();
  expect(await codeOf(seen.channels.createWebhook({ channel: general.id, name: 'a' }))).toBe(50013);
});

it('merges repeated deletions and moves, and sends no event for a repeat', async () => {
  const { guild, mod, member, told, list, advance } = await audited();
  const bot = guild.member('other', { bot: true });
  const [one, two] = ['One', 'Two'].map((name) => guild.channel(name, { kind: 'voice' }));
  await member.byHand.delete(member.post('own'));
  await bot.byHand.delete(member.post('by a bot'));
  expect(await told()).toEqual([]);

  for (const person of [member, member, bot]) await mod.byHand.delete(person.post('a'));
  for (const person of [member, bot]) {
    await person.joinVoice(one);
    await mod.byHand.setVoice(person, { voice: two });
    await mod.byHand.setVoice(person, { voice: null });
  }
  await advance('5m');
  await mod.byHand.delete(member.post('later'));
  await bot.byHand.bulkDelete([member.post('a'), member.post('b')]);
  expect(await told()).toEqual(['72', '72', '26', '27', '72', '73']);
  expect((await list('after=0')).map((it) => [it.target_id, it.options.count])).toEqual([
    [member.id, '2'],
    [bot.id, '1'],
    [null, '2'],
    [null, '2'],
    [member.id, '1'],
    [guild.general.id, '2'],
  ]);
});

it('records voice mutes, pins, invites, new bots and AutoMod', async () => {
  const { guild, mod, member, told, entries } = await audited();
  await member.joinVoice(guild.channel('call', { kind: 'voice' }));
  await mod.byHand.setVoice(member, { mute: true });
  expect(entries[0].changes).toEqual([{ key: 'mute', old_value: false, new_value: true }]);
  await mod.byHand.setPinned(member.post('a'), true);
  await mod.byHand.createInvite('door');
  await mod.byHand.delete(guild.invites[0]);
  await mod.byHand.addBot('Helper', { permissions: ['BanMembers'] });
  expect(entries.at(-1)).toMatchObject({ user_id: mod.id, target_id: guild.member('Helper').id });
  await member.tripAutoMod('bad', { timeout: '1m' });
  expect(member.timedOut).toBe(true);
  const types = (await told()).map((line) => Number.parseInt(line, 10));
  expect(types).toEqual([24, 74, 40, 42, 30, 28, 143, 144, 145]);
});

it('is paged in both directions, for 45 days, and only for a bot that may see it', async () => {
  const { guild, mod, member, told, list, advance } = await audited();
  for (const nick of 'abcd') await mod.byHand.setNick(member, nick);
  const nicks = async (query) => (await list(query)).map((it) => it.changes[0].new_value).join('');
  const [d, c, , a] = (await list()).map(({ id }) => id);
  expect(await nicks('')).toBe('dcba');
  expect(await nicks(`before=${d}&limit=2`)).toBe('cb');
  expect(await nicks(`after=${a}&limit=2`)).toBe('bc');
  expect(await nicks(`after=0&before=${c}`)).toBe('ab');
  await advance('46d');
  expect(await nicks('')).toBe('');

  await told();
  guild.botRole.edit({ permissions: 0n });
  await mod.byHand.kick(member);
  expect([await told(), await codeOf(list())]).toEqual([[], 50013]);
});
