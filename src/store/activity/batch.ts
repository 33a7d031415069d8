import { sql } from 'kysely';
import { HOUR } from '../../time/duration.js';
import { chunks } from '../../time/pacing.js';
import type { Database } from '../database/backend.js';
import type { ActivityRow, LastMessageRow } from '../schema.js';

const ROWS = 250;

/** All that is kept of a message. */
export interface Sighting {
  readonly memberId: string;
  readonly channelId: string;
  readonly sentAt: number;
  /** 0 for a bot's, of which only the time is kept. */
  readonly messages: number;
}

export const hourOf = (time: number): number => Math.floor(time / HOUR);

/** Counts that are not stored yet. It grows with the writers, and not with their messages. */
export class Batch {
  readonly #cells = new Map<string, { -readonly [Key in keyof Sighting]: Sighting[Key] }>();

  get sightings(): Iterable<Sighting> {
    return this.#cells.values();
  }

  add(sighting: Sighting): void {
    const key = `${sighting.memberId} ${sighting.channelId} ${hourOf(sighting.sentAt)}`;
    const cell = this.#cells.get(key);
    if (cell) {
      cell.messages += sighting.messages;
      cell.sentAt = Math.max(cell.sentAt, sighting.sentAt);
    } else {
      this.#cells.set(key, { ...sighting });
    }
  }

  async store(db: Database, server_id: string): Promise<void> {
    const counts: ActivityRow[] = [];
    const latest = new Map<string, LastMessageRow>();
    for (const { memberId, channelId, sentAt, messages } of this.#cells.values()) {
      const place = { server_id, member_id: memberId, channel_id: channelId };
      if (messages > 0) counts.push({ ...place, hour: hourOf(sentAt), messages });
      const key = `${memberId} ${channelId}`;
      latest.set(key, { ...place, sent_at: Math.max(sentAt, latest.get(key)?.sent_at ?? 0) });
    }
    for (const some of chunks(counts, ROWS)) {
      await db
        .insertInto('activity')
        .values(some)
        .onConflict((on) =>
          on
            .columns(['server_id', 'hour', 'member_id', 'channel_id'])
            .doUpdateSet({ messages: sql`activity.messages + excluded.messages` }),
        )
        .execute();
    }
    for (const some of chunks([...latest.values()], ROWS)) {
      await db
        .insertInto('last_messages')
        .values(some)
        .onConflict((on) =>
          on
            .columns(['server_id', 'member_id', 'channel_id'])
            .doUpdateSet({ sent_at: sql`excluded.sent_at` })
            .whereRef('excluded.sent_at', '>', 'last_messages.sent_at'),
        )
        .execute();
    }
  }
}
