import { expect, it } from 'vitest';
import { cast, open } from '../safety/open.js';

const named = (all, name) => [...all.values()].filter((it) => it.name === name);

it('makes one thing in each of the ways that it may be typed, and undoes it', async () => {
  const { guild, mod, snapshot } = await open();
  guild.channel('help', { category: 'Support' });
  guild.channel('ideas', { kind: 'forum' });
  const { channels, threads, roles } = guild.model;
  const before = snapshot();
  for (const [spell, all, like] of [
    ['channels create:x', channels, { kind: 'text' }],
    ['create:x channels', channels, { kind: 'text' }],
    ['channels voice create:x', channels, { kind: 'voice' }],
    ['channels category:Support create:x private', channels, { parent: { name: 'Support' } }],
    ['here create:x', threads, { private: false, parent: { name: 'general' } }],
    ['threads create:x private', threads, { private: true }],
    ['threads private in:#help create:x', threads, { private: true, parent: { name: 'help' } }],
    ['#ideas create:x', threads, { parent: { name: 'ideas' } }],
    ['roles create:x', roles, { permissions: 0n }],
  ]) {
    expect((await mod.say(`!${spell}`)).text, spell).toMatch(/^Created 1 (channel|thread|role): x/);
    expect(named(all, 'x'), spell).toMatchObject([like]);
    expect((await mod.say('!undo')).text, spell).toContain('Undid create');
    expect(snapshot(), spell).toEqual(before);
  }
});

it('refuses what could mean many things, or none', async () => {
  const { owner, snapshot } = await open();
  const before = snapshot();
  for (const [spell, why] of [
    ['create:x', 'makes one thing'],
    ['#general #staff create:x', 'makes one thing'],
    ['@Moderator create:x', 'makes one thing'],
    ['channels idle:1d create:x', 'takes only'],
    ['channels not private create:x', 'takes only'],
    ['roles create:moderator', 'has that name already'],
    ['roles create:x for:1h', 'takes no `for:`'],
    ['it say:hi', 'none makes anything'],
    ['roles create:x then it holders kick', 'not made yet'],
    ['roles create:x then it say:hi', 'not on roles'],
  ]) {
    expect.soft(await cast(owner, `!${spell}`), spell).toContain(why);
  }
  expect(snapshot()).toEqual(before);
});

it('opens a ticket in one spell, which a preview shows whole', async () => {
  const { guild, mod, member, snapshot } = await open();
  const before = snapshot();
  const spell = `!here create:ticket private then it add:${member} then it say:Hello then it pin`;
  const { text } = await mod.say(`${spell} preview`);
  expect(text.match(/(?<=Would \*\*)\w+/g)).toEqual(['create', 'add', 'say', 'pin']);
  expect(snapshot()).toEqual(before);
  await mod.say(spell);
  const ticket = guild.thread('ticket');
  expect(ticket.members.has(member.user)).toBe(true);
  expect(ticket.messages.filter((it) => it.pinned).map((it) => it.content)).toEqual(['Hello']);
  await member.say('I need help', { in: ticket });
  expect((await mod.say('!undo')).text).toContain('it has been used');
  expect(named(guild.model.threads, 'ticket')).toHaveLength(1);
});

it('lets only the staff and the added member into a private channel', async () => {
  const { guild, owner, mod, member } = await open();
  const other = guild.member('other');
  guild.channel('Tickets', { kind: 'category', visibleTo: [guild.role('Moderator'), guild.me] });
  await owner.say(
    `!channels category:Tickets create:t private then it say:Hi then ${member} it add`,
  );
  const ticket = guild.channel('t');
  const readers = () => [mod, member, other].map(({ user }) => ticket.allows(user, 'ViewChannel'));
  expect(readers()).toEqual([true, true, false]);
  await mod.say(`!add ${other}`, { in: ticket });
  await mod.say(`!dismiss ${member}`, { in: ticket });
  expect(readers()).toEqual([true, false, true]);
});

it('checks rights, rank and numbers for `it` before anything is made', async () => {
  const { guild, mod, owner, holder, snapshot } = await open();
  const fans = guild.crowd('fan', 11);
  const maker = holder('maker', ['ManageChannels']);
  const before = snapshot();
  expect(await cast(maker, '!channels create:x then it say:hi')).toContain(
    'You need Manage Messages',
  );
  const question = await mod.say(
    `!roles create:Fan then members name:fan or name:${owner.name} grant:it`,
  );
  expect(question.text).toContain('Would **grant** 11 members (Fan)');
  expect(snapshot()).toEqual(before);
  expect((await question.press('Confirm')).text).toContain('Skipped 1 member (the server owner)');
  expect(fans.map(({ roles }) => roles)).toEqual(fans.map(() => ['Fan']));
  await cast(mod, '!undo');
  expect(snapshot()).toEqual(before);
});

it('acts on the new thing, and never on the set that its type names', async () => {
  const { guild, owner } = await open();
  await owner.say('!channels create:x then slowmode:30s then them lock');
  expect((await owner.say('!channels slowed locked')).text).toContain('#x');
  expect(guild.general.slowmode).toBe(0);
  expect((await owner.say('!roles create:Moderator then @member grant:it')).text).toContain(
    'nothing to do',
  );
});

it('toggles a role, under the rules of `grant` and `revoke`', async () => {
  const { guild, owner, mod, member } = await open();
  const other = guild.member('other', { roles: ['Red'] });
  await mod.say(`!${member} ${other} toggle:Red`);
  expect([member.roles, other.roles]).toEqual([['Red'], []]);
  await owner.say('!deny grant @Moderator');
  await mod.say(`!${member} ${other} toggle:Red`);
  expect([member.roles, other.roles]).toEqual([[], []]);
});
