import { setTimeout as pause } from 'node:timers/promises';
import { Contender } from './contender.js';
import { show } from './figures.js';

const RAIDERS = 300;
const RAID_MS = 3000;
const REQUEST_MS = 100;

/** Runs a raid against a ward, with each request as slow as Discord's. `strike` returns its own test. */
async function raid(
  label: string,
  ward: string,
  strike: (bot: Contender, number: number) => () => boolean,
): Promise<void> {
  const bot = await Contender.start('arcana', {
    arrange: (guild) => void guild.crowd('user', RAIDERS),
  });
  const answer = await bot.ask(`!ward raid ${ward}`);
  if (!answer.startsWith('Saved')) throw new Error(answer);
  let requests = 0;
  bot.kit.faults.onRequest(() => {
    requests++;
    return pause(REQUEST_MS);
  });

  const start = performance.now();
  const tests: (() => boolean)[] = [];
  for (let number = 0; number < RAIDERS; number++) {
    await pause(Math.max(0, start + (number * RAID_MS) / RAIDERS - performance.now()));
    tests.push(strike(bot, number));
  }
  const last = performance.now();
  while (!tests.every((isDealtWith) => isDealtWith())) {
    if (performance.now() - last > 60_000) throw new Error(`${label}: some were never dealt with.`);
    await pause(10);
  }
  show(`${label}: done after the last`, performance.now() - last, 'ms');
  await pause(1000);
  show(`${label}: requests`, requests);
  await bot.close();
}

export async function raids(): Promise<void> {
  await raid('300 spam messages in 3 s', 'on:message this has:invite delete', ({ kit }, number) => {
    const message = kit.guild.member(`user${number}`).post('Join discord.gg/elsewhere');
    return () => message.deleted;
  });
  await raid('300 joins in 3 s', 'on:join this created:1d ban', ({ kit }, number) => {
    const raider = kit.guild.member(`raider${number}`, { created: '1h', joined: 0 });
    return () => raider.banned;
  });
}
