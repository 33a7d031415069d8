import type { Person, PracticeGuild } from 'arcana-bot/testing';
import { Contender } from './contender.js';
import { show } from './figures.js';

const CHANNELS = 200;
const MESSAGES = 34_000;
const THEIRS = 31;
const GAP_MS = 30_000;

async function cleanUp(label: string, hasIndex: boolean): Promise<void> {
  const theirs: ReturnType<Person['post']>[] = [];
  const arrange = (guild: PracticeGuild) => {
    const rooms = Array.from({ length: CHANNELS }, (_, at) => guild.channel(`room${at}`));
    const every = Math.ceil(MESSAGES / THEIRS);
    for (let left = MESSAGES - 1; left >= 0; left--) {
      const isTheirs = left % every === 0;
      const place = { in: rooms[left % CHANNELS], age: left * GAP_MS };
      const message = guild.member(isTheirs ? 'troll' : 'member').post('Hello', place);
      if (isTheirs) theirs.push(message);
    }
  };
  const bot = await Contender.start('arcana', { arrange });
  const { guild, faults } = bot.kit;
  await bot.ask('!members count');
  if (!hasIndex) faults.spoilSearch('missing');
  let reads = 0;
  faults.onRequest(({ method }) => method === 'GET' && reads++);
  await bot.ask(`!messages everywhere by:${guild.member('troll')} delete yes`);
  show(`${label}: reads`, reads);
  show(`${label}: deleted, of ${theirs.length}`, theirs.filter(({ deleted }) => deleted).length);
  await bot.close();
}

/** One member's messages among 34,000, in 200 channels. The newest is too new for the index. */
export async function search(): Promise<void> {
  await cleanUp('By search', true);
  await cleanUp('With no index', false);
}
