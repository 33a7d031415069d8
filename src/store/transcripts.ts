import { sql } from 'kysely';
import { chunks } from '../time/pacing.js';
import { type Database, PREPARATORY } from './database/backend.js';
import type { TranscriptRow } from './schema.js';

/** Per statement, to keep each one short. */
const ROWS = 250;

export interface TranscriptQuery {
  channelIds?: readonly string[];
  castNumber?: number;
  /** The earliest time of deletion. */
  since: number;
  limit: number;
}

/** What deleted messages said. */
export class Transcripts {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** A message that is there already keeps its first transcript. */
  async add(rows: readonly TranscriptRow[]): Promise<void> {
    for (const chunk of chunks(rows, ROWS)) {
      await this.#db
        .insertInto('transcripts')
        .values(chunk)
        .onConflict((on) => on.doNothing())
        .modifyEnd(sql.raw(PREPARATORY))
        .execute();
    }
  }

  async remove(serverId: string, messageIds: readonly string[]): Promise<void> {
    for (const chunk of chunks(messageIds, ROWS)) {
      await this.#db
        .deleteFrom('transcripts')
        .where('server_id', '=', serverId)
        .where('message_id', 'in', chunk)
        .execute();
    }
  }

  /** The last deleted come first, and among those the last sent. */
  async recent(serverId: string, wanted: TranscriptQuery): Promise<TranscriptRow[]> {
    const { channelIds, castNumber, since, limit } = wanted;
    if (channelIds?.length === 0) return [];
    let query = this.#db
      .selectFrom('transcripts')
      .selectAll()
      .where('server_id', '=', serverId)
      .where('deleted_at', '>=', since);
    if (channelIds) query = query.where('channel_id', 'in', channelIds);
    if (castNumber !== undefined) query = query.where('cast_number', '=', castNumber);
    return query
      .orderBy('deleted_at', 'desc')
      .orderBy('sent_at', 'desc')
      .orderBy('message_id', 'desc')
      .limit(limit)
      .execute();
  }

  /** Forgets the messages that were deleted before that time, a few in each query. */
  async expire(before: number): Promise<void> {
    const someExpired = sql`
      delete from transcripts where (server_id, message_id) in (
        select server_id, message_id from transcripts where deleted_at < ${before} limit ${ROWS}
      )`;
    for (;;) {
      const { numAffectedRows } = await someExpired.execute(this.#db);
      if (!numAffectedRows) return;
    }
  }
}
