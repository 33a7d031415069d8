import { expect, test } from 'vitest';
import { servers } from '../words/servers.js';
import { button, embed, expectRows, exported, forward } from './rows.js';

const open = servers();
const LOOKUP = 'GET /invites/:code';

test('an invite is whatever a reader could follow', async () => {
  const kit = await open((guild) => guild.invite('sample-code'));
  const taken = [
    'discord.com/invite\\sample-code',
    'https://discord.gg/%73ample-code',
    'discord\\.gg/sample-code',
    'discord.gg//sample-code',
    '<discord://-/invite/sample-code>',
    'https://discord.com:443/invite/sample-code',
    'https://discord.com/app/../invite/sample-code',
    '<https://disc\nord.gg/sample-code>',
    'discord.**gg**/sample-code',
    '_discord.gg/sample-code_',
    'discord\u200b.gg/sample-code',
    'disc\u043erd.gg/sample-code',
    'discord . gg / sample-code',
    'discord(dot)gg/sample-code',
    'join .gg/sample-code',
    '[the rules](https://discord.gg/%73ample-code)',
    embed({ fields: [{ name: 'Join', value: 'discord.gg/sample-code' }] }),
    button('https://discord.gg/sample-code'),
    forward(kit, 'discord.gg/sample-code'),
  ];
  const spared = [
    'discord.js/src/index.js',
    'https://discord.com/channels/1/2/3',
    'https://sample-site.gg/news',
    'See you on Discord. GG everyone',
  ];
  await expectRows(kit, 'has:invite', { taken, spared });
  expect(kit.count(LOOKUP)).toBe(0);
  await expectRows(kit, 'invitations not foreign', { taken, spared });
  expect(kit.count(LOOKUP)).toBe(1);
});

test("the server's own invite is no advert", async () => {
  const kit = await open((guild) => {
    guild.invite('own-code');
    guild.vanity('lantern');
    guild.groupInvite('chat');
  });
  const { guild } = kit;
  const partner = guild.foreignInvite('their-code', { server: 'Other', verified: true });
  await expectRows(kit, 'invitations foreign', {
    taken: [
      'discord.gg/own-code or discord.gg/their-code',
      'https://discord.gg/own-code/../their-code',
      'discord.gg/chat',
      'discord.gg/made-up',
    ],
    spared: [
      'discord.gg/own-code',
      'Join discord.gg/own-code.',
      'discord.gg/lantern',
      'discord.gg/Lantern',
    ],
  });
  await expectRows(kit, `invitations foreign not leads-to:${guild.id},${partner}`, {
    taken: ['discord.gg/their-code discord.gg/chat'],
    spared: ['discord.gg/their-code'],
  });
  kit.member.post('.gg/their-code .gg/chat .gg/made-up');
  expect(await exported(kit, 'messages invitations')).toMatchObject([
    { code: 'their-code', type: 'server', verified: true, server: 'Other', 'server-id': partner },
    { code: 'chat', type: 'group', verified: false },
    { code: 'made-up', type: 'unknown', verified: false },
  ]);
  expect(kit.count(LOOKUP)).toBe(4);
  await kit.advance('2h');
  await kit.cast('messages by:@member invitations count');
  expect(kit.count(LOOKUP)).toBe(7);
});

test('a flood of made-up codes costs few requests, and own invites are still spared', async () => {
  const { guild, member, owner, cast, count, settle, advance } = await open();
  guild.invite('ours');
  await cast('ward adverts on:message this invitations foreign delete', { by: owner });
  const flood = Array.from({ length: 12 }, (_, at) =>
    member.post(Array.from({ length: 30 }, (_, each) => `discord.gg/x${at}y${each}`).join(' ')),
  );
  const innocent = member.post('discord.gg/ours');
  await settle();
  expect(flood.filter((it) => !it.deleted)).toEqual([]);
  expect(innocent.deleted).toBe(false);
  expect([count(LOOKUP), count('GET /guilds/:guild/invites')]).toEqual([20, 1]);

  member.post('discord.gg/late', { age: '1s' });
  await settle();
  expect(count(LOOKUP)).toBe(20);
  await advance('1m');
  await member.say('discord.gg/late');
  expect(count(LOOKUP)).toBe(21);
});

test('what Discord does not answer is said, is not remembered, and does not stall a ward', async () => {
  const { guild, member, owner, cast, faults, until, count } = await open();
  guild.foreignInvite('theirs', { server: 'Other' });
  member.post('discord.gg/theirs');
  faults.refuse(LOOKUP, 50001);
  expect((await cast('messages invitations foreign')).text).toMatch(
    /could not ask Discord about 1 invite code/,
  );
  expect((await cast('messages invitations foreign')).text).toContain('Other');

  await cast('ward adverts on:message this invitations foreign delete', { by: owner });
  const hold = faults.hold(LOOKUP);
  const posted = ['a', 'b', 'c'].map((it) => member.post(`discord.gg/slow-${it}`));
  await until(() => posted.every((it) => it.deleted));
  expect(count(LOOKUP)).toBe(3);
  hold.release();
});
