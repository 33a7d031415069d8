import type { Practice } from 'arcana-bot/testing';
import { type RawBuilder, sql } from 'kysely';
import { hourOf } from '../src/store/activity/batch.js';
import { firstIdAt, writeWatch } from '../src/store/activity/watch.js';
import type { Database } from '../src/store/database/backend.js';
import { openDatabase } from '../src/store/database/database.js';
import { migrate } from '../src/store/migrations.js';
import { blankRecord } from '../src/store/record/numbers.js';
import { DAY, HOUR } from '../src/time/duration.js';
import { chunks } from '../src/time/pacing.js';

export const MEMBERS = 100_000;
export const CHANNELS = 40;
const CHANGES = 1_000_000;
const COUNTS_AN_HOUR = 400;
const YEAR = 365 * DAY;

/** Fills the store in SQL, which takes a minute where the bot's own writes would take an hour. */
export async function fillStore({ env, guild, mod }: Practice): Promise<void> {
  const place = { dataDir: env.ARCANA_DATA_DIR ?? '', databaseUrl: env.DATABASE_URL || undefined };
  const { db, backend } = await openDatabase(place, migrate, HOUR);
  const ids = (count: number, idOf: (index: number) => string) =>
    Array.from({ length: count }, (_, index) => sql`(${sql.lit(index)}, ${sql.lit(idOf(index))})`);
  await lookUpTable(
    db,
    'people',
    ids(MEMBERS, (index) => guild.member(`user${index}`).id),
  );
  await lookUpTable(
    db,
    'places',
    ids(CHANNELS, (index) => guild.channel(`room${index}`).id),
  );
  const start = Date.now() - YEAR;
  await addChanges(db, guild.id, mod.id, start);
  await addActivity(db, guild.id, start);
  await writeWatch(db, guild.id, { since: start, lastId: firstIdAt(Date.now()), gaps: [] });
  for (const table of ['people', 'places']) await sql`drop table ${sql.table(table)}`.execute(db);
  // PostgreSQL does this by itself as a table grows.
  if (place.databaseUrl) await sql`vacuum analyze`.execute(db);
  await backend.close();
}

async function lookUpTable(db: Database, name: string, rows: RawBuilder<unknown>[]) {
  await sql`create table ${sql.table(name)} (n integer primary key, id text)`.execute(db);
  for (const some of chunks(rows, 10_000)) {
    await sql`insert into ${sql.table(name)} values ${sql.join(some)}`.execute(db);
  }
}

const upTo = (count: number) =>
  sql.raw(`with recursive each_one(i) as (
    select cast(1 as bigint) union all select i + 1 from each_one where i < ${count})`);

/** A few members have many rows and most have few, as the cube of an even spread gives. */
const SKEWED = sql.raw(
  `(i * 7919 % 100003) * (i * 7919 % 100003) * (i * 7919 % 100003) / 10001000000`,
);

/** Nicknames changed by hand, and for every tenth a warning. */
async function addChanges(db: Database, server: string, mod: string, start: number) {
  const at = sql.raw(`${start} + i * ${Math.floor(YEAR / CHANGES)}`);
  const either = (warning: string, other: string) =>
    sql.raw(`case when i % 10 = 0 then ${warning} else ${other} end`);
  await sql`${upTo(CHANGES)} insert into casts
    select ${server}, -i, 'audit:' || i, ${mod}, '', null, '', '[]', 'done', '', ${at}
    from each_one`.execute(db);
  await sql`${upTo(CHANGES)} insert into changes (server_id, cast_number, position, verb, facet,
      target_id, label, "before", "after", status, turn, did, kind, field, actor_id, reason,
      undoable, made_at, case_number)
    select ${server}, -i, 0, 0, 'state' || i || ':' || id, id, 'user' || n, 'null', '"new"', 'done',
      i, ${either("'warn'", "'rename'")}, 'members', ${either('null', "'nickname'")}, ${mod},
      'a reason of a usual length', 1, ${at}, ${either('i / 10', 'null')}
    from each_one join people on n = ${SKEWED}`.execute(db);
  await db
    .insertInto('records')
    .values({ ...blankRecord(server), last_case: CHANGES / 10, last_outside: CHANGES })
    .execute();
}

async function addActivity(db: Database, server: string, start: number) {
  const hour = sql.raw(`${hourOf(start)} + i / ${COUNTS_AN_HOUR}`);
  await sql`${upTo((YEAR / HOUR) * COUNTS_AN_HOUR)} insert into activity
    select ${server}, ${hour}, people.id, places.id, 1 + i % 5
    from each_one join people on people.n = ${SKEWED}
      join places on places.n = (people.n + i % 4) % ${sql.lit(CHANNELS)}
    where true on conflict do nothing`.execute(db);
  await sql`insert into last_messages
    select server_id, member_id, channel_id, cast(max(hour) as bigint) * ${sql.lit(HOUR)}
    from activity group by server_id, member_id, channel_id`.execute(db);
}
