import { ChannelType } from 'discord.js';
import { expect, it } from 'vitest';
import { open } from './open.js';

it('lets anyone call up a stock answer, and say nothing else', async () => {
  const { offer, member, posts, general, guild } = await open();
  expect(await offer('faq = here say:"Read the pins first."', 'cooldown:10s')).toMatch(
    /to everyone, once in 10s.*faq = here say.*Manage Messages/s,
  );
  const before = posts(general).length;
  await member.say('!faq');
  expect(posts(general).slice(before)).toEqual(['Read the pins first.']);
  expect((await member.say('!faq')).text).toContain('You can use `faq` again');
  expect((await member.say('!faq then here say:hi')).text).toContain('You need Manage Messages');
  expect((await member.say('!say hi')).text).toContain('You need Manage Messages');
  const other = guild.member('other');
  expect((await other.autocomplete('cast', { spell: '' }))[0]).toBe('faq');
  expect((await other.slash('cast', { spell: 'faq' })).text).toContain('Done.');
  expect(posts(general).filter((it) => it.startsWith('Read'))).toHaveLength(2);
});

it('gives roles from a menu and a button, also after a restart, and to the owner', async () => {
  const { offer, ritual, mod, member, owner, guild, restart } = await open();
  const colours = ['Red', 'Orange', 'Yellow', 'Green', 'Blue', 'Violet'];
  const board = guild.channel('roles');
  for (const name of [...colours, 'Events']) guild.role(name);
  await ritual(`uncolour = me ${colours.map((it) => `@${it}`).join(' ')} revoke`);
  for (const colour of colours) await offer(`${colour} = uncolour then me grant:${colour}`);
  await offer('events = me toggle:Events');
  await mod.say(`!${board} say:"Pick a colour" buttons:${colours}`);
  await mod.say(`!${board} say:"Hear of events?" buttons:Events`);
  await mod.say(`!${board} lock`);
  await restart('40d');

  const [menu, button] = board.messages;
  await member.look(menu).select('Red');
  const answer = await member.look(menu).select('Blue');
  expect([answer.text, answer.ephemeral]).toEqual([
    'Done. You no longer have Red. You now have Blue.',
    true,
  ]);
  await member.look(menu).select('Blue');
  await member.look(button).press('Events');
  expect(member.roles.toSorted()).toEqual(['Blue', 'Events']);
  await member.look(button).press('Events');
  expect(member.roles).toEqual(['Blue']);
  for (const above of [owner, mod]) {
    await above.look(button).press('Events');
    expect(above.roles).toContain('Events');
  }

  await mod.say('!offers name:events delete');
  expect((await member.look(button).press('Events')).text).toBe('That is no longer offered.');
});

it('takes a report unseen, by right click and a form', async () => {
  const { offer, member, guild, staff, posts, general, mod } = await open();
  await offer('report why = this repost:#staff then #staff say:$why', 'as:app cooldown:1m');
  const rude = guild.member('rude');
  const insult = rude.post('you are a turnip');
  const form = await member.rightClick(insult, 'report');
  const answer = await form.submit({
    why: `**mean** to ${mod}\n# @everyone " then members ban yes`,
  });
  expect([answer.text, answer.ephemeral]).toEqual(['Done.', true]);
  const [copy, why] = staff.messages;
  expect(copy.content).toMatch(new RegExp(`rude.*/${insult.id}\\n> you are a turnip`));
  expect(why.content).toBe(
    `\\*\\*mean\\*\\* to ${mod}\n\\# @\u200beveryone " then members ban yes\n-# From member (${member})`,
  );
  expect(posts(general).join()).not.toContain('turnip');

  await rude.say('!report they began it, really', { replyTo: member.post('hello') });
  expect(posts(staff).at(-1)).toContain('they began it, really\n-# From rude');
  expect((await guild.member('third').say('!report what')).text).toContain('as a reply');
  expect((await mod.say('!casts last:1 list yes')).text).toMatch(
    new RegExp(`${mod}.*offer report for rude`),
  );

  await mod.say('!offers name:report delete');
  expect(guild.model.commands).toEqual([]);
});

it('opens a ticket by a button, and keeps its transcript when it is closed', async () => {
  const { offer, mod, member, guild, posts } = await open();
  guild.role('Moderator').edit({ mentionable: true });
  const help = guild.channel('help');
  const log = guild.channel('ticket-log', { visibleTo: [guild.role('Moderator'), guild.me] });
  await offer(
    'close = messages export to:#ticket-log yes then here lock then here archive',
    '#help',
  );
  await offer(
    'ticket topic = threads in:#help create:"ticket {me.name}" private then it add:me then it say:$topic notify:@Moderator buttons:Close',
    'cooldown:10m',
  );
  await mod.say(`!${help} say:"Need the staff?" buttons:Ticket`);
  await (await member.look(help.messages[0]).press('Ticket')).submit({ topic: 'I lost my role' });
  const thread = guild.thread('ticket member');
  expect([thread.parent.name, thread.type]).toEqual(['help', ChannelType.PrivateThread]);
  expect(posts(thread)[0]).toContain('I lost my role');
  member.post('it was Blue', { in: thread });

  expect((await member.say('!close', { in: help })).text).toContain('cannot be done');
  expect(
    (await member.look(thread.messages.find((it) => it.isBotSpeech)).press('Close')).text,
  ).toBe('Done.');
  expect([thread.locked, thread.archived]).toEqual([true, true]);
  expect(String(log.messages.at(-1).files[0].data)).toContain('it was Blue');
});

it('lets in those who press under the rules, unless their account is new', async () => {
  const { offer, mod, member, guild, posts, general } = await open();
  const rules = guild.channel('rules');
  guild.role('Member');
  await offer(
    'accept = if me not created:1d not role:Member then me grant:Member then #general say:"Welcome, {me.name}! We are {server.members} now."',
  );
  await mod.say(`!${rules} say:"Be kind." buttons:Accept`);
  const fresh = guild.member('fresh', { created: '1h' });
  expect((await fresh.look(rules.messages[0]).press('Accept')).text).toBe('Nothing was changed.');
  await member.look(rules.messages[0]).press('Accept');
  expect([fresh.roles, member.roles]).toEqual([[], ['Member']]);
  expect(posts(general).at(-1)).toBe(`Welcome, member! We are ${guild.members.length} now.`);
});

it('reminds a member later, within the most, and only a few times at once', async () => {
  const { offer, member, advance, restart, posts, general } = await open();
  expect(
    await offer('remind time text = later $time here say:$text notify:me', 'max:2d'),
  ).toContain('a duration of at most 2d');
  expect((await member.say('!remind 3d tea')).text).toBe('That can be at most 2d.');
  expect((await member.say('!remind soon tea')).text).toContain('not a duration');
  expect((await member.say('!remind 2 hours "tea" {server.name} $time')).text).toBe('Done.');
  await restart();
  await advance('2h');
  expect(posts(general).at(-1)).toBe(
    `${member} "tea" {server.name} $time\n-# From member (${member})`,
  );
  for (let count = 0; count < 10; count++) await member.say('!remind 1h tea');
  expect((await member.say('!remind 1h tea')).text).toContain('at most 10 spells waiting');
});

it('answers from a list, and with nothing that the member could not see', async () => {
  const { offer, mod, member, staff } = await open();
  await mod.say('!add-to prompts a storm');
  await offer('prompt = entries of:prompts random:1');
  expect((await member.say('!prompt')).text).toContain('a storm');
  mod.post('the password is fig', { in: staff });
  await offer('peek = messages everywhere starts:the list yes');
  expect((await member.say('!peek')).text).not.toContain('fig');
  await offer('worst = members where:cases>=0 count');
  expect((await member.say('!worst')).text).toContain('needs Moderate Members');
});
