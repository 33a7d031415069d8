import type { CastRow, ChangeRow } from '../../store/schema.js';
import { inSlices } from '../../time/pacing.js';
import { saveChanges } from '../act/record.js';
import { restoreChanges, restoreTask, type StoredVerb } from '../model/stored-verb.js';
import type { Change, Task } from '../model/task.js';
import { Forbidden, Rights } from '../permit/rights.js';
import { Reach } from '../permit/target-check.js';
import { readState } from '../plan/states.js';
import type { Cast } from '../run/cast.js';
import { TIMER } from '../running-casts.js';
import { GONE } from '../undo/reversal.js';

type Judge = (change: Change) => string | undefined;
type Verdict = Pick<Change, 'status' | 'reason'>;

const DONE: Verdict = { status: 'done' };
const UNKNOWN: Verdict = {
  status: 'failed',
  reason: 'interrupted; it may have been done, so I did not repeat it',
};

/** Makes a task of an interrupted action again, in which only what can be done now is pending. */
export async function takeStock(
  cast: Cast,
  row: CastRow,
  verb: StoredVerb,
  rows: readonly ChangeRow[],
): Promise<Task> {
  const task = await restoreTask(cast, verb, verb.mode, purposeOf(row, rows));
  const find = await restoreChanges(cast, task, [...rows.filter(isOpen), ...onePerOther(rows)]);
  const objectionTo = await judgeOf(cast, row, task);
  const settled: Change[] = [];
  await inSlices(rows, async (slice) => {
    for (const stored of slice) {
      const change = changeOf(stored, find(stored));
      task.changes.push(change);
      if (!isOpen(stored)) continue;
      Object.assign(change, await verdictOn(cast, task, change, objectionTo));
      if (change.status !== stored.status) settled.push(change);
    }
  });
  await saveChanges(cast, settled);
  return task;
}

function isOpen({ status }: ChangeRow): boolean {
  return status === 'pending' || status === 'started';
}

/** The report names each role that was granted, even if nothing is left to do with it. */
function onePerOther(rows: readonly ChangeRow[]): Iterable<ChangeRow> {
  const paired = rows.filter((row) => row.other_id !== null);
  return new Map(paired.map((row) => [row.other_id, row])).values();
}

function purposeOf({ origin }: CastRow, [first]: readonly ChangeRow[]): string | undefined {
  const reversed = first && reversedBy(first);
  return reversed && `${origin === TIMER ? 'end' : 'undo'} of cast ${reversed.cast_number}`;
}

/** Rights are checked again, as they are now. */
async function judgeOf(cast: Cast, row: CastRow, task: Task): Promise<Judge> {
  const { scene } = cast;
  const { definition, kind } = task;
  const isOwed = row.origin === TIMER && definition.spec.alwaysEnds;
  const rights = await Rights.of(cast, isOwed ? [] : [scene.caster]);
  const otherKind = cast.vocabulary.kind(definition.spec.with);
  try {
    const objection = rights.objectionTo({ definition, kind }, definition.permissions);
    if (objection) return () => objection;
    const reach = new Reach(cast, rights, task, scene.isDiscord(kind, null));
    return ({ target, other }) =>
      reach.objection(target, kind) ?? (otherKind && reach.objectionToOther(other, otherKind));
  } catch (error) {
    if (error instanceof Forbidden) return () => error.message;
    throw error;
  }
}

/** Whether an open change has been made, can be made now, or must be left. */
async function verdictOn(cast: Cast, task: Task, change: Change, objectionTo: Judge) {
  const verdict = change.status === 'started' && (await verdictOnStarted(cast, task, change));
  if (verdict) return verdict;
  const reason = change.target === undefined ? GONE : objectionTo(change);
  return { status: reason ? 'skipped' : 'pending', reason } satisfies Verdict;
}

/** Its request may or may not have reached Discord. Undefined means that it can be sent again. */
async function verdictOnStarted(cast: Cast, task: Task, change: Change) {
  const { spec } = task.definition;
  const isGone = change.target === undefined;
  if (spec.write) {
    return !isGone && (await readState(cast, task, change)) === change.after ? DONE : undefined;
  }
  if (spec.repeatable) {
    const isOut = isGone || (!spec.reachesAbsent && cast.scene.isAbsent(change.target));
    return isOut ? DONE : undefined;
  }
  // If it can be undone, it is better counted as done than left beyond the reach of `undo`.
  return spec.reverse && task.mode === 'each' ? DONE : UNKNOWN;
}

function changeOf(row: ChangeRow, found: Change | undefined): Change {
  const { label, facet, before, after, position } = row;
  return {
    target: found?.target,
    other: found?.other,
    targetId: row.target_id,
    otherId: row.other_id,
    label,
    facet,
    before,
    after,
    position,
    status: row.status === 'undone' ? 'done' : row.status,
    reason: 'before the interruption',
    endsAt: row.ends_at,
    reverses: reversedBy(row),
  };
}

function reversedBy({ reverses }: ChangeRow): Change['reverses'] {
  if (reverses === null) return undefined;
  const [cast_number = 0, position = 0] = reverses.split('.').map(Number);
  return { cast_number, position };
}
