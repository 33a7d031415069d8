import { expect, it } from 'vitest';
import { cast, open } from './open.js';

const without = () => open({ intents: { members: false } });

it('a timed role ends', async () => {
  const { guild, mod, member, advance } = await without();
  guild.role('Guest');
  await mod.say(`!${member} grant:Guest for:10m`);
  expect(member.roles).toEqual(['Guest']);
  await advance('10m');
  expect(member.roles).toEqual([]);
});

it('targets are judged by the rank, the name and the presence that they have now', async () => {
  const { guild, owner, mod } = await without();
  const high = guild.role('High', { position: 450 });
  const people = guild.crowd('x', 4, (index) => ({ nick: `nick${index}` }));
  for (const person of people) await person.say('hello');
  for (const person of people.slice(0, 3)) await owner.byHand.giveRole(person, high);
  await cast(mod, `!ban ${people[0].id}`);
  await cast(
    mod,
    `!ban ${people
      .slice(0, 3)
      .map(({ id }) => id)
      .join(' ')}`,
  );
  expect(guild.bans).toEqual([]);

  const [last] = people.slice(3);
  await last.rename({ nick: 'other' });
  await cast(mod, '!@nick3 kick');
  expect(last.present).toBe(true);
  await last.leave();
  expect(await cast(mod, `!${last.id} kick`)).toContain('not in the server');
});

it('someone promoted while a question waits is spared', async () => {
  const { guild, owner, mod } = await without();
  const people = guild.crowd('x', 12);
  const question = await mod.say(`!${people.join(' ')} ban`);
  await owner.byHand.giveRole(people[0], guild.role('High', { position: 450 }));
  await question.press('Confirm');
  expect(people.filter(({ banned }) => !banned)).toEqual([people[0]]);
});

it('a schedule and a ward stop when their author is demoted', async () => {
  const { owner, mod, member, advance } = await without();
  await cast(mod, `!later 1h ${member} ban`);
  await cast(mod, '!ward tidy on:message this contains:spam delete');
  expect((await member.say('spam')).to.deleted).toBe(true);
  await owner.byHand.takeRole(mod, 'Moderator');
  expect((await member.say('spam')).to.deleted).toBe(false);
  await advance('1h');
  expect(member.banned).toBe(false);
});
