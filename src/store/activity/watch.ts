import { DAY } from '../../time/duration.js';
import type { Database } from '../database/backend.js';

/** A little over a year, so that a month can be set beside the same one of the year before. */
export const ACTIVITY_DAYS = 400;

const DISCORD_EPOCH = 1_420_070_400_000;
const MOST_GAPS = 50;

export type Gap = readonly [from: number, to: number];

/** The time for which a server's messages have been counted. */
export interface Watch {
  readonly since: number;
  /** Every message up to this id has been counted, apart from those in the gaps. */
  readonly lastId: bigint;
  /** Oldest first. */
  readonly gaps: readonly Gap[];
}

export const timeOfId = (id: bigint): number => Number(id >> 22n) + DISCORD_EPOCH;

export const firstIdAt = (time: number): bigint => BigInt(Math.floor(time) - DISCORD_EPOCH) << 22n;

export function laterOf(id: bigint, other: bigint): bigint {
  if (id > other) return id;
  return other;
}

/** Of too many gaps the oldest two become one, which claims less than is known and never more. */
export function withGap(watch: Watch, gap: Gap): Watch {
  const gaps = [...watch.gaps, gap].sort((a, b) => a[0] - b[0]);
  const [first, second, ...rest] = gaps;
  if (gaps.length <= MOST_GAPS || !first || !second) return { ...watch, gaps };
  return { ...watch, gaps: [[first[0], Math.max(first[1], second[1])], ...rest] };
}

/** Without the time whose counts have expired. */
export function asOf(watch: Watch, now: number): Watch {
  const since = Math.max(watch.since, now - ACTIVITY_DAYS * DAY);
  return { ...watch, since, gaps: watch.gaps.filter(([, to]) => to >= since) };
}

export async function readWatch(db: Database, serverId: string): Promise<Watch | undefined> {
  const watches = db.selectFrom('watches').selectAll();
  const row = await watches.where('server_id', '=', serverId).executeTakeFirst();
  return row && { since: row.since, lastId: BigInt(row.last_id), gaps: JSON.parse(row.gaps) };
}

export async function writeWatch(db: Database, server_id: string, watch: Watch): Promise<void> {
  const { since, lastId, gaps } = watch;
  const row = { since, last_id: String(lastId), gaps: JSON.stringify(gaps) };
  await db
    .insertInto('watches')
    .values({ server_id, ...row })
    .onConflict((on) => on.column('server_id').doUpdateSet(row))
    .execute();
}
