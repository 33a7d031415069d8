import { expect, it } from 'vitest';
import { INVITE, open } from './server.js';

const BULK_DELETE = 'POST /channels/:channel/messages/bulk-delete';
const count = (routes, route) => routes.filter((it) => it === route).length;
const crowdOf = (guild, size) =>
  Array.from({ length: size }, (_, at) => guild.member(`raider${at}`));

it('acts on the first message at once, takes the rest in bulk, and keeps a cast for each', async () => {
  const { save, say, guild, settle, routes, clearRequests } = await open();
  const crowd = crowdOf(guild, 40);
  await save(
    '!ward spam on:message this has:invite delete then them authors timeout then award:strikes',
  );
  await settle();
  clearRequests();
  const messages = [...crowd, crowd[1], crowd[1]].map((it) => it.post(INVITE));
  await settle();
  expect(messages.filter((it) => !it.deleted)).toEqual([]);
  expect(routes()[0]).toBe('DELETE /channels/:channel/messages/:message');
  expect(routes().filter((it) => /^DELETE|bulk-delete/.test(it)).length).toBeLessThan(15);
  // Forty is over the cap of one run, but each event changes one member, and only once.
  expect(count(routes(), 'PATCH /guilds/:guild/members/:user')).toBe(40);
  expect(await say('!members where:strikes=3 count')).toMatch(/^1 /);
  await say('!casts did:timeout undo yes');
  expect(crowd.filter((it) => it.timedOut)).toEqual([]);
});

it('bans a wave in bulk, and does not let one event dodge its cap among the others', async () => {
  const { save, guild, settle, routes, posts, advance } = await open();
  await save('!ward young on:join this created:1d ban');
  const wave = Array.from({ length: 40 }, (_, at) => guild.stranger(`new${at}`, { created: '1h' }));
  await Promise.all(wave.map((it) => it.join({ wait: false })));
  await settle();
  expect(wave.filter((it) => !it.banned)).toEqual([]);
  expect(routes().filter((it) => /ban/.test(it) && !it.startsWith('GET')).length).toBeLessThan(15);

  const crowd = crowdOf(guild, 30);
  await save('!ward wide on:message this mentioned ban');
  crowd[0].post(`${crowd[1]}`);
  crowd[0].post(crowd.slice(3).join(' '));
  crowd[0].post(`${crowd[2]}`);
  await advance('1m');
  expect(crowd.filter((it) => it.banned)).toEqual([crowd[1], crowd[2]]);
  expect(posts(/the limit is 25/)).toHaveLength(1);
});

it('deletes one by one what a refused bulk request held', async () => {
  const { save, guild, settle, faults } = await open();
  const crowd = crowdOf(guild, 6);
  await save('!ward spam on:message this has:invite delete');
  faults.refuse(BULK_DELETE, 50034, { times: 10 });
  const messages = crowd.map((it) => it.post(INVITE));
  await settle();
  expect(messages.filter((it) => !it.deleted)).toEqual([]);
});

it("keeps a moderator's spell from waiting behind a ward's backlog", async () => {
  const { save, guild, mod, member, faults, settle } = await open();
  const crowd = crowdOf(guild, 30);
  await save('!ward spam on:message this has:invite delete then them authors timeout');
  const hold = faults.hold('PATCH /guilds/:guild/members/:user', { skip: 3 });
  for (const raider of crowd) raider.post(INVITE);
  await hold.reached;
  const answer = await mod.say(`!${member} timeout`, { wait: false });
  let ahead = -1;
  faults.onRequest(({ path }) => {
    if (path.endsWith(member.id)) ahead = crowd.filter((it) => it.timedOut).length;
  });
  hold.release();
  await answer.until('Timed out');
  await settle();
  expect(ahead).toBeGreaterThan(0);
  expect(ahead).toBeLessThan(20);
  expect(crowd.filter((it) => !it.timedOut)).toEqual([]);
});
