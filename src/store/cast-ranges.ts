import { type RawBuilder, type SqlBool, sql } from 'kysely';
import type { Database } from './database/backend.js';

const CASTS = 1000;

/** Some neighbouring casts of one server, as a condition for each table. */
export interface CastRange {
  readonly casts: RawBuilder<SqlBool>;
  readonly changes: RawBuilder<SqlBool>;
}

/** For work that no index serves: it goes through a server's record a short query at a time. */
export async function* castRanges(db: Database, serverId: string): AsyncGenerator<CastRange> {
  const numbers = db.selectFrom('casts').select('number').where('server_id', '=', serverId);
  for (let from: number | undefined = -(2 ** 31); from !== undefined; ) {
    const start: number = from;
    const later = numbers.where('number', '>=', start).orderBy('number');
    from = (await later.limit(1).offset(CASTS).executeTakeFirst())?.number;
    const end = (from ?? 2 ** 31) - 1;
    const within = (column: string) =>
      sql<SqlBool>`server_id = ${serverId} and ${sql.ref(column)} between ${start} and ${end}`;
    yield { casts: within('number'), changes: within('cast_number') };
  }
}

/** Deletes those of these casts that have no change left. The last stays: the next is counted from it. */
export async function dropEmptyCasts(
  db: Database,
  serverId: string,
  numbers: readonly number[],
): Promise<void> {
  if (numbers.length === 0) return;
  const empty = sql`
    server_id = ${serverId} and number in (${sql.join([...new Set(numbers)])}) and not exists (
      select 1 from changes where server_id = casts.server_id and cast_number = casts.number
    )`;
  const last = sql`select max(number) from casts where server_id = ${serverId}`;
  await sql`delete from casts where ${empty} and (number < 0 or number < (${last}))`.execute(db);
  await sql`update casts set spell = '', verbs = '[]', origin = null where ${empty}`.execute(db);
}
