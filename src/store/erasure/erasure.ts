import { type SqlBool, sql } from 'kysely';
import { castRanges } from '../cast-ranges.js';
import type { Database } from '../database/backend.js';
import { deleteRows } from '../delete-rows.js';
import { type ChangeRow, type EntryRow, TABLES } from '../schema.js';
import {
  eraseAuthorship,
  eraseChanges,
  eraseHoldings,
  eraseMessages,
  holding,
  standingChanges,
  stands,
  without,
} from './of-user.js';

/** How long a server's data outlasts the bot's removal, in case that was a slip. */
export const DAYS_AFTER_REMOVAL = 30;

/** Entries that are about the user whose id is in their key, as against a server's set-up. */
const PERSONAL = sql`(section like 'tome:%' or section = 'cooldowns')`;
const STICKY = sql`section = 'sticky-roles'`;

/** What the user has asked for through an offer, such as a reminder, with their own text. */
const borrowedBy = (userId: string) =>
  sql`(section = 'schedules' and value like ${`%"borrowerId":"${userId}"%`})`;

/** Erases users and servers. Each can be done again, which finishes one that was cut off. */
export class Erasure {
  constructor(
    private readonly db: Database,
    /** Has every process read the server's entries again. */
    private readonly entriesChanged: (serverId: string) => Promise<void>,
  ) {}

  /** The servers of which anything is stored. */
  async servers(): Promise<string[]> {
    const ids = new Set<string>();
    for (const name of TABLES) {
      // It steps through the key from one server to the next, where `distinct` would read every row.
      const table = sql.table(name);
      const { rows } = await sql<{ id: string | null }>`
        select id from (with recursive found(id) as (
          select min(server_id) from ${table}
          union all
          select (select min(server_id) from ${table} where server_id > id) from found where id is not null
        ) select id from found) servers`.execute(this.db);
      for (const { id } of rows) if (id && !id.startsWith('direct:')) ids.add(id);
    }
    return [...ids];
  }

  /** The user's restrictions and timers that are in force. */
  standing(serverId: string, userId: string, now: number): Promise<ChangeRow[]> {
    return standingChanges({ db: this.db, serverId, userId }, now);
  }

  /**
   * Erases what is stored about a user, apart from what still stands, what they did to others, and
   * the storage of the tomes in `keptTomes`.
   */
  async forget(serverId: string, userId: string, now: number, keptTomes: readonly string[]) {
    const { db } = this;
    const subject = { db, serverId, userId };
    // A cast that is under way needs its rows. That of forgetting shows who erased whose record.
    const spared = sql<SqlBool>`(${stands(now)}) or facet = ${`forget:${userId}`} or exists (
      select 1 from casts where server_id = changes.server_id and number = changes.cast_number
        and status in ('opening', 'running'))`;
    for await (const range of castRanges(db, serverId)) {
      await eraseChanges(subject, range, spared);
      await eraseHoldings(subject, range);
    }
    await eraseMessages(subject, now);
    const kept = sql.join(['', ...keptTomes.map((name) => `tome:${name}`)]);
    const theirs = sql`${holding('key', userId)} and ${PERSONAL} and section not in (${kept})`;
    await deleteRows(db, 'entries', serverId, sql`(${theirs}) or ${borrowedBy(userId)}`);
    await this.entriesChanged(serverId);
  }

  /** Spares only the server's set-up. Resolves to the number of rows that were erased or altered. */
  async forgetWholly(serverId: string, userId: string, now: number): Promise<number> {
    if (serverId === `direct:${userId}`) return this.forgetServer(serverId);
    const { db } = this;
    const subject = { db, serverId, userId };
    let rows = await eraseMessages(subject, now);
    for await (const range of castRanges(db, serverId)) {
      rows += await eraseChanges(subject, range, sql<SqlBool>`false`);
      rows += await eraseAuthorship(subject, range);
    }
    const theirs = sql`${holding('key', userId)} and (${PERSONAL} or ${STICKY})`;
    rows += await deleteRows(db, 'entries', serverId, sql`(${theirs}) or ${borrowedBy(userId)}`);
    await sql`update entries set value = ${without('value', userId)}
      where server_id = ${serverId} and ${PERSONAL} and ${holding('value', userId)}`.execute(db);
    await sql`update transcripts set text = ${without('text', userId)}
      where server_id = ${serverId} and ${holding('text', userId)}`.execute(db);
    await this.entriesChanged(serverId);
    return rows;
  }

  /** Such as a ward that the user saved, or a rule about them. */
  entriesNaming(serverId: string, userId: string): Promise<Pick<EntryRow, 'section' | 'key'>[]> {
    return this.db
      .selectFrom('entries')
      .select(['section', 'key'])
      .where('server_id', '=', serverId)
      .where((eb) => eb.or([holding('key', userId), holding('value', userId)]))
      .execute();
  }

  /** Resolves to the number of rows. Its departure is the last to go, so a sweep can finish the work. */
  async forgetServer(serverId: string): Promise<number> {
    let rows = 0;
    for (const table of TABLES) rows += await deleteRows(this.db, table, serverId);
    await this.entriesChanged(serverId);
    return rows;
  }

  /** When each server was first found without the bot. */
  async departures(): Promise<Map<string, number>> {
    const rows = await this.db.selectFrom('departures').selectAll().execute();
    return new Map(rows.map((row) => [row.server_id, row.noticed_at]));
  }

  async noteDeparture(server_id: string, noticed_at: number): Promise<void> {
    await this.db
      .insertInto('departures')
      .values({ server_id, noticed_at })
      .onConflict((on) => on.doNothing())
      .execute();
  }

  async noteReturn(serverId: string): Promise<void> {
    await this.db.deleteFrom('departures').where('server_id', '=', serverId).execute();
  }
}
