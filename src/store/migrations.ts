import { sql } from 'kysely';
import type { Backend, Database } from './database/backend.js';
import { StoreError } from './error.js';

/**
 * A store's version is the number of these that it has had. Add to the end and never edit one.
 * Give a new column a default, so that older backups still restore.
 */
const MIGRATIONS: string[][] = [
  [
    'create table arcana_version (version integer not null)',
    'insert into arcana_version values (0)',
    `create table casts (
      server_id text not null,
      number integer not null,
      source_id text not null,
      caster_id text not null,
      channel_id text not null,
      origin text,
      spell text not null,
      verbs text not null,
      status text not null,
      worker text not null,
      started_at bigint not null,
      primary key (server_id, number)
    )`,
    'create unique index casts_by_source on casts (server_id, source_id)',
    'create index casts_by_status on casts (status)',
    `create table changes (
      server_id text not null,
      cast_number integer not null,
      position integer not null,
      verb integer not null,
      facet text not null,
      target_id text not null,
      other_id text,
      label text not null,
      "before" text not null,
      "after" text not null,
      status text not null,
      turn bigint not null,
      ends_at bigint,
      reverses text,
      primary key (server_id, cast_number, position)
    )`,
    'create index changes_by_facet on changes (server_id, facet)',
    'create index changes_by_target on changes (server_id, target_id)',
    'create index changes_by_end on changes (server_id, ends_at) where ends_at is not null',
    `create table jobs (
      server_id text not null,
      name text not null,
      due_at bigint not null,
      claimed_by text,
      primary key (server_id, name)
    )`,
    'create index jobs_by_due on jobs (due_at)',
    `create table entries (
      server_id text not null,
      section text not null,
      key text not null,
      value text not null,
      primary key (server_id, section, key)
    )`,
    `create table transcripts (
      server_id text not null,
      message_id text not null,
      cast_number integer not null,
      channel_id text not null,
      author_id text not null,
      author text not null,
      sent_at bigint not null,
      deleted_at bigint not null,
      text text not null,
      primary key (server_id, message_id)
    )`,
    'create index transcripts_by_deletion on transcripts (deleted_at)',
    'create index transcripts_by_channel on transcripts (server_id, channel_id)',
  ],
  [
    'alter table changes add column waiting integer not null default 0',
    'alter table changes add column put_back_at bigint',
    'alter table changes add column did text',
    "alter table changes add column kind text not null default ''",
    'alter table changes add column field text',
    'alter table changes add column detail text',
    'alter table changes add column actor_id text',
    'alter table changes add column origin text',
    'alter table changes add column channel_id text',
    'alter table changes add column reason text',
    'alter table changes add column undoable integer not null default 0',
    'alter table changes add column made_at bigint',
    'alter table changes add column case_number integer',
    'alter table changes add column struck integer not null default 0',
    "alter table changes add column corrections text not null default '[]'",
    'drop index changes_by_target',
    'create index changes_by_target on changes (server_id, target_id, made_at)',
    'create index changes_by_time on changes (server_id, made_at) where made_at is not null',
    'create index changes_by_actor on changes (server_id, actor_id, made_at) where made_at is not null',
    'create index changes_undescribed on changes (server_id, cast_number) where did is null',
    "create index changes_silencing on changes (server_id) where did = 'silence' and status = 'done'",
    'create unique index cases_by_number on changes (server_id, case_number) where case_number is not null',
    'create index cases_by_time on changes (server_id, made_at) where case_number is not null',
    `create table records (
      server_id text not null primary key,
      last_case integer not null default 0,
      last_outside integer not null default 0,
      last_entry text,
      read_at bigint,
      gap_from bigint,
      gap_to bigint
    )`,
    `create table activity (
      server_id text not null,
      hour integer not null,
      member_id text not null,
      channel_id text not null,
      messages integer not null,
      primary key (server_id, hour, member_id, channel_id)
    ) without rowid`,
    // Without the count in it, SQLite would rather read a whole server's rows by their key.
    'create index activity_by_member on activity (server_id, member_id, hour, messages)',
    `create table last_messages (
      server_id text not null,
      member_id text not null,
      channel_id text not null,
      sent_at bigint not null,
      primary key (server_id, member_id, channel_id)
    ) without rowid`,
    'create index last_messages_by_time on last_messages (server_id, sent_at)',
    `create table watches (
      server_id text not null primary key,
      since bigint not null,
      last_id text not null,
      gaps text not null
    )`,
    `create table departures (
      server_id text not null primary key,
      noticed_at bigint not null
    )`,
  ],
];

export const LATEST_VERSION = MIGRATIONS.length;

/** 0 for an empty database. Refuses one that a newer release wrote. */
export async function versionOf(db: Database, backend: Backend): Promise<number> {
  if (!(await backend.hasTable(db, 'arcana_version'))) return 0;
  const { rows } = await sql<{ version: number }>`select version from arcana_version`.execute(db);
  const version = rows[0]?.version ?? 0;
  if (version <= LATEST_VERSION) return version;
  throw new StoreError(
    `The store was written by a newer release (its version is ${version}, and this one reads ${LATEST_VERSION}): upgrade arcana-bot.`,
  );
}

export async function migrate(db: Database, backend: Backend): Promise<void> {
  if ((await versionOf(db, backend)) === LATEST_VERSION) return;
  await db.transaction().execute(async (transaction) => {
    await backend.exclude(transaction);
    const missing = MIGRATIONS.slice(await versionOf(transaction, backend));
    for (const statement of missing.flat()) {
      await sql.raw(backend.adapt(statement)).execute(transaction);
    }
    await sql`update arcana_version set version = ${LATEST_VERSION}`.execute(transaction);
  });
}
