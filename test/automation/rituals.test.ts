import { tome } from 'arcana-bot';
import { expect, it } from 'vitest';
import { open } from './server.js';

const parrot = tome('parrot', (t) => {
  t.action('squawk', {
    permission: 'none',
    value: 'text',
    kind: 'members',
    answer: (_, { value }) => `[${value}]`,
  });
  t.ritual('polly', 'me squawk:cracker', 'Wants a cracker');
});

it('casts a ritual by name with its arguments, in its own server, also after a restart', async () => {
  const { save, say, member, clock, restart, addGuild } = await open();
  await save('!ritual hush who time = $who timeout for:$time reason:"hushed for $time"');
  await restart();
  await say(`!HUSH ${member} 10m`);
  expect(member.timeoutUntil).toBe(clock.now() + 600_000);
  expect(await say('!hush')).toContain('needs a value for who');
  expect(await say('!grimoire hush')).toContain('$who timeout');
  expect(await say('!grimoire rituals')).toMatch(/ritual/);
  expect((await addGuild('Other').mod.say('!rituals count')).text).toMatch(/\b0\b|no rituals/i);
  await say('!rituals name:hush delete');
  expect(await say('!rituals')).not.toContain('hush');
});

it('lets a fragment stand where its words would', async () => {
  const { save, say, guild } = await open();
  guild.crowd('raider', 3, { joined: '1m', avatar: false });
  guild.member('friend', { joined: '1m', avatar: true });
  await save('!ritual raiders = members joined:10m no-avatar');
  await save('!ritual newer span = joined:$span');
  await save('!ritual jail = timeout for:1h');
  expect(await say('!raiders count')).toMatch(/\b3\b/);
  expect(await say('!members newer 5m count')).toMatch(/\b4\b/);
  await say('!raiders jail');
  expect(guild.members.filter((it) => it.timedOut)).toHaveLength(3);
});

it('takes an argument as a value and never as words', async () => {
  const { save, say, member, snapshot } = await open({ tomes: [parrot] });
  await save('!ritual bare text = me squawk:$text');
  await save('!ritual inside text = me squawk:"<$text>"');
  await save('!ritual outer text = bare $text');
  await save('!ritual lone words = $words count');
  await save('!ritual soon words = later 1m $words');
  const before = snapshot();
  for (const text of [
    `x then ${member} ban`,
    `x" then ${member} ban reason:"y`,
    '$text',
    '\\d$&',
  ]) {
    expect(await say(`!bare \`${text}\``)).toBe(`[${text}]`);
    expect(await say(`!inside \`${text}\``)).toBe(`[<${text}>]`);
    expect(await say(`!outer \`${text}\``)).toBe(`[${text}]`);
  }
  for (const name of ['lone', 'soon'])
    for (const words of ['kick', '"humans kick yes"', `\`${member} kick reason:"a 'b' “c”"\``])
      expect(await say(`!${name} ${words}`)).not.toMatch(/^(Saved|Kicked|\d)/);
  expect(snapshot()).toEqual(before);
});

it('keeps backticks and backslashes', async () => {
  const { save, say, advance, posts } = await open({ tomes: [parrot] });
  const text = String.raw`\d+\s  "\w" $`;
  await save(`!ritual plain = me squawk:\`${text}\``);
  await save(`!ritual mixed who = $who squawk:\`${text}\``);
  await save(`!later 1m me squawk:\`${text}\``);
  expect(await say('!plain')).toBe(`[${text}]`);
  expect(await say('!mixed me')).toBe(`[${text}]`);
  await advance('1m');
  expect(posts(/^\[/)).toEqual(Array(3).fill(`[${text}]`));
});

it('refuses a bad definition with its cause, and keeps the earlier one', async () => {
  const { save, say, member } = await open({ tomes: [parrot] });
  await save('!ritual a = me squawk:first');
  await save('!ritual b = a');
  await save('!ritual c x = b then me squawk:$x');
  for (const [definition, cause] of [
    ['a = a', /itself/],
    ['a = b', /itself/],
    ['a y = a $y', /itself/],
    ['a = membrs count', /members/],
    ['a = members has:link', /messages/],
    ['a = members joined:soon', /duration/],
    ['a who = $who timout', /timeout/],
    ['a who = me count', /never uses/],
    ['a = $who kick', /not a parameter/],
    ['a x x = $x kick', /name of its own/],
    ['a =', /NAME/],
    ['a members', /NAME/],
    ['BAN = me count', /shadow/],
    ['purge = me count', /shadow/],
    ['then = me count', /shadow/],
    ['polly = me count', /shadow/],
    ['9lives = me count', /cannot name/],
  ]) {
    expect(await say(`!ritual ${definition}`), definition).toMatch(cause);
  }
  expect((await member.say('!ritual a = me count')).text).toContain('Manage Server');
  expect(await say('!a')).toBe('[first]');
  expect(await say('!polly')).toBe('[cracker]');
});

it.each([
  ['', 'me count'],
  ['x', 'members name:$x'],
])('nests rituals 8 deep and no deeper (parameter "%s")', async (param, bottom) => {
  const { save, say } = await open();
  const above = (depth) => `!ritual r${depth} ${param} = r${depth - 1} ${param && `$${param}`}`;
  await save(`!ritual r1 ${param} = ${bottom}`);
  for (let depth = 2; depth <= 8; depth++) await save(above(depth));
  expect(await say(`!r8 ${param && 'mod'}`)).toMatch(/\b1\b/);
  expect(await say(above(9))).toContain('8 deep');
});

it('refuses a ritual that grows past 200 words', async () => {
  const { save, say } = await open();
  await save(`!ritual wide = ${'humans '.repeat(20)}`);
  expect(await say(`!ritual wider = members ${'wide '.repeat(11)}`)).toContain('200 words');
});

it('lends no rights, to its caster or to its editor', async () => {
  const { save, owner, member, guild, manager, advance } = await open();
  const victim = guild.member('victim');
  const clerk = manager('clerk');
  await save(`!ritual tidy = ${victim} ban`);
  expect((await member.say('!tidy')).text).toContain('Ban Members');

  for (const [spell, refusal] of [
    [`${victim} ban`, /clerk.*Ban Members/],
    [`later 1m ${victim} ban`, /clerk.*Ban Members/],
    ['ward trap on:join this ban', /clerk.*Ban Members/],
    [`ritual trap = ${victim} ban`, /cannot save a ritual/],
  ]) {
    await save(`!ritual tidy = ${spell}`, clerk);
    expect((await owner.say('!tidy')).text).toMatch(refusal);
  }
  await clerk.leave();
  expect((await owner.say('!tidy')).text).toContain('has left');
  await advance('1m');
  expect(guild.bans).toEqual([]);
});

it("holds a schedule that a ritual saved to its editor's rank", async () => {
  const { save, owner, mod, manager, advance } = await open();
  await save(`!ritual tidy = later 1m ${mod} ban`, manager('clerk', 'BanMembers'));
  await save('!tidy', owner);
  await advance('1m');
  expect(mod.banned).toBe(false);
});

it.each([
  ['rituals', (n) => `!ritual r${n} = me count`, true],
  ['wards', (n) => `!ward w${n} on:voice this count`, true],
  ['schedules', () => '!later 1d me count', false],
])('keeps at most 100 %s', async (plural, spell, isReplaced) => {
  const { say, save } = await open();
  for (let n = 1; n <= 100; n++) await save(spell(n));
  expect(await say(spell(101))).toContain(`at most 100 ${plural}`);
  expect((await say(spell(1))).startsWith('Replaced')).toBe(isReplaced);
});
