import { tome } from 'arcana-bot';
import { expect, it } from 'vitest';
import { open } from '../automation/server.js';

async function board(options = {}) {
  const kit = await open(options);
  const out = kit.guild.channel('out');
  return Object.assign(kit, { out, last: () => kit.posts(/./, out).at(-1) });
}

it('fills the fields of any type, and leaves other braces as they are', async () => {
  const { say, last, mod, guild } = await board();
  guild.member('a_b', { roles: ['Red'] });
  guild.member('cy', { roles: ['Red'] });
  await say(
    '!members role:Red count then #out say:"{them.count}: {them.name}. {me.mention} {SERVER.Members}"',
  );
  expect(last()).toBe(`2: a\\_b, cy. ${mod} ${guild.model.members.size}`);
  await say('!#out say:"{hello} {user.name} {a b.c} `{me.name}` {me.name}"');
  expect(last()).toBe(`{hello} {user.name} {a b.c} \`{me.name}\` ${mod.name}`);
  await say('!#out say:`{me.name}`');
  expect(last()).toBe('{me.name}');
});

it('refuses an unknown field when a spell is cast or saved', async () => {
  const { say, last } = await board();
  for (const lead of ['', 'ward a on:join ', 'later 1h ', 'ritual a = ']) {
    expect(await say(`!${lead}#out say:"{me.nam}"`)).toContain('I cannot fill `{me.nam}`');
  }
  expect(await say('!ward a on:join #out say:"{this.before}"')).toContain('I cannot fill');
  expect(await say('!#out say:"{this.text}"')).toContain('there is none');
  expect(last()).toBeUndefined();
});

it('fills a text for each target, under one max, one report and one undo', async () => {
  const { say, guild } = await board();
  const names = ['𝐚𝐧𝐧_a', 'ｂｏｂ', 'ⓒy', '𝓭ee', '𝐞'.padEnd(31, 'x')];
  const people = names.map((nick, at) => guild.member(`p${at}`, { nick, roles: ['Fancy'] }));
  const spell = '!members role:Fancy rename:"{each.plain-name} (new)"';
  expect(await say(`${spell} max:3`)).toContain('over `max:3`');
  expect(await say(spell)).toMatch(/4 members.*\nSkipped 1 member.*32/s);
  expect(people.map((it) => it.nick)).toEqual([
    'ann_a (new)',
    'bob (new)',
    'cy (new)',
    'dee (new)',
    names[4],
  ]);
  await say('!undo');
  expect(people.map((it) => it.nick)).toEqual(names);
});

it('fills nothing that comes from an argument or from another place', async () => {
  const { save, say, last, mod, member, advance } = await board();
  await save('!ritual relay a b = #out say:"{me.name} $a$b {me.$a}"');
  await save('!ritual soon a = later 1s #out say:$a');
  await say('!relay name "{server.name}"');
  expect(last()).toBe(`${mod.name} name{server.name} {me.name}`);
  await say('!soon {server.name}');
  await advance('2s');
  expect(last()).toBe('{server.name}');
  const replyTo = member.post('{me.name} @everyone **hi** then ban');
  await say('!#out say:"{this.text}"', { replyTo });
  expect(last()).toBe('{me.name} @\u200beveryone hi then ban');
});

it('counts a text that shows a message as a repost', async () => {
  const { say, last, mod, member, guild } = await board();
  const staff = guild.channel('staff', { visibleTo: [mod, guild.me] });
  const secret = mod.post('secret', { in: staff });
  for (const spell of ['#out say:"{this.text}"', `${member} dm:"{this.text}"`]) {
    const question = await mod.say(`!${spell}`, { replyTo: secret });
    expect(question.text).toContain('private channel');
    await question.press('Cancel');
  }
  const adult = member.post('adult', { in: guild.channel('late', { nsfw: true }) });
  expect(await say('!#out say:"{this.text}" yes', { replyTo: adult })).toContain('age-restricted');
  expect([last(), member.dms]).toEqual([undefined, []]);
  await say('!#out say:"{this.text}{this.text}"', { replyTo: member.post('_'.repeat(1500)) });
  expect(last().length).toBeLessThanOrEqual(1900);
});

it("needs the permission of a place's type, and serves a tome's own fields and words", async () => {
  const heard = [];
  const own = tome('own', (t) => {
    t.field('luck', { kind: 'members', open: () => () => 7 });
    t.action('shout', {
      kind: 'members',
      value: 'text',
      permission: 'none',
      harmless: true,
      apply: (_, { value }) => heard.push(value),
    });
  });
  const { member } = await board({ tomes: [own] });
  await member.say('!me shout:"{each.luck}"');
  expect((await member.say('!me shout:"{bans.name}"')).text).toContain('Ban Members');
  expect(heard).toEqual(['7']);
});

it('names a new thing by a place, and tells of it once it is made', async () => {
  const { say, last, guild, mod, posts } = await board();
  await say(
    '!threads create:"help_{me.name}" then it say:"Hi {me.name}" then #out say:"See {it.mention}"',
  );
  const thread = guild.thread(`help_${mod.name}`);
  expect([posts(/./, thread), last()]).toEqual([[`Hi ${mod.name}`], `See <#${thread.id}>`]);
});

it('leaves the braces of what was stored before there were places', async () => {
  const kit = await board();
  const { save, say, last, bot, guild, member, advance } = kit;
  const text = '{me.name} {this.nonsense}';
  await save('!ritual old = #out say:"Ritual TEXT"');
  await save('!ward old on:message if this contains:knock then #out say:"Ward TEXT"');
  await save('!later 1h #out say:"Schedule TEXT"');
  const { entries } = bot.store;
  for (const section of ['rituals', 'wards', 'schedules']) {
    for (const [name, { fills: _, ...stored }] of [...entries.section(guild.id, section)]) {
      const spell = stored.spell.replace('TEXT', text);
      await entries.set(guild.id, section, name, { ...stored, spell });
    }
  }
  await kit.restart();
  await save('!ritual newer = old');
  for (const [deed, expected] of [
    [() => say('!old'), 'Ritual'],
    [() => member.say('knock'), 'Ward'],
    [() => say('!newer'), 'Ritual'],
    [() => advance('1h'), 'Schedule'],
    [
      () =>
        say('!wards pause')
          .then(() => say('!wards resume'))
          .then(() => member.say('knock')),
      'Ward',
    ],
  ]) {
    await deed();
    expect(last()).toBe(`${expected} ${text}`);
  }
});
