import { setTimeout as pause } from 'node:timers/promises';
import { Contender, type Name } from './contender.js';
import { compare, interleaved, medians } from './figures.js';

const NAMES: Name[] = ['floor', 'sapphire', 'arcana'];
const ROUNDS = 9;
const WARM_UP = 4;
/** Many short turns to a round, as a machine's speed can change within seconds. */
const TURNS = 20;
const COMMANDS = 100;
const MESSAGES = 500;
/** Long enough for V8 to hand back the memory that it used for starting. */
const IDLE_MS = 60_000;

/** Twenty wards such as a server has, of which none matches the chatter. */
const WARDS = [
  ...Array.from({ length: 14 }, (_, index) => `this contains:"bad ${index} word" delete`),
  'this has:invite delete then them authors warn',
  'this has:link not role:Moderator delete',
  'this starts:buy delete',
  'this pings:5 delete',
  'this longer:1500 delete',
  'this has:file by:mod pin',
];

async function startAll(names: readonly Name[]): Promise<Contender[]> {
  const contenders: Contender[] = [];
  for (const name of names) contenders.push(await Contender.start(name));
  return contenders;
}

/** Microseconds of each bot's CPU time for one of the `size` things that a turn does. */
async function cpuCosts(
  all: readonly Contender[],
  size: number,
  turn: (bot: Contender) => Promise<void>,
): Promise<number[]> {
  const readAll = () => Promise.all(all.map((bot) => bot.read('cpu')));
  const round = async () => {
    const before = await readAll();
    for (let turns = 0; turns < TURNS; turns++) for (const bot of all) await turn(bot);
    return (await readAll()).map((after, at) => (after - (before[at] ?? 0)) / (TURNS * size));
  };
  // Until its first full collection, V8 handles discord.js's message cache much more cheaply. A
  // bot that has run for a while is past that, so all are brought there.
  await round();
  for (const bot of all) await bot.read('heap');
  const rounds: number[][] = [];
  for (let count = 0; count < WARM_UP + ROUNDS; count++) rounds.push(await round());
  return medians(rounds.slice(WARM_UP));
}

export async function commands(): Promise<void> {
  const all = await startAll(NAMES);
  const costs = await cpuCosts(all, COMMANDS, async (bot) => {
    for (let sent = 0; sent < COMMANDS; sent++) {
      if ((await bot.ask('!me count')) !== '1 member') throw new Error('A wrong answer.');
    }
  });
  compare('CPU for !me count', NAMES, costs, 'µs');
  for (const bot of all) await bot.close();
}

export async function chatter(): Promise<void> {
  const all = await startAll([...NAMES, 'arcana']);
  for (const [index, spell] of WARDS.entries()) {
    const answer = await all.at(-1)?.ask(`!ward w${index} on:message ${spell}`);
    if (!answer?.startsWith('Saved')) throw new Error(answer);
  }
  const costs = await cpuCosts(all, MESSAGES, (bot) => bot.chatter(MESSAGES));
  compare('CPU for another message', [...NAMES, 'arcana, 20 wards'], costs, 'µs');
  for (const bot of all) await bot.close();
}

export async function start(): Promise<void> {
  const logins = await interleaved(NAMES, ROUNDS, async (name) => {
    const bot = await Contender.start(name);
    await bot.close();
    return bot.loginMs;
  });
  compare('Time to log in', NAMES, logins, 'ms');

  const copies = [await startAll(NAMES), await startAll(NAMES), await startAll(NAMES)];
  const showMemory = async (label: string) => {
    const readings = await Promise.all(
      copies.map((bots) => Promise.all(bots.map((bot) => bot.read('rss')))),
    );
    compare(label, NAMES, medians(readings), 'MB');
  };
  await showMemory('Memory (RSS) after login');
  await pause(IDLE_MS);
  await showMemory('Memory (RSS) when idle');
  for (const bot of copies.flat()) await bot.close();
}
