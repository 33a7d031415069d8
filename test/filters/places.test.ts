import { expect, test } from 'vitest';
import { listed, servers } from '../words/servers.js';
import { exported } from './rows.js';

const open = servers();

test('archived posts count', async () => {
  const kit = await open((guild) => {
    const post = (name, forum, age) => {
      const thread = guild.thread(name, { in: guild.channel(forum, { kind: 'forum' }), age });
      guild.member('member').post(`nitro ${name}`, { in: thread, age });
      guild.thread(name, { archived: true });
    };
    post('fresh', 'busy', '3h');
    post('stale', 'dead', '90d');
    const aside = guild.thread('aside', { age: '2h' });
    guild.member('member').post('nitro aside', { in: aside, age: '2h' });
    guild.thread('aside', { archived: true });
  });
  const { cast, faults } = kit;
  const texts = async (words) =>
    (await exported(kit, `messages ${words} by:@member`)).map(({ text }) => text);
  expect(listed(await cast('channels forum idle:60d'))).toEqual(['#dead']);
  expect(await texts('in:#busy within:1d')).toEqual(['nitro fresh']);
  expect(await texts('everywhere within:1d')).toEqual(['nitro fresh', 'nitro aside']);
  expect(await texts('in:#dead')).toEqual(['nitro stale']);
  expect(await texts('in:#general')).toEqual([]);

  faults.refuse(/threads\/archived/, 50001);
  expect((await cast('messages in:#busy count')).text).toContain('left out some archived threads');
});

test('a forum whose posts cannot be read is not idle', async () => {
  const { cast } = await open((guild) => {
    guild.overwrite(guild.channel('help', { kind: 'forum' }), guild.me, {
      deny: ['ReadMessageHistory'],
    });
  });
  expect((await cast('channels forum idle:60d')).text).toMatch(
    /No channels matched.*Read Message History/s,
  );
});

test("a time zone's letters never give an unexpected place", async () => {
  const { cast, owner } = await open();
  const set = async (zone) => (await cast(`config bot timezone ${zone}`, { by: owner })).text;
  expect(await set('EST')).toMatch(/America\/New\\?_York/);
  expect(await set('bst')).toContain('Europe/London');
  expect(await set('Asia/Tokyo')).toContain('Asia/Tokyo');
  for (const zone of ['AST', 'art', 'IST'])
    expect(await set(zone)).toContain('cannot tell which place');
});

test('the fields of channels and roles', async () => {
  const kit = await open((guild) => {
    guild.channel('art', { topic: 'Pictures only' });
    guild.role('Fans', { mentionable: true });
    guild.crowd('fan', 2, { roles: ['Fans'] });
  });
  expect(await exported(kit, '#art')).toMatchObject([
    { topic: 'Pictures only', mention: `${kit.guild.channel('art')}` },
  ]);
  await kit.cast('members count');
  expect(await exported(kit, '@Fans')).toMatchObject([{ members: 2, mentionable: true }]);
});

test('leaving out a channel leaves out its threads', async () => {
  const { guild, member, owner, cast, settle } = await open();
  const thread = guild.thread('talk', { in: guild.channel('links') });
  await cast('ward elsewhere on:message this has:link not in:#links delete', { by: owner });
  await cast('ward only on:message this in:#links not has:link delete', { by: owner });
  const texts = ['https://site.example', 'parsnip'];
  const spared = texts.map((it) => member.post(it, { in: thread }));
  const taken = texts.map((it) => member.post(it));
  await settle();
  await cast('messages everywhere not in:#links contains:parsnip delete');
  expect([...spared, ...taken].map((it) => it.deleted)).toEqual([false, false, true, true]);
});
