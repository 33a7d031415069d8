import { borrowerIn } from '../../bot/model/offer.js';
import { TIMER } from '../../bot/model/request.js';
import { end } from '../../bot/resume/timed-end.js';
import { shorten } from '../../spell/syntax/text.js';
import { DAY, SECOND } from '../../time/duration.js';
import type { CastStarter } from '../cast-starter.js';
import type { JobHandler } from './job-runner.js';
import type { TimedTargets } from './timed-targets.js';

const SOON = 5 * SECOND;
const FIRST_RETRY = 30 * SECOND;
const GIVE_UP_AFTER = 30 * DAY;

/** The job that ends what a cast did `for:` a time. Its key is the cast's number. */
export function endingJob(
  { services, casts, links, track }: CastStarter,
  targets: TimedTargets,
): JobHandler {
  const { store, clock } = services;
  return async (serverId, key, dueAt) => {
    const row = await store.journal.cast(serverId, Number(key));
    if (!row) return undefined;
    const now = Math.max(dueAt, clock.now());
    if (row.status === 'running' || row.status === 'opening' || casts.closed) return now + SOON;

    const changes = await store.journal.changes(serverId, row.number);
    const timed = changes.filter(({ status, ends_at }) => status === 'done' && ends_at !== null);
    const ends = [...new Set(timed.map(({ ends_at }) => ends_at as number))].sort((a, b) => a - b);
    const due = timed.filter(({ ends_at }) => (ends_at as number) <= now);
    const next = ends.find((at) => at > now);
    if (due.length === 0) return next;

    const server = await links.open({
      serverId,
      channelId: row.channel_id,
      userId: row.caster_id,
      borrowerId: borrowerIn(row.origin),
    });
    const outlet = server.outlet();
    // Ends that had to wait may be made one by one, in the same millisecond.
    const sourceId = `end:${key}:${dueAt}${due.some(({ waiting }) => waiting) ? `:${due.length}` : ''}`;
    const discreet = /^(ward|offer) | of a ward$/.test(row.origin ?? '');
    const request = {
      text: `end of cast ${key}`,
      sourceId,
      server,
      outlet,
      origin: TIMER,
      discreet,
    };
    const { state, text } = await casts.start(request, (run) => end(run, due));
    targets.ended(serverId, due);
    const late = now - (ends[0] as number);
    if (state === 'done' || late > GIVE_UP_AFTER) return next;

    const isFirstTry = ends.includes(dueAt);
    if (state === 'failed' && isFirstTry) {
      const detail = discreet ? '' : `\n${shorten(text, 1200)}`;
      const content = `The time is up for cast ${key}, but I could not end it. I will keep trying.`;
      track(outlet.send({ content: content + detail }));
    }
    // The later it is, the less often it is tried.
    const retry = now + Math.max(FIRST_RETRY, Math.round(late / 4));
    return Math.min(next ?? retry, retry);
  };
}
