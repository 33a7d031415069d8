import { MINUTE } from '../../time/duration.js';
import { chunks } from '../../time/pacing.js';
import { castRanges, dropEmptyCasts } from '../cast-ranges.js';
import type { Database } from '../database/backend.js';
import type { ForeignCase } from './outside.js';

const ROWS = 250;

type Deed = Pick<ForeignCase, 'did' | 'targetId' | 'at'>;

/** What an import needs of the record, besides adding to it. */
export class ImportedCases {
  constructor(private readonly db: Database) {}

  /**
   * Leaves out the cases that the bot has seen for itself. The audit log has shown it the other
   * bot's recent bans, kicks and timeouts.
   */
  async unseen<Case extends Deed>(serverId: string, cases: readonly Case[]): Promise<Case[]> {
    const unseen: Case[] = [];
    for (const some of chunks(cases, ROWS)) {
      const seen = await this.db
        .selectFrom('changes')
        .select(['did', 'target_id', 'made_at'])
        .where('server_id', '=', serverId)
        .where('target_id', 'in', [...new Set(some.map((it) => it.targetId))])
        .where('made_at', '>=', Math.min(...some.map((it) => it.at)) - MINUTE)
        .where('made_at', '<=', Math.max(...some.map((it) => it.at)) + MINUTE)
        .where('facet', 'not like', 'foreign:%')
        .execute();
      const isSeen = ({ did, targetId, at }: Deed) =>
        seen.some(
          (row) =>
            row.target_id === targetId &&
            row.did === did &&
            Math.abs(Number(row.made_at) - at) <= MINUTE,
        );
      unseen.push(...some.filter((it) => !isSeen(it)));
    }
    return unseen;
  }

  /** Takes all the cases of one import off the record. */
  async remove(serverId: string, importId: string): Promise<void> {
    for await (const range of castRanges(this.db, serverId)) {
      await this.db.transaction().execute(async (db) => {
        const rows = await db
          .deleteFrom('changes')
          .where(range.changes)
          .where('other_id', '=', importId)
          .where('facet', 'like', 'foreign:%')
          .returning('cast_number')
          .execute();
        await dropEmptyCasts(
          db,
          serverId,
          rows.map((row) => row.cast_number),
        );
      });
    }
  }
}
