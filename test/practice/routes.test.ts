import { expect, it } from 'vitest';
import { codeOf, open, watch } from './open.js';

it("a member's file can be downloaded until its message is deleted", async () => {
  const { seen, general, member, server } = await watch();
  const { to: message } = await member.say('', { files: { 'a b.txt': 'hello' }, wait: false });
  const sent = await seen.channels.cache.get(general.id).messages.fetch(message.id);
  const { url } = sent.attachments.first();
  expect(new URL(url).origin).toBe(new URL(server.apiUrl).origin);
  expect(await (await fetch(url)).text()).toBe('hello');
  await member.byHand.delete(message);
  expect((await fetch(url)).status).toBe(404);
});

it("routes of one's own are answered, logged and open to faults", async () => {
  const route = 'PATCH /guilds/:guild/stickers/:sticker';
  const { rest, guild, faults, routes } = await open({
    routes: {
      [route]: ({ params, body, refuse }) => (params.sticker === '1' ? body : refuse(10060)),
      'GET /guilds/:id/emojis': () => ['mine'],
    },
  });
  const edit = (id) => rest.patch(`/guilds/${guild.id}/stickers/${id}`, { body: { name: 'a' } });
  expect([await edit(1), await codeOf(edit(2))]).toEqual([{ name: 'a' }, 10060]);
  faults.refuse(route, 50013);
  expect(await codeOf(edit(1))).toBe(50013);
  expect(routes()).toEqual([route, route, route]);
  expect(await rest.get(`/guilds/${guild.id}/emojis`)).toEqual(['mine']);
  await expect(open({ routes: { stickers: () => [] } })).rejects.toThrow('is not a route');
});
