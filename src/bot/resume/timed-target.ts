import type { CastRow, ChangeRow } from '../../store/schema.js';
import type { StateLocks } from '../act/state-locks.js';
import type { Change } from '../model/journal/change.js';
import type { StoredVerb } from '../model/journal/stored-verb.js';
import { verbsOf } from '../model/journal/stored-verb.js';
import type { Task } from '../model/task.js';
import { Forbidden, Rights } from '../permit/rights.js';
import { TargetCheck } from '../permit/target-check.js';
import { obstacleTo } from '../plan/planning.js';
import { restoreChanges, restoreTask } from '../plan/undo/restore.js';
import type { Cast } from '../run/cast.js';

/** What is to be done about a timed change, now that its target may have changed. */
export type Finding = 'stands' | 'differs' | 'void' | 'due' | 'put back' | 'unknown';

/**
 * Compares timed changes of one action with their targets as they are, and puts back those that a
 * member has shed by leaving. `rejoined` names members who are known to have just come back.
 */
export async function inspectTimed(
  cast: Cast,
  locks: StateLocks,
  stored: CastRow,
  rows: readonly ChangeRow[],
  rejoined: ReadonlySet<string>,
): Promise<Map<ChangeRow, Finding>> {
  const verb = verbsOf(stored)[rows[0]?.verb ?? 0] as StoredVerb;
  const task = await restoreTask(cast, verb, 'reversal', `cast ${stored.number} still holds`);
  const restore = await restoreChanges(cast, task, rows);
  const findings = new Map<ChangeRow, Finding>();
  for (const row of rows) {
    const change = restore(row);
    if (!change) continue;
    const since = row.put_back_at ?? stored.started_at;
    const isBack =
      rejoined.has(row.target_id) || (cast.server.joinedAt(change.target) ?? 0) > since;
    const inspection = { cast, locks, task, change, row, since: stored.started_at, isBack };
    findings.set(row, await locks.hold([row.facet], () => inspect(inspection)));
  }
  return findings;
}

interface Inspection {
  readonly cast: Cast;
  readonly locks: StateLocks;
  readonly task: Task;
  readonly change: Change;
  readonly row: ChangeRow;
  readonly since: number;
  readonly isBack: boolean;
}

async function inspect(inspection: Inspection): Promise<Finding> {
  const { cast, locks, task, change, row, isBack } = inspection;
  const { spec } = task.definition;
  const call = Object.assign(task.call(change.other), { isOwed: true });
  if (!spec.reachesAbsent && cast.server.isAbsent(change.target)) return 'unknown';
  if (await obstacleTo(cast, task, { ...change, after: row.before })) return 'unknown';
  const isDue = row.ends_at !== null && row.ends_at <= cast.now;
  if (!spec.write) return isDue ? 'due' : 'stands';
  // Whoever is back in the server is not banned, and did not shed the ban by leaving.
  const hasShed = isBack && !spec.reachesAbsent;
  if (hasShed && !(await outlasts(inspection))) return 'void';
  if ((await locks.read(task, change)) === row.after) return isDue ? 'due' : 'stands';
  if (!hasShed) return 'differs';
  if (isDue || !(await mayPutBack(inspection))) return 'void';
  await spec.write(change.target, JSON.parse(row.after), call);
  locks.expect(row.facet, row.after);
  return 'put back';
}

async function outlasts({ cast, task, change, row, since }: Inspection): Promise<boolean> {
  const { spec } = task.definition;
  const holds = (removed: boolean) =>
    spec.outlastsLeaving?.(task.call(change.other), removed) ??
    Boolean(spec.alwaysEnds || !removed);
  return holds(true) || (holds(false) && !(await cast.server.wasRemoved(row.target_id, since)));
}

/** The decision stands whatever has become of its caster, but the bot must be able to act. */
async function mayPutBack({ cast, task, change }: Inspection): Promise<boolean> {
  try {
    return !new TargetCheck(await Rights.of(cast, []), task, true).objectionToChange(change);
  } catch (error) {
    if (error instanceof Forbidden) return false;
    throw error;
  }
}
