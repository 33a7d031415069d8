import { type RawBuilder, type SqlBool, sql } from 'kysely';
import { chunks } from '../../time/pacing.js';
import { forgottenKey } from '../activity/queries.js';
import { type CastRange, dropEmptyCasts } from '../cast-ranges.js';
import type { Database } from '../database/backend.js';
import { deleteRows } from '../delete-rows.js';
import type { ChangeRow } from '../schema.js';

const ROWS = 250;
/** Takes the place of an id in what is kept. No user has it. */
const NOBODY = '0';

/** One user in one server. */
export interface Subject {
  readonly db: Database;
  readonly serverId: string;
  readonly userId: string;
}

export const holding = (column: string, userId: string) =>
  sql<SqlBool>`${sql.ref(column)} like ${`%${userId}%`}`;

export const without = (column: string, userId: string) =>
  sql<string>`replace(${sql.ref(column)}, ${userId}, ${NOBODY})`;

/** A change with a timer yet to run, or the ban, timeout or silence that is in force. */
export function stands(now: number): RawBuilder<SqlBool> {
  const restricts = sql`undoable = 1 and did in ('ban', 'timeout', 'silence') and case
    when coalesce(field, '') <> 'timeout' then true
    when "after" = 'null' then false
    else cast("after" as numeric) > ${now} end`;
  const isReplaced = sql`exists (
    select 1 from changes later
    where later.server_id = changes.server_id and later.facet = changes.facet
      and later.turn > changes.turn and later.status = 'done'
      and later.reverses is null and later.ends_at is null)`;
  return sql<SqlBool>`status = 'done' and (ends_at is not null or ${restricts}) and not ${isReplaced}`;
}

export function standingChanges(
  { db, serverId, userId }: Subject,
  now: number,
): Promise<ChangeRow[]> {
  return db
    .selectFrom('changes')
    .selectAll()
    .where((eb) => eb.and({ server_id: serverId, target_id: userId }))
    .where(stands(now))
    .execute();
}

/** Erases the changes that were made to the user, but for those that are `spared`. */
export function eraseChanges(
  { db, serverId, userId }: Subject,
  range: CastRange,
  spared: RawBuilder<SqlBool>,
): Promise<number> {
  const theirs = sql<SqlBool>`(target_id = ${userId} or other_id = ${userId} or ${holding('facet', userId)})`;
  return db.transaction().execute(async (transaction) => {
    const erased = await transaction
      .deleteFrom('changes')
      .where(range.changes)
      .where(theirs)
      .where(sql<SqlBool>`not coalesce(${spared}, false)`)
      .returning('cast_number')
      .execute();
    const named = transaction
      .updateTable('casts')
      .set({ spell: without('spell', userId), verbs: without('verbs', userId) })
      .where(range.casts)
      .where((eb) => eb.or([holding('spell', userId), holding('verbs', userId)]));
    const kept = sql`select 1 from changes
      where server_id = casts.server_id and cast_number = casts.number and ${theirs}`;
    await named.where(sql<SqlBool>`not exists (${kept})`).execute();
    await dropEmptyCasts(
      transaction,
      serverId,
      erased.map((row) => row.cast_number),
    );
    return erased.length;
  });
}

/** A deleted role's change lists those who held it. */
export async function eraseHoldings({ db, userId }: Subject, range: CastRange): Promise<void> {
  await db
    .updateTable('changes')
    .set({ before: without('before', userId) })
    .where(range.changes)
    .where((eb) => eb.and({ did: 'delete', kind: 'roles' }))
    .where(holding('before', userId))
    .execute();
}

/** What the user did to others stays on their records, as done by nobody known. */
export async function eraseAuthorship({ db, userId }: Subject, range: CastRange): Promise<number> {
  const texts = ['before', 'after', 'reason', 'detail', 'label', 'corrections'];
  const changes = await db
    .updateTable('changes')
    .set(Object.fromEntries(texts.map((column) => [column, without(column, userId)])))
    .set({ actor_id: sql`nullif(actor_id, ${userId})` })
    .where(range.changes)
    .where((eb) => eb.or(['actor_id', ...texts].map((column) => holding(column, userId))))
    .executeTakeFirstOrThrow();
  await db
    .updateTable('casts')
    .set({ caster_id: NOBODY })
    .where(range.casts)
    .where('caster_id', '=', userId)
    .execute();
  // The origin of an offer's use has the member's name and id.
  const isBorrowed = holding('origin', userId);
  await db
    .updateTable('changes')
    .set({ origin: 'offer' })
    .where(range.changes)
    .where(isBorrowed)
    .execute();
  await db
    .updateTable('casts')
    .set({ origin: 'offer' })
    .where(range.casts)
    .where(isBorrowed)
    .execute();
  return Number(changes.numUpdatedRows);
}

/** Erases the user's transcripts and counts, and their name from the deletions of their messages. */
export async function eraseMessages(
  { db, serverId, userId }: Subject,
  now: number,
): Promise<number> {
  const transcripts = await db
    .selectFrom('transcripts')
    .select('message_id')
    .where((eb) => eb.and({ server_id: serverId, author_id: userId }))
    .execute();
  for (const some of chunks(transcripts, ROWS)) {
    await db
      .updateTable('changes')
      .set({ label: 'message' })
      .where('server_id', '=', serverId)
      .where(
        'target_id',
        'in',
        some.map((row) => row.message_id),
      )
      .execute();
  }
  const theirs = sql`member_id = ${userId}`;
  const times = db.selectFrom('last_messages').select('sent_at').where('server_id', '=', serverId);
  // Else they would look as if they had never written, and the next prune would remove them.
  if (await times.where('member_id', '=', userId).executeTakeFirst()) {
    const key = { server_id: serverId, member_id: forgottenKey(serverId, userId), channel_id: '' };
    await db
      .insertInto('last_messages')
      .values({ ...key, sent_at: now })
      .onConflict((on) =>
        on.columns(['server_id', 'member_id', 'channel_id']).doUpdateSet({ sent_at: now }),
      )
      .execute();
  }
  return (
    (await deleteRows(db, 'transcripts', serverId, sql`author_id = ${userId}`)) +
    (await deleteRows(db, 'activity', serverId, theirs)) +
    (await deleteRows(db, 'last_messages', serverId, theirs))
  );
}
