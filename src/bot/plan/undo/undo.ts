import { guard } from '../../../spell/read/bind.js';
import { Refusal } from '../../../spell/syntax/errors.js';
import { code } from '../../../spell/syntax/text.js';
import type { CastRow, ChangeRow } from '../../../store/schema.js';
import { type StoredVerb, verbsOf } from '../../model/stored-verb.js';
import type { Task } from '../../model/task.js';
import type { Rights } from '../../permit/rights.js';
import { ABSENT } from '../../permit/target-check.js';
import type { Planning } from '../planning.js';
import { CHANGED_SINCE, GONE, planReversal } from './reversal.js';

/** A target skipped for one of these reasons will never need undoing. */
const FINAL_REASONS = [CHANGED_SINCE, GONE, ABSENT];

/** Plans `undo`, as a task for each action of the given casts, the last action first. */
export async function planUndo(
  planning: Planning,
  rights: Rights,
  undo: Task,
  casts: readonly unknown[],
): Promise<Task[]> {
  const { host } = planning;
  let rows: ChangeRow[] = [];
  for (const row of casts as readonly CastRow[])
    rows = rows.concat(await undoableOf(planning, row));
  if (rows.length === 0) throw new Refusal([...host.notes, 'There is nothing to undo.'].join(' '));

  const { preview, yes, max, to, reason } = undo.options;
  const tasks = await planReversal(
    { ...planning, timed: false, reason, rightsFor: () => rights },
    rows,
  );
  for (const task of tasks) {
    if (task.definition.spec.guards) await guard(task.action, host);
    Object.assign(task.options, { preview, yes, max, to });
  }
  return tasks;
}

/** A cast's changes that still stand and can be taken back. It notes those that cannot. */
async function undoableOf({ host, journal }: Planning, row: CastRow): Promise<ChangeRow[]> {
  if (row.status === 'running') {
    const cancel = code(`${host.setup.prefix}cancel`);
    throw new Refusal(`Cast ${row.number} is still running. ${cancel} stops it.`);
  }
  const verbs = verbsOf(row);
  const changes = await journal.changes(host.serverId, row.number);
  const done = changes.filter(({ status }) => status === 'done');
  for (const index of new Set(done.map(({ verb }) => verb))) {
    const { reversible, mode, word } = verbs[index] as StoredVerb;
    const what = mode === 'reversal' ? 'An undo' : code(word);
    if (!reversible)
      host.note(`${what} cannot be undone, so that part of cast ${row.number} stays.`);
  }
  return done.filter(({ verb }) => verbs[verb]?.reversible);
}

/** The casts of which nothing is left to undo, now that these tasks have been performed. */
export function whollyUndone(tasks: readonly Task[]): number[] {
  const numbers = [...new Set(tasks.flatMap((task) => task.undoes ?? []))];
  return numbers.filter((number) => tasks.filter((it) => it.undoes === number).every(isSettled));
}

function isSettled({ changes, skipped }: Task): boolean {
  return (
    changes.every(({ status }) => status === 'done' || status === 'skipped') &&
    [...skipped.keys()].every((reason) => FINAL_REASONS.includes(reason))
  );
}
