import type { PracticeGuild } from 'arcana-bot/testing';
import { Contender, path } from './contender.js';
import { interleaved, show } from './figures.js';

const HEAVY_SPELLS = [
  '!members role:Regular can:send-messages name:77 count',
  '!members match:`^\\w+7$` count',
  '!members sort:name first:5',
  '!members list',
  '!members export as:csv',
  '!members export as:json',
  '!members tally per:joined',
  '!members random:50000 count',
  '!members humans timeout preview',
  '!members humans grant:Regular preview',
];

const TYPED = [
  '',
  'members ',
  'members ro',
  'members role:',
  'messages by:',
  'messages by:user9999',
  'members ban ',
];

function startWith(members: number): Promise<Contender> {
  const arrange = (guild: PracticeGuild) => {
    guild.role('Regular');
    guild.crowd('user', members, (index) => ({
      joined: `${1 + (index % 90)}d`,
      avatar: index % 3 === 0,
      bot: index % 50 === 0,
      roles: index % 2 === 0 ? ['Regular'] : [],
    }));
  };
  return Contender.start('arcana', { arrange, plugins: path('tomes') });
}

async function stallOf(bot: Contender, spell: string): Promise<number> {
  await bot.read('watchStalls');
  const answer = await bot.ask(spell);
  if (!/\d (members|member)\b/.test(answer)) throw new Error(`${spell} got: ${answer}`);
  return bot.read('longestStall');
}

export async function crowd(): Promise<void> {
  const [small, large] = [await startWith(10_000), await startWith(100_000)];
  show(
    'Longest stall: the first fetch of 100,000 members',
    await stallOf(large, '!members count'),
    'ms',
  );

  const spell = '!members tic humans no-avatar joined:30d toc';
  const races = [
    [large, '!members by-hand'],
    [large, spell],
    [small, spell],
  ] as const;
  const time = async ([bot, text]: (typeof races)[number]) =>
    Number.parseFloat(await bot.ask(text));
  await interleaved(races, 10, time);
  const [byHand, filtered, tenth] = await interleaved(races, 31, time);
  show('A hand-written loop over 100,000 members', byHand, 'ms');
  show('Three filters over them', filtered, 'ms', byHand);
  show('The same, against 10,000 members', filtered, 'ms', tenth);
  await small.close();

  const stalls = await interleaved(HEAVY_SPELLS, 3, (heavy) => stallOf(large, heavy));
  for (const [at, heavy] of HEAVY_SPELLS.entries())
    show(`Stall: ${heavy.slice(0, 45)}`, stalls[at], 'ms');

  for (const rounds of [20, 100]) {
    await large.ask('!me slowest');
    for (let round = 0; round < rounds; round++) {
      for (const typed of TYPED) await large.kit.mod.autocomplete('cast', { spell: typed });
    }
  }
  show('Autocomplete, 99th percentile', Number(await large.ask('!me slowest')), 'ms');
  await large.close();
}
