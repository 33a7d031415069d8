import { setTimeout as pause } from 'node:timers/promises';
import { type Practice, practice } from 'arcana-bot/testing';
import pg from 'pg';
import { shardOf } from '../../src/practice/server/model/snowflakes.js';
import { chunks } from '../../src/time/pacing.js';
import { armBooks } from '../books.js';
import { Contender } from '../contender.js';
import { show } from '../figures.js';
import { EVENTS_PER_SERVER, ServerLife } from './server-life.js';

const ROLE_ROUTE = /^(PUT|DELETE) \/guilds\/:guild\/members\/:user\/roles\/:role$/;
/** Events sent at once. With many more, a bot never rests, and its queries run out of time. */
const BATCH = 50;
/** So many servers have casts under way when their process is killed. */
const STRUCK = 10;
/** Longer than any timed change lasts. */
const QUIET_MS = 15_000;

/** Two processes on one PostgreSQL, with the books armed in every server. One is killed midway. */
export async function soak(size: number): Promise<void> {
  if (!process.env.ARCANA_TEST_DATABASE_URL) throw new Error('Set ARCANA_TEST_DATABASE_URL.');
  const kit = await practice({ bot: false, record: false });
  kit.guild.foreignInvite('elsewhere');
  const lives: ServerLife[] = [];
  for (let number = 0; number < size; number++) {
    kit.addGuild(`Server ${number}`, (guild) => lives.push(new ServerLife(guild, number)));
  }
  const roleRequests = new Map<string, string>();
  let lastRequestAt = 0;
  kit.faults.onRequest(({ route, method, path }) => {
    lastRequestAt = performance.now();
    const key = path.split('/')[4] ?? '';
    if (ROLE_ROUTE.test(route)) roleRequests.set(key, `${roleRequests.get(key) ?? ''}${method} `);
  });

  const launch = (shard: number) =>
    Contender.join('arcana', kit, { DISCORD_SHARD_COUNT: '2', DISCORD_SHARDS: String(shard) });
  const [survivor, doomed] = await Promise.all([launch(0), launch(1)]);
  for (const some of chunks(lives, 4)) await Promise.all(some.map(({ guild }) => armBooks(guild)));

  const cpuBefore = await survivor.read('cpu');
  await play(kit, lives, [survivor, doomed], 0);
  // An event that a process has read and not yet journalled dies with it, as nothing replays it.
  const isBegun = ({ adverts, guests }: ServerLife) =>
    adverts.every(({ deleted }) => deleted) && guests.every(({ id }) => roleRequests.has(id));
  for (let waits = 0; waits < 600 && !lives.every(isBegun); waits++) await pause(100);
  const struck = lives.filter(({ guild }) => shardOf(guild.id, 2) === 1).slice(0, STRUCK);
  await killAtWork(kit, doomed, struck);
  const heir = await launch(1);
  await play(kit, lives, [survivor, heir], EVENTS_PER_SERVER / 2);
  while (performance.now() - lastRequestAt < QUIET_MS) await pause(1000);

  const served = lives.filter(({ guild }) => shardOf(guild.id, 2) === 0).length;
  const cpu = (await survivor.read('cpu')) - cpuBefore;
  show('CPU for an event', cpu / (served * EVENTS_PER_SERVER), 'µs');
  const complaints = [survivor, doomed, heir].flatMap((bot) => bot.complaints);
  show('Warnings and errors in the logs', complaints.length);
  // The logs come first, as they tell why.
  const faults = complaints.slice(0, 10);
  faults.push(...(await checkCases(kit, lives)), ...checkEnds(lives, roleRequests));
  await survivor.stop();
  await heir.close();
  if (faults.length > 0) throw new Error(`The soak failed:\n${faults.slice(0, 20).join('\n')}`);
}

/** Half of each server's events. */
async function play(kit: Practice, lives: ServerLife[], bots: Contender[], from: number) {
  for (let round = from + 1; round <= from + EVENTS_PER_SERVER / 2; round++) {
    const start = performance.now();
    for (const some of chunks(lives, BATCH)) {
      for (const life of some) life.step(round);
      await kit.server.gateway.delivered();
    }
    // Any faster, and the books would rightly take the talk for a flood.
    await pause(Math.max(0, start + 30 - performance.now()));
    if (round % 125 !== 0) continue;
    const events = (round * lives.length).toLocaleString('en');
    for (const [shard, bot] of bots.entries()) {
      show(`Heap of shard ${shard} after ${events} events`, await bot.read('heap'), 'MB');
    }
  }
}

/** Kills the bot when each of its casts has sent a request, and none has had its answer. */
async function killAtWork(kit: Practice, bot: Contender, lives: ServerLife[]): Promise<void> {
  const holds = lives.flatMap(({ guild }, at) => {
    // Half of the requests have taken effect by then.
    const when = { applied: at % 2 === 0 };
    const hold = (verb: string, { id }: { id: string }) =>
      kit.faults.hold(({ method, path }) => method === verb && path.includes(id), when);
    return [hold('PUT', guild), hold('DELETE', guild.general)];
  });
  for (const life of lives) life.offend();
  await Promise.all(holds.map(({ reached }) => reached));
  await bot.kill();
  for (const { release } of holds) release();
}

async function checkCases({ env }: Practice, lives: ServerLife[]): Promise<string[]> {
  const client = new pg.Client(env.DATABASE_URL);
  await client.connect();
  const { rows } = await client
    .query('select server_id, target_id, did, case_number from changes where case_number > 0')
    .finally(() => client.end());
  const faults: string[] = [];
  let warned = 0;
  for (const { guild, adverts } of lives) {
    const cases = rows.filter((row) => row.server_id === guild.id);
    const numbers = cases.map((row) => Number(row.case_number)).sort((a, b) => a - b);
    if (numbers.some((number, at) => number !== at + 1) || cases.length !== adverts.length)
      faults.push(`${guild.name} has the cases ${numbers} for ${adverts.length} adverts.`);
    for (const { author, deleted } of adverts) {
      const own = cases.filter((row) => row.target_id === author.id && row.did === 'warn');
      if (deleted && own.length === 1) warned++;
      else faults.push(`${guild.name}: ${own.length} warnings for an advert, deleted: ${deleted}.`);
    }
  }
  show('Adverts', lives.flatMap(({ adverts }) => adverts).length);
  show('Of those, deleted and with exactly one case', warned);
  return faults;
}

function checkEnds(lives: ServerLife[], requests: Map<string, string>): string[] {
  const guests = lives.flatMap(({ guild, guests }) => guests.map((guest) => ({ guild, guest })));
  const faults = guests.flatMap(({ guild, guest }) => {
    const seen = requests.get(guest.id);
    const isRight = seen === 'PUT DELETE ' && guest.roles.length === 0;
    return isRight ? [] : `${guild.name}: a timed role saw ${seen}, and left ${guest.roles}.`;
  });
  show('Timed roles', guests.length);
  show('Of those, given once and ended once', guests.length - faults.length);
  return faults;
}
