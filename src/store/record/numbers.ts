import { sql } from 'kysely';
import type { Database } from '../database/backend.js';
import type { ChangeRow, RecordRow } from '../schema.js';

/** A server's record before anything has happened. */
export function blankRecord(server_id: string): RecordRow {
  const unread = { last_entry: null, read_at: null, gap_from: null, gap_to: null };
  return { server_id, last_case: 0, last_outside: 0, ...unread };
}

/**
 * Reserves `count` numbers and returns the one before them. Until the transaction ends, no other
 * can reserve any in this server.
 */
export async function reserve(
  db: Database,
  serverId: string,
  counter: 'last_case' | 'last_outside',
  count: number,
): Promise<number> {
  const raised = sql<number>`${sql.ref(`records.${counter}`)} + ${count}`;
  const row = await db
    .insertInto('records')
    .values({ ...blankRecord(serverId), [counter]: count })
    .onConflict((on) => on.column('server_id').doUpdateSet({ [counter]: raised }))
    .returning(counter)
    .executeTakeFirstOrThrow();
  return row[counter] - count;
}

/** Gives each of these changes the next case number, unless it has one. */
export async function numberCases(
  db: Database,
  server_id: string,
  keys: readonly Pick<ChangeRow, 'cast_number' | 'position'>[],
): Promise<void> {
  if (keys.length === 0) return;
  let number = await reserve(db, server_id, 'last_case', keys.length);
  for (const { cast_number, position } of keys) {
    await db
      .updateTable('changes')
      .set({ case_number: ++number })
      .where((eb) => eb.and({ server_id, cast_number, position, case_number: null }))
      .execute();
  }
}
