import { sql } from 'kysely';
import type { Database } from '../database/backend.js';

const CASTS_PER_ROUND = 100;
const ROWS = 500;

/**
 * A change stands while it could be undone: it was made, and no later one has replaced it. One
 * with a timer is kept until that has run.
 */
const STANDS = sql`
  old.status = 'done' and (old.ends_at is not null or (old.undoable = 1 and not exists (
    select 1 from changes later
    where later.server_id = old.server_id and later.facet = old.facet and later.turn > old.turn
      and later.status = 'done' and later.reverses is null
  )))`;

/** Forgets the changes from before that time which are no case and no longer stand. */
export async function expireChanges(db: Database, serverId: string, before: number): Promise<void> {
  const casts = db.selectFrom('casts').select('number').where('server_id', '=', serverId);
  const old = casts
    .where('started_at', '<', before)
    .where('status', 'not in', ['opening', 'running']);
  // The next cast's number is counted from the last one, which therefore stays.
  const last = await casts.orderBy('number', 'desc').limit(1).executeTakeFirst();
  for (let from = -(2 ** 31); ; ) {
    const page = old.where('number', '>', from).orderBy('number').limit(CASTS_PER_ROUND);
    const numbers = (await page.execute()).map(({ number }) => number);
    if (numbers.length === 0) return;
    const someChanges = sql`
      delete from changes where server_id = ${serverId} and (cast_number, position) in (
        select cast_number, position from changes old
        where old.server_id = ${serverId} and old.cast_number in (${sql.join(numbers)})
          and old.case_number is null and not (${STANDS})
        limit ${ROWS}
      )`;
    while ((await someChanges.execute(db)).numAffectedRows);
    await sql`
      delete from casts
      where server_id = ${serverId} and number in (${sql.join(numbers)})
        and number <> ${last?.number} and not exists (
          select 1 from changes where server_id = casts.server_id and cast_number = casts.number
        )`.execute(db);
    from = numbers.at(-1) as number;
  }
}
