import { expect, it } from 'vitest';
import { cast, open } from '../safety/open.js';

const now = '2026-03-04T12:00Z';
const post = (who, times, options = {}) => {
  for (let at = 0; at < times; at++) who.post(`secret words ${at}`, options);
};

it('counts by member, channel, day and hour, and shows only the channels that the caster sees', async () => {
  const { guild, owner, mod, member, staff, advance, faults, settle, restart } = await open({
    now,
  });
  const [ada, bo] = [guild.member('ada'), guild.member('bo')];
  const art = guild.channel('art', { category: 'Hobbies' });
  post(ada, 3);
  post(ada, 2, { in: guild.thread('sketches', { in: art }) });
  faults.redeliver();
  guild.member('robot', { bot: true }).post('beep');
  bo.post('not his own', { webhook: true });
  await advance('26h');
  post(bo, 4, { in: art });
  post(mod, 7, { in: staff });
  await settle();
  await restart();
  const lobby = guild.channel('lobby');
  const ask = async (who, spell) => (await who.say(spell, { in: lobby })).text;

  expect(await ask(member, '!activity within:30d chart per:day')).toMatch(
    /10 messages, per day\n2026-03-04: \*\*5\*\*\n2026-03-05: \*\*5\*\*/,
  );
  expect(await ask(member, '!activity chart per:member')).toMatch(
    /1\. ada: \*\*5\*\*\n2\. bo: \*\*4\*\*\n3\. member: \*\*2\*\*/,
  );
  expect(await ask(member, '!activity tally per:channel')).toMatch(
    /6 \\#art\n█+ 3 \\#\w+\n█+ 3 \\#\w+\nI have counted messages since <t:1772625600:f>\.$/,
  );
  expect(await ask(member, `!activity by:${mod} count`)).toMatch(/^0 messages/);
  expect(await ask(member, `!${mod} where:messages>0 count`)).toMatch(/^0 members\nI have counted/);
  expect(await ask(owner, `!activity by:${mod} count`)).toMatch(/^7 messages/);
  expect(await ask(owner, '!activity in:Hobbies older:1d count')).toMatch(/^2 messages/);
  // The same figures, where the store cannot add them up itself.
  expect(await ask(owner, '!activity in:Hobbies not within:1d count')).toMatch(/^2 messages/);
  expect(await ask(owner, `!activity in:${art} authors sort:messages`)).toMatch(/bo.*\n.*ada/);
  expect((await owner.say('!activity chart per:channel')).buttons).toContain('Confirm');

  await cast(owner, '!config bot timezone Asia/Tokyo');
  expect(await ask(member, `!activity by:${ada},${bo} chart per:hour`)).toMatch(
    /9 messages, per hour\n21: \*\*5\*\*\n23: \*\*4\*\*/,
  );
  expect(await ask(member, `!${ada}`)).toMatch(
    /^ada.*Messages\W+5 since.*Last message\W+t:1772625600/s,
  );
});

it('gives members the fields `messages`, over 30 days, and `last-message`', async () => {
  const { guild, owner, advance } = await open({ now });
  const [ada, bo] = [guild.member('ada'), guild.member('bo')];
  const regular = guild.role('Regular');
  guild.crowd(30);
  guild.member('bo', { roles: [regular] });
  post(bo, 200);
  await advance('31d');
  post(ada, 200);
  post(bo, 199);

  const keep =
    'members where:messages>=200 grant:Regular then members role:Regular where:messages<200 revoke:Regular';
  await cast(owner, `!every "day 04:00" ${keep}`);
  await advance('1d');
  expect([ada.roles, bo.roles]).toEqual([['Regular'], []]);
  expect(await cast(owner, '!activity within:90d chart per:member')).toMatch(
    /1\. bo: \*\*399\*\*\n2\. ada: \*\*200\*\*/,
  );
  const { files } = await owner.say('!members humans sort:last-message last:3 export as:json');
  expect(
    JSON.parse(files[0].text).map((it) => [it.username, it.messages, it['last-message']]),
  ).toEqual([
    ['ada', 200, '2026-04-04T12:00:00.000Z'],
    ['bo', 199, '2026-04-04T12:00:00.000Z'],
    ['owner', 3, '2026-04-05T12:00:00.000Z'],
  ]);
});

it('lets a ward see counts that are not stored yet', async () => {
  const { owner, member } = await open({ now });
  await cast(
    owner,
    '!ward new on:message if this authors where:messages<3 then this has:link delete',
  );
  const deleted = [];
  for (const at of [1, 2, 3])
    deleted.push((await member.say(`https://example.com/${at}`)).to.deleted);
  expect(deleted).toEqual([true, true, false]);
});
