import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { PracticeGuild } from 'arcana-bot/testing';
import { Contender, type Name } from './contender.js';
import { median, show } from './figures.js';

const RELOADS = 1000;
const SERVERS = 1000;

const versionOf = (number: number) => `
  import { tome } from 'arcana-bot';
  const ballast = new Array(100_000).fill(${number});
  export default tome('edition', (t) => {
    t.action('edition', () => String(ballast[0]));
    t.on('messageCreate', () => ballast);
    t.every('1m', () => ballast);
  });`;

export async function reloads(): Promise<void> {
  const bot = await Contender.start('arcana');
  const save = async (number: number) => {
    const live = bot.printed('Loaded edition');
    const start = performance.now();
    writeFileSync(join(bot.kit.pluginsDir, 'edition.ts'), versionOf(number));
    await live;
    return performance.now() - start;
  };
  await save(0);
  const before = await bot.read('heap');
  const times: number[] = [];
  for (let number = 1; number <= RELOADS; number++) times.push(await save(number));
  if ((await bot.ask('!edition')) !== String(RELOADS))
    throw new Error('The last save is not live.');
  show('Save to live', median(times), 'ms');
  show('Heap growth over 1,000 reloads', (await bot.read('heap')) - before, 'MB');
  await bot.close();
}

/** The heap once the channels of 1,000 servers are full, which takes 200 messages in each. */
async function heapsOf(name: Name, totals: readonly number[]): Promise<number[]> {
  const guilds: PracticeGuild[] = [];
  const bot = await Contender.start(name, {}, (kit) => {
    for (let number = 0; number < SERVERS; number++) guilds.push(kit.addGuild(`Server ${number}`));
  });
  const heaps: number[] = [];
  for (const [at, total] of totals.entries()) {
    await bot.chatter(total - (totals[at - 1] ?? 0), guilds);
    heaps.push(await bot.read('heap'));
  }
  await bot.close();
  return heaps;
}

export async function servers(): Promise<void> {
  const [floor] = await heapsOf('floor', [300_000]);
  const [full, later] = await heapsOf('arcana', [300_000, 600_000]);
  show('Heap with 1,000 busy channels: floor', floor, 'MB', floor);
  show('Heap with 1,000 busy channels: arcana', full, 'MB', floor);
  show('The same, after twice as many messages', later, 'MB', floor);
}
