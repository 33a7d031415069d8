import { expect, it } from 'vitest';
import { textOf } from '../../src/practice/kit/controls.js';
import { sharedBot } from './open.js';

const server = sharedBot();

it('names in the log what was made, and what was made again unless it is private', async () => {
  const { guild, owner, rogue, staff, cast } = await server((guild) => {
    guild.channel('art');
    guild.channel('vault', { visibleTo: [guild.me, guild.role('Helper')] });
  });
  await cast(owner, '!ward log on:change this show to:#staff');
  const logged = () => staff.messages.filter(({ embeds }) => embeds.length > 0).map(textOf);
  await cast(owner, '!roles create:Red');
  expect(logged().at(-1)).toMatch(/Role · create\nRed/);

  for (const name of ['art', 'vault']) await rogue.byHand.delete(guild.channel(name));
  await cast(owner, `!changes by:${rogue} undo`);
  expect(
    logged()
      .filter((it) => it.includes('undo'))
      .join(),
  ).toContain('#art');
  expect(logged().join()).not.toContain('vault');
  expect(await cast(owner, '!changes did:create undo')).toContain('Undid');
  expect([...guild.model.roles.values()].map(({ name }) => name)).not.toContain('Red');
});

it('lets the longer of two wards’ timeouts stand, and the slower deletion not fail', async () => {
  const { owner, staff, cast, folk, general, clock, advance } = await server();
  await cast(owner, `!config bot log-channel ${staff}`);
  for (const [name, span] of [
    ['long', '1d'],
    ['short', '1h'],
  ])
    await cast(
      owner,
      `!ward ${name} on:message this contains:bait delete then them authors timeout for:${span}`,
    );
  await folk[0].say('bait', { in: general });
  expect(folk[0].timeoutUntil).toBe(clock.now() + 86_400_000);
  await advance('1m');
  expect(staff.messages.map(textOf).join()).not.toContain('Failed');
});

it('lists the figure that a set is sorted by, unless not every reader may see it', async () => {
  const { owner, cast, folk, general } = await server();
  await cast(owner, `!${folk[0]} award:strikes points:3`);
  const top = '!members sort:strikes reverse first:1';
  expect(await cast(owner, top)).toMatch(/ · 3 strikes$/m);
  expect(await cast(owner, top, { in: general })).not.toContain('3 strikes');
  expect(await cast(owner, '!messages tally per:author first:5')).not.toContain('Try');
});
