import { setTimeout as pause } from 'node:timers/promises';
import type { Practice, PracticeGuild } from 'arcana-bot/testing';
import { armBooks } from './books.js';
import { Contender, type Name } from './contender.js';
import { compare, interleaved, median, medians, show } from './figures.js';

const NAMES: Name[] = ['floor', 'sapphire', 'arcana'];
const ROUNDS = 7;
const WARM_UP = 3;
/** Many short turns to a round, as a machine's speed can change within seconds. */
const TURNS = 20;
const COMMANDS = 100;
const MESSAGES = 500;
const TALKERS = 500;
/** Long enough for V8 to hand back the memory that it used for starting. */
const IDLE_MS = 40_000;

const LIST_SIZE = 20_000;

/** Twenty wards such as a server has, of which none matches the chatter. */
const WARDS = [
  'this word-in:bad-words delete',
  'this links domain-in:bad-sites delete',
  ...Array.from({ length: 6 }, (_, index) => `this contains:"bad ${index} word" delete`),
  ...Array.from({ length: 6 }, (_, index) => `this word:curse${index} delete`),
  'this has:invite delete then them authors warn',
  'this has:link not role:Moderator delete',
  'this starts:buy delete',
  'this pings:5 delete',
  'this longer:1500 delete',
  'this has:file by:mod pin',
];

async function armWards({ kit }: Contender): Promise<void> {
  const names = Array.from({ length: LIST_SIZE }, (_, at) => `zq${(at * 7919).toString(26)}x`);
  const lists = { 'bad-words': names, 'bad-sites': names.map((name) => `${name}.example`) };
  for (const [name, entries] of Object.entries(lists)) {
    const files = { 'list.txt': entries.join('\n') };
    await (await kit.owner.say(`!add-to ${name}`, { files, wait: false })).until('Added 20,000');
  }
  for (const [index, spell] of WARDS.entries()) {
    await (await kit.mod.say(`!ward w${index} on:message ${spell}`, { wait: false })).until(
      'Saved',
    );
  }
}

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
): Promise<{ early: number[]; late: number[] }> {
  const readAll = () => Promise.all(all.map((bot) => bot.read('cpu')));
  const round = async (length = TURNS) => {
    const before = await readAll();
    for (let turns = 0; turns < length; turns++) for (const bot of all) await turn(bot);
    return (await readAll()).map((after, at) => (after - (before[at] ?? 0)) / (length * size));
  };
  await round(TURNS / 4);
  const early = await round(TURNS - TURNS / 4);
  // Until its first full collection, V8 handles discord.js's message cache much more cheaply. A
  // bot that has run for a while is past that, so all are brought there.
  for (const bot of all) await bot.read('heap');
  const rounds: number[][] = [];
  for (let count = 0; count < WARM_UP + ROUNDS; count++) rounds.push(await round());
  return { early, late: medians(rounds.slice(WARM_UP)) };
}

export async function commands(): Promise<void> {
  const all = await startAll(NAMES);
  const { early, late } = await cpuCosts(all, COMMANDS, async (bot) => {
    for (let sent = 0; sent < COMMANDS; sent++) {
      if ((await bot.ask('!me count')) !== '1 member') throw new Error('A wrong answer.');
    }
  });
  compare('CPU for !me count, early', NAMES, early, 'µs');
  compare('CPU for !me count, once warm', NAMES, late, 'µs');
  for (const bot of all) await bot.close();
}

export async function chatter(): Promise<void> {
  const warded = await Contender.start('arcana');
  await armWards(warded);
  const all = [...(await startAll(NAMES)), warded];
  let requests = 0;
  warded.kit.faults.onRequest(() => requests++);
  const { late } = await cpuCosts(all, MESSAGES, (bot) => bot.chatter(MESSAGES));
  compare('CPU for another message', [...NAMES, 'arcana, 20 wards'], late, 'µs');
  show('Requests for all those messages, with 20 wards', requests);
  for (const bot of all) await bot.close();
}

/** The books count each member's messages, so here many members talk, in many servers. */
export async function books(): Promise<void> {
  const guilds = new Map<Practice, PracticeGuild[]>();
  const addGuilds = (kit: Practice) => {
    const crowded = (guild: PracticeGuild) => void guild.crowd('talker', TALKERS);
    guilds.set(
      kit,
      Array.from({ length: 10 }, (_, at) => kit.addGuild(`Server ${at}`, crowded)),
    );
  };
  const floor = await Contender.start('floor', {}, addGuilds);
  const arcana = await Contender.start('arcana', {}, addGuilds);
  for (const guild of guilds.get(arcana.kit) ?? []) await armBooks(guild);
  const { late } = await cpuCosts([floor, arcana], 50, (bot) =>
    bot.chatter(50, guilds.get(bot.kit), TALKERS),
  );
  compare('CPU for another message', ['floor', 'arcana, all books'], late, 'µs');
  for (const bot of [floor, arcana]) await bot.close();
}

export async function start(): Promise<void> {
  const sizes = NAMES.map((): number[] => []);
  const logins = await interleaved(NAMES, ROUNDS, async (name) => {
    const bot = await Contender.start(name);
    sizes[NAMES.indexOf(name)]?.push(await bot.read('rss'));
    await bot.close();
    return bot.loginMs;
  });
  compare('Time to log in', NAMES, logins, 'ms');
  compare('Memory (RSS) after login', NAMES, sizes.map(median), 'MB');

  const copies = [await startAll(NAMES), await startAll(NAMES), await startAll(NAMES)];
  await pause(IDLE_MS);
  const idle = await Promise.all(
    copies.map((bots) => Promise.all(bots.map((bot) => bot.read('rss')))),
  );
  compare('Memory (RSS) when idle', NAMES, medians(idle), 'MB');
  for (const bot of copies.flat()) await bot.close();
}
