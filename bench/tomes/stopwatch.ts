import { tome } from 'arcana-bot';
import type { GuildMember } from 'discord.js';

const THIRTY_DAYS = 30 * 86_400_000;

/** Times work from inside the bot, where the network plays no part. */
export default tome('stopwatch', (t) => {
  let started = 0;
  const autocompletions: number[] = [];

  t.setup(({ client }) => {
    client.prependListener('interactionCreate', () => {
      started = performance.now();
    });
    const send = client.rest.request.bind(client.rest);
    client.rest.request = (request) => {
      if (request.fullRoute.endsWith('/callback'))
        autocompletions.push(performance.now() - started);
      return send(request);
    };
  });

  t.chapter({ kind: 'members', permission: 'none' }, (members) => {
    members.selector('tic', {
      select(all) {
        started = performance.now();
        return all;
      },
    });
    members.action('toc', { answer: (kept) => `${performance.now() - started} ${kept.length}` });
    members.action('by-hand', {
      answer(all, { now }) {
        const start = performance.now();
        const kept: GuildMember[] = [];
        for (const member of all) {
          const isNew = (member.joinedTimestamp ?? 0) >= now - THIRTY_DAYS;
          if (!member.user.bot && !member.avatar && !member.user.avatar && isNew) kept.push(member);
        }
        return `${performance.now() - start} ${kept.length}`;
      },
    });
    members.action('slowest', {
      description: 'The 99th percentile of the autocompletions since the last time',
      answer() {
        const times = autocompletions.splice(0).sort((a, b) => a - b);
        return String(times[Math.floor(times.length * 0.99)]);
      },
    });
  });
});
