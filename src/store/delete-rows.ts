import { type RawBuilder, sql } from 'kysely';
import type { Database } from './database/backend.js';
import { KEYS, type Tables } from './schema.js';

const ROWS = 500;

/** Deletes a server's rows a few at a time, so that no query holds the store. Resolves to how many. */
export async function deleteRows(
  db: Database,
  table: keyof Tables,
  serverId: string,
  condition: RawBuilder<unknown> = sql`true`,
): Promise<number> {
  const key = sql.join(KEYS[table].map((column) => sql.ref(column)));
  const some = sql`
    delete from ${sql.table(table)} where (${key}) in (
      select ${key} from ${sql.table(table)}
      where server_id = ${serverId} and (${condition}) limit ${ROWS}
    )`;
  for (let count = 0; ; ) {
    const deleted = Number((await some.execute(db)).numAffectedRows);
    count += deleted;
    if (deleted < ROWS) return count;
  }
}
