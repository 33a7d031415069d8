import type { PracticeGuild } from 'arcana-bot/testing';
import { Contender } from './contender.js';
import { medians, show } from './figures.js';
import { CHANNELS, fillStore, MEMBERS } from './record-rows.js';

const HISTORY = /^\/channels\/\d+\/messages$|\/messages\/search$/;

function arrange(guild: PracticeGuild): void {
  guild.crowd('user', MEMBERS, () => ({ joined: '2y' }));
  for (let index = 0; index < CHANNELS; index++) guild.channel(`room${index}`);
}

/** The bot's own CPU time, the time to its answer with the database's, and its longest stall. */
async function measure(bot: Contender, label: string, spells: readonly string[], answer: RegExp) {
  const rounds: number[][] = [];
  for (const spell of spells) {
    await bot.read('watchStalls');
    const [cpu, start] = [await bot.read('cpu'), performance.now()];
    const text = await bot.ask(spell);
    const time = performance.now() - start;
    rounds.push([((await bot.read('cpu')) - cpu) / 1000, time, await bot.read('longestStall')]);
    if (!answer.test(text)) throw new Error(`${spell} got: ${text}`);
  }
  const [cpu, time, stall] = medians(rounds);
  show(`CPU: ${label}`, cpu, 'ms');
  show('  to its answer', time, 'ms');
  show('  its longest stall', stall, 'ms');
}

/** A million changes and a year of counts. With ARCANA_TEST_DATABASE_URL set, on PostgreSQL. */
export async function record(): Promise<void> {
  const bot = await Contender.start('arcana', { arrange }, fillStore);
  const { guild, faults, env } = bot.kit;
  console.log(`  On ${env.DATABASE_URL ? 'PostgreSQL' : 'SQLite'}:`);
  await bot.ask('!members count');
  let reads = 0;
  faults.onRequest(({ method, path }) => {
    if (method === 'GET' && HISTORY.test(path.replace(/\?.*/, ''))) reads++;
  });

  const members = Array.from({ length: 51 }, (_, index) => guild.member(`user${index * 20 + 5}`));
  const cases = members.map((member) => `!cases on:${member} yes`);
  await measure(bot, '!cases on:@x', cases, /\d cases?\*\*/);
  const worst = Array(5).fill(`!cases on:${guild.member('user0')} count`);
  await measure(bot, 'counting 2,000 cases of one member', worst, /^[\d,]{5} cases/);
  await measure(
    bot,
    "a member's card",
    members.map((member) => `!${member}`),
    /^/,
  );
  for (const [spell, answer] of [
    ['!members inactive:30d count', /^[\d,]{6} members/],
    ['!members where:messages>=200 count', /^\d+ members/],
    ['!activity within:30d chart per:day', /counted/],
    ['!activity within:90d chart per:member', /counted/],
    ['!activity within:1y chart per:channel', /counted/],
  ] as const) {
    await measure(bot, spell, Array(3).fill(spell), answer);
  }
  const refusal = await bot.kit.member.say('!activity within:1y count');
  await refusal.until('Only a moderator');
  show('Requests for history', reads);
  await bot.close();
}
