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
  // How many share a request depends on the machine's pace. The benchmark has the figure.
  expect(routes()).toContain('POST /channels/:channel/messages/bulk-delete');
  expect(routes().filter((it) => /^DELETE|bulk-delete/.test(it)).length).toBeLessThan(30);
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
  expect(routes().filter((it) => /ban/.test(it) && !it.startsWith('GET')).length).toBeLessThan(30);

  const crowd = crowdOf(guild, 30);
  await save('!ward wide on:message this mentioned ban');
  crowd[0].post(`${crowd[1]}`);
  crowd[0].post(crowd.slice(3).join(' '));
  crowd[0].post(`${crowd[2]}`);
  await settle();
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

it('counts each event of a raid for windows and cases, and writes to nobody while it lasts', async () => {
  const { save, say, guild, settle, routes, clearRequests, advance } = await open();
  const crowd = crowdOf(guild, 60);
  await save('!ward spam on:message this has:invite delete then them authors warn');
  await save('!ward flood on:message messages within:10s contains:hello atleast:3 authors timeout');
  clearRequests();
  const messages = crowd.map((it) => it.post(INVITE));
  for (const raider of crowd.slice(0, 4)) raider.post('hello');
  await settle();
  expect(messages.filter((it) => !it.deleted)).toEqual([]);
  expect(await say('!cases did:warn count')).toMatch(/^60 /);
  expect(crowd.filter((it) => it.timedOut)).toEqual(crowd.slice(0, 4));
  expect(count(routes(), 'POST /users/@me/channels')).toBeLessThan(5);

  await advance('1m');
  // The burst is over once the ward has rested for a moment, in real time.
  let latecomers = 0;
  await expect
    .poll(
      async () => {
        clearRequests();
        guild.member(`late${latecomers++}`).post(INVITE);
        await settle();
        return count(routes(), 'POST /users/@me/channels');
      },
      { timeout: 30_000, interval: 400 },
    )
    .toBe(1);
});

it('keeps one server from waiting behind another', async () => {
  const { save, guild, addGuild, faults, until, settle } = await open();
  const other = addGuild('Other');
  await settle();
  const ward = '!ward spam on:message this has:invite delete then them authors timeout';
  await save(ward);
  await save(ward, other.mod, { in: other.general });
  const hold = faults.hold(({ method, path }) => method === 'PATCH' && path.includes(guild.id));
  for (const raider of crowdOf(guild, 20)) raider.post(INVITE);
  await hold.reached;
  const spammer = other.member('spammer');
  const message = spammer.post(INVITE, { in: other.general });
  await until(() => spammer.timedOut);
  expect(message.deleted).toBe(true);
  hold.release();
  await settle();
});

it('starts no cast and makes no request for a message that sets off no ward', async () => {
  const { save, say, member, bot, settle, routes, clearRequests } = await open();
  await say('!add-to bad-words scam, fraud');
  await say('!add-to bad-sites bad.example, worse.example');
  await save('!ward words on:message this word-in:bad-words delete');
  await save('!ward sites on:message this links domain-in:bad-sites delete');
  // A ward reads its spell at its first event.
  await member.say('hello');
  const casts = { ...bot.stats.casts };
  clearRequests();
  for (const text of ['scampi', 'see https://good.example/bad.example']) member.post(text);
  await settle();
  expect([bot.stats.casts, routes()]).toEqual([casts, []]);
  expect((await member.say('https://www.bad.example/')).to.deleted).toBe(true);
});
