import { type ChangeKey, MADE } from '../../store/journal.js';
import type { CastRow, ChangeRow } from '../../store/schema.js';
import { inSlices } from '../../time/pacing.js';
import type { CastFacts, WordHost } from '../model/cast-facts.js';
import type { Change } from '../model/journal/change.js';
import { parseChangeKey } from '../model/journal/change.js';
import type { StoredVerb } from '../model/journal/stored-verb.js';
import { TIMER } from '../model/request.js';
import type { ServerView } from '../model/server-view.js';
import type { Task } from '../model/task.js';
import { Forbidden, Rights } from '../permit/rights.js';
import { TargetCheck } from '../permit/target-check.js';
import type { StateReader } from '../plan/planning.js';
import { restoreChanges, restoreTask } from '../plan/undo/restore.js';
import { GONE, purposeOf } from '../plan/undo/reversal.js';

type Judge = (change: Change) => string | undefined;
type Verdict = Pick<Change, 'status' | 'reason'>;

const DONE: Verdict = { status: 'done' };
const UNKNOWN: Verdict = {
  status: 'failed',
  reason: 'interrupted; it may have been done, so I did not repeat it',
};

/**
 * Makes a task of an interrupted action again, in which only what can be done now is pending.
 * `settled` are the changes whose status is no longer the stored one.
 */
export async function unfinishedTask(
  host: WordHost,
  states: StateReader,
  row: CastRow,
  verb: StoredVerb,
  rows: readonly ChangeRow[],
): Promise<{ task: Task; settled: Change[] }> {
  const task = await restoreTask(host, verb, verb.mode, purposeIn(row, rows));
  const find = await restoreChanges(host, task, [...rows.filter(isOpen), ...onePerOther(rows)]);
  const objectionTo = await judgeOf(host, row, task);
  const settled: Change[] = [];
  await inSlices(rows, async (slice) => {
    for (const stored of slice) {
      const change = changeOf(stored, find(stored));
      task.changes.push(change);
      if (!isOpen(stored)) continue;
      Object.assign(change, await verdictOn(host.server, states, task, change, objectionTo));
      if (change.status !== stored.status) settled.push(change);
    }
  });
  return { task, settled };
}

function isOpen({ status }: ChangeRow): boolean {
  return status === 'pending' || status === 'started';
}

/** The report names each role that was granted, even if nothing is left to do with it. */
function onePerOther(rows: readonly ChangeRow[]): Iterable<ChangeRow> {
  const paired = rows.filter((row) => row.other_id !== null);
  return new Map(paired.map((row) => [row.other_id, row])).values();
}

function purposeIn({ origin }: CastRow, [first]: readonly ChangeRow[]): string | undefined {
  const [reversed] = first ? reversedIn(first) : [];
  return reversed && purposeOf(reversed, origin === TIMER);
}

function reversedIn({ reverses }: ChangeRow): ChangeKey[] {
  return reverses?.split(' ').flatMap((key) => parseChangeKey(key) ?? []) ?? [];
}

/** Rights are checked again, as they are now. */
async function judgeOf(host: CastFacts, row: CastRow, task: Task): Promise<Judge> {
  const { server } = host;
  const { definition, kind } = task;
  const isOwed = row.origin === TIMER && definition.spec.alwaysEnds;
  const rights = await Rights.of(host, isOwed ? [] : [server.caster]);
  try {
    const objection = rights.objectionTo({ definition, kind }, definition.permissions);
    if (objection) return () => objection;
    const check = new TargetCheck(rights, task, server.isDiscord(kind, null));
    return (change) => check.objectionToChange(change);
  } catch (error) {
    if (error instanceof Forbidden) return () => error.message;
    throw error;
  }
}

/** Whether an open change has been made, can be made now, or must be left. */
async function verdictOn(
  server: ServerView,
  states: StateReader,
  task: Task,
  change: Change,
  objectionTo: Judge,
) {
  const verdict =
    change.status === 'started' && (await verdictOnStarted(server, states, task, change));
  if (verdict) return verdict;
  const reason = change.target === undefined ? GONE : objectionTo(change);
  return { status: reason ? 'skipped' : 'pending', reason } satisfies Verdict;
}

/** Its request may or may not have reached Discord. Undefined means that it can be sent again. */
async function verdictOnStarted(
  server: ServerView,
  states: StateReader,
  task: Task,
  change: Change,
) {
  const { spec } = task.definition;
  const isGone = change.target === undefined;
  if (spec.write) {
    return !isGone && (await states.read(task, change)) === change.after ? DONE : undefined;
  }
  if (spec.repeatable) {
    const isOut = isGone || (!spec.reachesAbsent && server.isAbsent(change.target));
    return isOut ? DONE : undefined;
  }
  // If it can be undone, it is better counted as done than left beyond the reach of `undo`.
  return spec.reverse && !spec.makes && task.mode === 'each' ? DONE : UNKNOWN;
}

function changeOf(row: ChangeRow, found: Change | undefined): Change {
  const { label, facet: stateKey, before, after, position } = row;
  const [reverses, ...alsoReverses] = reversedIn(row);
  return {
    target: found?.target,
    other: found?.other,
    targetId: row.target_id,
    otherId: row.other_id,
    label,
    stateKey,
    before,
    after,
    position,
    status: MADE.includes(row.status) ? 'done' : row.status,
    reason: 'before the interruption',
    did: row.did,
    endsAt: row.ends_at,
    reverses,
    alsoReverses,
  };
}
