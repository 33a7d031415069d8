import { expect, it } from 'vitest';
import { cast, open } from './open.js';

it.each([true, false])(
  'a private thread is found by its members alone, after a restart (Members intent: %s)',
  async (members) => {
    const { guild, restart, settle } = await open({ intents: { members } });
    const roles = [guild.role('Helper', { permissions: ['ManageMessages'] })];
    const [inside, outside] = guild.crowd('helper', 2, { roles });
    const ticket = guild.thread('ticket', { private: true, members: [inside, guild.me] });
    for (const name of [ticket, ticket.id, '#ticket']) {
      await restart();
      await cast(inside, `!${name} say:hi`);
      expect(await cast(outside, `!${name} say:no`)).toContain('I find nothing like');
    }
    ticket.removeMember(inside.user);
    await settle();
    await cast(inside, `!${ticket} say:no`);
    expect(ticket.messages.map(({ content }) => content)).toEqual(['hi', 'hi', 'hi']);
  },
);

it('a ward in a private thread runs for an author who is in it, after a restart', async () => {
  const { guild, member, restart } = await open();
  const permissions = ['ManageMessages', 'ManageGuild'];
  const helper = guild.member('helper', { roles: [guild.role('Helper', { permissions })] });
  const ticket = guild.thread('ticket', { private: true, members: [helper, member, guild.me] });
  await cast(helper, '!ward tidy on:message this contains:spam delete');
  await restart();
  expect((await member.say('spam', { in: ticket })).to.deleted).toBe(true);
});

it('who reads an obfuscated channel is unknown', async () => {
  const { guild, mod, member } = await open();
  const den = guild.channel('den', { visibleTo: [mod] });
  expect(await cast(mod, `!messages in:${den} count`)).toContain(`I need View Channel in ${den}`);
  const list = await cast(mod, '!channels list');
  expect(list).toContain('I left out 1 channel');
  expect(list).not.toContain('hidden_');

  await mod.slash('cast', { spell: `${member} timeout for:1h` }, { in: den });
  expect(member.timedOut).toBe(true);
});
