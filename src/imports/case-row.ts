export type Deed =
  'warn' | 'note' | 'timeout' | 'untimeout' | 'silence' | 'unsilence' | 'kick' | 'ban' | 'unban';

/** One case from another bot's history. Times are in milliseconds. */
export interface CaseRow {
  /** The same whenever this case is read again, from this file or from a later export. */
  readonly key: string;
  readonly did: Deed;
  readonly targetId: string;
  readonly targetName?: string | undefined;
  readonly actorId: string | null;
  readonly actorName?: string | undefined;
  readonly reason: string | null;
  readonly at: number;
  readonly endsAt?: number | undefined;
  /** Hidden or pardoned, so it counts for nothing. */
  readonly struck: boolean;
  /** What was added later, and what the other bot called a deed that is not one of ours. */
  readonly notes: readonly string[];
}

/** Why a row is passed over, worded to follow "3 rows". */
export type Skip = 'of other servers' | 'of deleted cases or erased users';

/** What a reader makes of a row. */
export type Reading = CaseRow | Skip;
