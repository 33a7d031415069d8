import { createHash } from 'node:crypto';
import { type SqlBool, sql } from 'kysely';
import type { Database } from '../database/backend.js';
import type { ActivityRow } from '../schema.js';

/** A query on SQLite holds up the whole process, so none covers many more rows than this. */
const ROWS = 10_000;
const FEW_MEMBERS = 20;
/** Marks the row of `last_messages` that stands in for a member who has been forgotten. */
const FORGOTTEN = 'forgotten:';

export type Count = Omit<ActivityRow, 'server_id'>;
export type Dimension = Exclude<keyof Count, 'messages'>;

export const DIMENSIONS: readonly Dimension[] = ['hour', 'member_id', 'channel_id'];

export interface CountQuery {
  readonly fromHour: number;
  readonly toHour: number;
  readonly memberIds?: readonly string[] | undefined;
  readonly channelIds?: readonly string[] | undefined;
  readonly hiddenIds: readonly string[];
  /** Counts that agree in these are added up. For the others, a sum shows one of its values. */
  readonly per: readonly Dimension[];
}

const outside = (hiddenIds: readonly string[]) =>
  sql<SqlBool>`channel_id not in (${sql.join(['-', ...hiddenIds])})`;

/** The counts of a few hours at a time, newest first. Sums do not reach across pages. */
export async function* countPages(
  db: Database,
  serverId: string,
  { fromHour, toHour, memberIds, channelIds, hiddenIds, per }: CountQuery,
): AsyncGenerator<Count[]> {
  let rows = db.selectFrom('activity').where('server_id', '=', serverId);
  if (memberIds) rows = rows.where('member_id', 'in', ['', ...memberIds]);
  // A few members' counts make one page. SQLite finds them by their index only if it cannot use
  // the key for the hour, which the sum prevents.
  const isFew = memberIds !== undefined && memberIds.length <= FEW_MEMBERS;
  const column = (name: Dimension) => sql.raw(isFew && name === 'hour' ? '(hour + 0)' : name);
  const shown = DIMENSIONS.map((name) =>
    per.includes(name) ? column(name) : sql`min(${column(name)})`,
  );
  // One long text crosses from the database many times faster than its rows would.
  const line = sql.join([...shown, sql`sum(messages)`], sql` || ' ' || `);
  const between = (from: number, to: number) =>
    rows.where(sql<SqlBool>`${column('hour')} between ${from} and ${to}`);
  for (let to = toHour; to >= fromHour; ) {
    const older = between(fromHour, to).select('hour').orderBy('hour', 'desc');
    const end = isFew ? undefined : await older.limit(1).offset(ROWS).executeTakeFirst();
    const from = end?.hour ?? fromHour;
    let page = between(from, to).where(outside(hiddenIds));
    if (channelIds) page = page.where('channel_id', 'in', ['', ...channelIds]);
    const lines = page.groupBy([...per.map(column), 'server_id']).select(line.as('line'));
    const counts = (await joined(db, lines)).map((text): Count => {
      const [hour, member_id = '', channel_id = '', messages] = text.split(' ');
      return { hour: Number(hour), member_id, channel_id, messages: Number(messages) };
    });
    yield per.includes('hour') ? counts.sort((a, b) => b.hour - a.hour) : counts;
    to = from - 1;
  }
}

/** When each member, or this one, last wrote. */
export async function lastMessages(
  db: Database,
  serverId: string,
  hiddenIds: readonly string[],
  memberId?: string,
): Promise<Map<string, number>> {
  const times = new Map<string, number>();
  let rows = db.selectFrom('last_messages').where('server_id', '=', serverId);
  if (memberId) rows = rows.where('member_id', '=', memberId);
  const page = rows
    .where(outside(hiddenIds))
    .groupBy('member_id')
    .orderBy('member_id')
    .limit(ROWS / 2)
    .select(['member_id', sql<number>`max(sent_at)`.as('at')]);
  for (let after = ''; ; ) {
    const some = await page.where('member_id', '>', after).execute();
    for (const { member_id, at } of some) times.set(member_id, at);
    if (some.length < ROWS / 2) return times;
    after = some.at(-1)?.member_id as string;
  }
}

/** Tells who has written since then. One who was forgotten in that time may have. */
export async function writersSince(
  db: Database,
  serverId: string,
  since: number,
  hiddenIds: readonly string[],
): Promise<(memberId: string) => boolean> {
  const ids = new Set<string>();
  let anyForgotten = false;
  const rows = db.selectFrom('last_messages').where('server_id', '=', serverId);
  const endOfPage = (from: number) =>
    rows
      .where('sent_at', '>', from)
      .select('sent_at')
      .orderBy('sent_at')
      .limit(1)
      .offset(2 * ROWS)
      .executeTakeFirst();
  for (let from: number | undefined = since; from !== undefined; ) {
    const next = await endOfPage(from);
    let page = rows.where('sent_at', '>=', from).where(outside(hiddenIds));
    if (next) page = page.where('sent_at', '<', next.sent_at);
    for (const id of await joined(db, page.select('member_id as line'))) {
      ids.add(id);
      anyForgotten ||= id.startsWith(FORGOTTEN);
    }
    from = next?.sent_at;
  }
  return (id) => ids.has(id) || (anyForgotten && ids.has(forgottenKey(serverId, id)));
}

/** Can be matched with an id that is known, and does not show one. */
export function forgottenKey(serverId: string, memberId: string): string {
  return FORGOTTEN + createHash('sha256').update(`${serverId} ${memberId}`).digest('base64url');
}

/** The column `line` of a query's rows. */
async function joined(db: Database, lines: unknown): Promise<string[]> {
  const all = sql<{
    text: string | null;
  }>`select string_agg(line, ',') as text from ${lines} lines`;
  return (await all.execute(db)).rows[0]?.text?.split(',') ?? [];
}
