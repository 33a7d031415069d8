import { guard } from '../../../spell/read/values/bind.js';
import { Refusal, SpellError } from '../../../spell/syntax/errors.js';
import { code, counted, shorten, timestamp } from '../../../spell/syntax/text.js';
import type { CastRow, ChangeRow } from '../../../store/schema.js';
import { HOUR } from '../../../time/duration.js';
import { mayYetPass } from '../../model/journal/change.js';
import { type StoredVerb, verbsOf } from '../../model/journal/stored-verb.js';
import { Task } from '../../model/task.js';
import type { Rights } from '../../permit/rights.js';
import { ABSENT } from '../../permit/target-check.js';
import type { Planning } from '../planning.js';
import { CHANGED_SINCE, CHANGES, GONE, planReversal } from './reversal.js';
import type { Unwinding } from './steps.js';

/** A target skipped for one of these reasons will never need undoing. */
const FINAL_REASONS = [CHANGED_SINCE, GONE, ABSENT];

/** A bare `undo` asks before it reaches back further than this. */
const RECENT = 12 * HOUR;

/** A cast that is given to `undo`. */
export interface Undoable extends CastRow {
  /** Nobody has named it: it is just the caster's last one. */
  readonly isLast?: boolean;
}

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

  const last = (casts as readonly Undoable[]).find(({ isLast }) => isLast);
  try {
    const tasks = await planAsAsked({ ...planning, timed: false }, rights, undo, rows);
    if (last && tasks[0] && host.now - last.started_at > RECENT) {
      tasks[0].question = `Your last cast is from ${timestamp(last.started_at)}: ${code(shorten(last.spell, 200))}`;
    }
    return tasks;
  } catch (error) {
    if (!last || !(error instanceof Refusal || error instanceof SpellError)) throw error;
    // Told as a result and not as a refusal, so that the next `undo` goes on to the cast before.
    const task = new Task(host, 'reversal', undo.action, [], undo.options, undo.kind);
    task.skip(error.message, { label: `cast ${last.number}` });
    task.undoes = last.number;
    return [task];
  }
}

/** Plans `undo` for changes that were picked from the record, whoever made them. */
export async function planUndoOfChanges(
  planning: Planning,
  rights: Rights,
  undo: Task,
  picked: readonly ChangeRow[],
): Promise<Task[]> {
  const { host } = planning;
  const made = picked.filter(({ status }) => status !== 'undone');
  for (const loss of lossesAmong(made)) host.note(loss);
  const rows = made.filter(({ undoable }) => undoable);
  const unwinding = { ...planning, timed: false, fromRecord: true };
  const tasks = await planAsAsked(unwinding, rights, undo, rows);
  if (tasks.length > 0) return tasks;
  throw new Refusal([...host.notes, 'There is nothing to undo.'].join(' '));
}

/** What no undo of these changes brings back. */
function lossesAmong(rows: readonly ChangeRow[]): string[] {
  const final = new Map<string, number>();
  for (const row of rows.filter(({ undoable }) => !undoable)) {
    final.set(deedOf(row), (final.get(deedOf(row)) ?? 0) + 1);
  }
  const parts = [...final].map(([deed, count]) => `${deed} (${counted(count, CHANGES)})`);
  const losses = parts.length > 0 ? [`**These cannot be undone:** ${parts.join(', ')}.`] : [];
  if (rows.some(({ did, reverses }) => ['ban', 'kick'].includes(did) && !reverses)) {
    losses.push('Whoever was kicked or banned has to join again, and has lost their roles.');
  }
  return losses;
}

function deedOf({ did, kind, field, reverses }: ChangeRow): string {
  if (reverses) return 'an undo';
  if (kind === 'messages' && (did === 'delete' || did === 'purge')) return 'deleting messages';
  return did === 'edit' && field ? `${field} of ${kind}` : `${did} of ${kind}`;
}

async function planAsAsked(
  unwinding: Unwinding,
  rights: Rights,
  undo: Task,
  rows: readonly ChangeRow[],
): Promise<Task[]> {
  const { preview, yes, max, to, reason } = undo.options;
  const tasks = await planReversal({ ...unwinding, reason, rightsFor: () => rights }, rows);
  for (const task of tasks) {
    if (task.definition.spec.guards) await guard(task.action, unwinding.host);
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
  const done = changes.filter(({ status }) => status === 'done' || status === 'superseded');
  for (const index of new Set(done.map(({ verb }) => verb))) {
    const { reversible, mode, word } = verbs[index] as StoredVerb;
    const what = mode === 'reversal' ? 'An undo' : code(word);
    if (!reversible)
      host.note(`${what} cannot be undone, so that part of cast ${row.number} stays.`);
  }
  return done.filter(({ verb }) => verbs[verb]?.reversible);
}

/**
 * What has become of each cast that these tasks were to undo. One that is `passed` has changes that
 * are out of this caster's reach, and a bare `undo` does not come back to it.
 */
export function fatesOfUndone(tasks: readonly Task[]): Map<number, 'undone' | 'passed'> {
  const fates = new Map<number, 'undone' | 'passed'>();
  for (const number of new Set(tasks.flatMap((task) => task.undoes ?? []))) {
    const own = tasks.filter((it) => it.undoes === number);
    if (own.some(({ changes }) => changes.some(mayYetPass))) continue;
    fates.set(number, own.every(isSettled) ? 'undone' : 'passed');
  }
  return fates;
}

function isSettled({ changes, skipped }: Task): boolean {
  return (
    changes.every(({ status }) => status === 'done' || status === 'skipped') &&
    [...skipped.keys()].every((reason) => FINAL_REASONS.includes(reason))
  );
}
