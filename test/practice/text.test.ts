import { practice } from 'arcana-bot/testing';
import { afterAll, expect, it } from 'vitest';
import { readable } from '../../src/practice/chat/markdown.js';
import { withMentions } from '../../src/practice/chat/mentions.js';

const kit = await practice({
  bot: false,
  realTime: false,
  community: true,
  now: '2026-03-04T12:00',
});
afterAll(kit.close);
const { guild, mod, general, clock } = kit;
const jam = guild.role('Game Jam');
const seconds = clock.now() / 1000;

it.each([
  ['!@mod @MOD warn', `!${mod} ${mod} warn`],
  [
    'role:@Moderator,@game jam in:#general.',
    `role:${guild.role('Moderator')},${jam} in:${general}.`,
  ],
  ['@raider1 @raider12', `${guild.member('raider1')} ${guild.member('raider12')}`],
  ['@modest @everyone a@mod `@mod` https://a.example/#general', undefined],
])('turns the names in %s into mentions', (typed, sent = typed) => {
  expect(withMentions(typed, guild.model)).toBe(sent);
});

it.each([
  [`${mod} ${jam} ${general} <@1>`, '@mod @Game Jam #general <@1>'],
  ['**bold \\*\\* still** a\\_b 2 * 3 * 4', 'bold ** still a_b 2 * 3 * 4'],
  ['`a\\_b **c**` and\n```js\n**d**\n```', '`a\\_b **c**` and\n**d**'],
  ['-# small\n## Heading', 'small\nHeading'],
  [`<t:${seconds}> <t:${seconds + 600}:R>`, '4 March 2026 12:00 in 10 minutes'],
  ['<t:99999999999999999>', '<t:99999999999999999>'],
])('shows %s readably', (text, shown) => {
  expect(readable(text, kit.server.world, (_, plain) => plain)).toBe(shown);
});

it('opens on a raid of more than ten, beside an honest newcomer', () => {
  const recent = guild.members.filter(({ model }) => clock.now() - model.joinedAt < 300_000);
  const [honest, ...others] = recent.filter(({ user }) => user.hasAvatar);
  expect([recent.length, honest.name, others]).toEqual([15, 'lena', []]);
});
