import { setTimeout as pause } from 'node:timers/promises';
import type { Practice } from 'arcana-bot/testing';
import { armBooks } from './books.js';
import { Contender } from './contender.js';
import { show } from './figures.js';

const RAIDERS = 300;
const RAID_MS = 3000;
const REQUEST_MS = 100;
const ADVERT = 'Join discord.gg/elsewhere';
const DELETE = 'on:message this has:invite delete';

/** One raider's deed. It returns the test of whether the bot has dealt with it. */
type Strike = (kit: Practice, number: number) => () => boolean;

const spamIn =
  (channels: number): Strike =>
  ({ guild }, number) => {
    const place = { in: guild.channel(`room${number % channels}`) };
    const message = guild.member(`user${number}`).post(ADVERT, place);
    return () => message.deleted;
  };

const join: Strike = ({ guild }, number) => {
  const raider = guild.member(`raider${number}`, { created: '1h', joined: 0 });
  return () => raider.banned;
};

async function timeUntil(isDone: () => boolean): Promise<number> {
  const start = performance.now();
  while (!isDone()) {
    if (performance.now() - start > 120_000) throw new Error('The bot never got it done.');
    await pause(10);
  }
  return performance.now() - start;
}

/** Runs a raid against a ward, or else the books, with each request as slow as Discord's. */
async function raid(label: string, ward: string | undefined, strike: Strike, isModerated = false) {
  const bot = await Contender.start('arcana', {
    arrange(guild) {
      guild.crowd('user', RAIDERS);
      guild.foreignInvite('elsewhere');
      for (let number = 0; number < 10; number++) guild.channel(`room${number}`);
    },
  });
  const { kit } = bot;
  const answer = await (ward ? bot.ask(`!ward raid ${ward}`) : armBooks(kit.guild));
  if (answer && !answer.startsWith('Saved')) throw new Error(answer);
  let requests = 0;
  kit.faults.onRequest(() => {
    requests++;
    return pause(REQUEST_MS);
  });

  const start = performance.now();
  const tests: (() => boolean)[] = [];
  for (let number = 1; number <= RAIDERS; number++) {
    await pause(Math.max(0, start + (number * RAID_MS) / RAIDERS - performance.now()));
    tests.push(strike(kit, number));
  }
  const done = timeUntil(() => tests.every((isDealtWith) => isDealtWith()));
  console.log(`  ${label}`);
  if (isModerated) {
    kit.mod.post(`!${kit.member} timeout`);
    show("  a moderator's timeout at its height", await timeUntil(() => kit.member.timedOut), 'ms');
  }
  show('  done after the last', await done, 'ms');
  await pause(1000);
  if (!isModerated) show('  requests', requests);
  await bot.close();
}

export async function raids(): Promise<void> {
  await raid('300 spam messages in 3 s, deleted', DELETE, spamIn(1));
  await raid('The same, and their authors warned', `${DELETE} then them authors warn`, spamIn(1));
  await raid('The same, under all the books', undefined, spamIn(1));
  await raid('The same, deleted in 10 channels', DELETE, spamIn(10));
  await raid('The same, and timed out', `${DELETE} then them authors timeout`, spamIn(1), true);
  await raid('300 joins in 3 s, banned', 'on:join this created:1d ban', join);
}
