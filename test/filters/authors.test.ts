import { expect, test } from 'vitest';
import { listed, servers } from '../words/servers.js';
import { exported } from './rows.js';

const open = servers();

test("a reply's ping is no mention", async () => {
  const kit = await open();
  const { guild, member, cast } = kit;
  const [ann, ben] = [guild.member('ann'), guild.member('ben')];
  const replyTo = ann.post('hello');
  const [one, none, both] = [`it was ${ben}`, 'thanks', `${ann} ${ben}`].map((it) =>
    member.post(it, { replyTo }),
  );
  const ids = async (words) =>
    (await exported(kit, `messages by:@member ${words}`)).map(({ id }) => id);
  expect(await ids('pings:2')).toEqual([both.id]);
  expect(await ids('not has:mention has:reply')).toEqual([none.id]);
  expect(await ids('mentions:@ann')).toEqual([both.id]);
  await cast('this mentioned timeout', { replyTo: one });
  expect([ann.timedOut, ben.timedOut]).toEqual([false, true]);
});

test("an alert of AutoMod is not the member's message", async () => {
  const { guild, general, member, cast } = await open((it) =>
    it.member('member', { roles: ['New'] }),
  );
  await member.tripAutoMod('blocked text', { in: general });
  const [alert] = general.messages.filter(({ type }) => type === 24);
  for (const selector of ['by:@member', 'role:New']) {
    const own = member.post('hello');
    await cast(`messages ${selector} delete`);
    expect([own.deleted, alert.deleted]).toEqual([true, false]);
  }
  await cast('this authors timeout', { replyTo: alert });
  expect(guild.member('member').timedOut).toBe(true);
});

test("spam through a member's own app is theirs, and a server's bot is its own author", async () => {
  const kit = await open((guild) => guild.member('spammer', { roles: ['New'] }));
  const { guild, member, cast } = kit;
  const spammer = guild.member('spammer');
  const spam = spammer.post('free nitro', { app: guild.stranger('App', { bot: true }) });
  member.post('pong', { app: guild.member('Helper', { bot: true }) });
  for (const selector of ['by:@spammer', 'role:New', 'humans', 'contains:nitro not left']) {
    const found = await exported(kit, `messages not by:@mod ${selector}`);
    expect(found, selector).toMatchObject([{ id: spam.id, author: 'spammer' }]);
  }
  expect(listed(await cast('messages contains:pong authors'))).toEqual(['Helper']);
  await cast('messages contains:"free nitro" by:this delete then them authors ban', {
    replyTo: spam,
  });
  expect(guild.bans).toEqual(['spammer']);
  expect((await cast('deleted')).text).toMatch(/spammer.*free nitro/);
});
