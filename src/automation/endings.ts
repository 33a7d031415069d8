import { TIMER } from '../bot/casts.js';
import { end } from '../bot/ending.js';
import { DAY, SECOND } from '../time/duration.js';
import type { JobHandler } from './agenda.js';
import type { Backstage } from './backstage.js';

const SOON = 5 * SECOND;
const FIRST_RETRY = 30 * SECOND;
const GIVE_UP_AFTER = 30 * DAY;

/** The job that ends what a cast did `for:` a time. Its key is the cast's number. */
export function endingJob({ services, casts, stage }: Backstage): JobHandler {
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

    const scene = await stage.scene({ serverId, channelId: row.channel_id, userId: row.caster_id });
    const text = `end of cast ${row.number}`;
    const request = {
      text,
      sourceId: `end:${key}:${dueAt}`,
      scene,
      outlet: scene.outlet(),
      origin: TIMER,
    };
    const { state } = await casts.start(request, (run) => end(run, due));
    const late = now - (ends[0] as number);
    if (state === 'done' || late > GIVE_UP_AFTER) return next;
    // The later it is, the less often it is tried.
    return Math.min(
      next ?? Number.POSITIVE_INFINITY,
      now + Math.max(FIRST_RETRY, Math.round(late / 4)),
    );
  };
}
