import { expect, it } from 'vitest';
import { codeOf, watch } from './open.js';

it('the bot makes, edits and deletes channels within its permissions', async () => {
  const { guild, seen } = await watch();
  const parent = guild.channel('Back', { kind: 'category', visibleTo: [guild.me] });
  const made = await seen.channels.create({ name: 'War Room', parent: parent.id });
  await made.edit({ nsfw: true });
  expect(guild.channel('war-room')).toMatchObject({ id: made.id, nsfw: true, masks: parent.masks });
  await made.delete();
  const denying = (deny) =>
    codeOf(seen.channels.create({ name: 'a', permissionOverwrites: [{ id: guild.id, deny }] }));
  expect(await denying('SendMessages')).toBe('done');
  expect([await denying('SendTTSMessages'), await denying('ManageRoles')]).toEqual([50013, 50013]);
  expect(await codeOf(seen.channels.create({ name: 'x'.repeat(101) }))).toBe(50035);
  for (let i = 0; i < 50; i++) guild.channel(`room${i}`, { category: parent });
  expect(await codeOf(seen.channels.create({ name: 'a', parent: parent.id }))).toBe(50035);
  guild.role('Arcana', { permissions: [] });
  expect(await codeOf(seen.channels.create({ name: 'a' }))).toBe(50013);
});

it('the bot makes and edits roles below its own, with no permission that it lacks', async () => {
  const { guild, seen } = await watch({ arrange: (made) => made.role('High', { position: 600 }) });
  const made = await seen.roles.create({ name: 'Red', colors: { primaryColor: 0xff0000 } });
  await made.edit({ mentionable: true });
  expect(guild.role('Red')).toMatchObject({
    color: 0xff0000,
    mentionable: true,
    permissions: guild.everyone.permissions,
  });
  expect(await codeOf(made.setPermissions('Administrator'))).toBe(50013);
  expect(await codeOf(seen.roles.edit(guild.role('High').id, { name: 'Low' }))).toBe(50013);
  const move = (position) => codeOf(seen.roles.setPositions([{ role: made, position }]));
  expect([await move(501), await move(7), guild.role('Red').position]).toEqual([50013, 'done', 7]);
});

it('the bot opens private threads and posts, and adds those who see the channel', async () => {
  const { guild, general, mod, member, seen, requests } = await watch({
    arrange: (made) => made.channel('forum', { kind: 'forum' }),
  });
  const ticket = await seen.channels.cache
    .get(general.id)
    .threads.create({ name: 'ticket', type: 12, invitable: false });
  expect(requests.at(-1).status).toBe(201);
  const seesIt = () => guild.thread('ticket').allows(member.user, 'ViewChannel');
  await ticket.members.add(member.id);
  expect(seesIt()).toBe(true);
  await ticket.members.remove(member.id);
  expect(seesIt()).toBe(false);
  guild.overwrite(general, mod, { deny: ['ViewChannel'] });
  expect(await codeOf(ticket.members.add(mod.id))).toBe(50001);
  const forum = seen.channels.cache.get(guild.channel('forum').id);
  const post = await forum.threads.create({ name: 'post', message: { content: 'first' } });
  expect(guild.thread('post').messages).toMatchObject([{ id: post.id, content: 'first' }]);
});
