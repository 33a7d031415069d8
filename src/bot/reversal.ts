import { Refusal } from '../spell/errors.js';
import { code } from '../spell/text.js';
import type { CastRow, ChangeRow } from '../store/schema.js';
import { inSlices } from '../time/pacing.js';
import type { Cast } from './cast.js';
import { ABSENT, Reach } from './reach.js';
import type { Rights } from './rights.js';
import type { States } from './states.js';
import { restoreChanges, restoreTask, type StoredVerb, verbsOf } from './stored-verb.js';
import type { Change, Task } from './task.js';

export const CHANGED_SINCE = 'changed since';
export const GONE = 'gone';

export interface Reversing {
  readonly cast: Cast;
  readonly states: States;
  /** A `for:` has run out, as against someone asking for an undo. */
  readonly timed: boolean;
  rightsFor(task: Task): Rights;
}

/** Plans `undo`, as a task for each action of the given casts, the last action first. */
export async function planUndo(
  cast: Cast,
  rights: Rights,
  states: States,
  undo: Task,
  casts: readonly unknown[],
): Promise<Task[]> {
  const { journal } = cast.services.store;
  const rows: ChangeRow[] = [];
  if (casts.length === 0) throw new Refusal('There is nothing to undo.');
  for (const row of casts as readonly CastRow[]) {
    if (row.status === 'running') {
      throw new Refusal(
        `Cast ${row.number} is still running. ${code(`${cast.prefix}cancel`)} stops it.`,
      );
    }
    const verbs = verbsOf(row);
    const done = (await journal.changes(cast.serverId, row.number)).filter(isDone);
    const reversible = done.filter((change) => verbs[change.verb]?.reversible);
    const lasting = new Set(
      done.map((change) => verbs[change.verb]).filter((it) => !it?.reversible),
    );
    for (const verb of lasting) {
      const what = verb?.mode === 'reversal' ? 'An undo' : code(verb?.word ?? '');
      cast.note(`${what} cannot be undone, so that part of cast ${row.number} stays.`);
    }
    for (const change of reversible) rows.push(change);
  }
  if (rows.length === 0) throw new Refusal([...cast.notes, 'There is nothing to undo.'].join(' '));

  const tasks = await planReversal({ cast, states, timed: false, rightsFor: () => rights }, rows);
  const { preview, yes, max, to, notify } = undo.options;
  for (const task of tasks) Object.assign(task.options, { preview, yes, max, to, notify });
  return tasks;
}

/** Plans to take back some changes, leaving alone what someone has changed since. */
export async function planReversal(reversing: Reversing, rows: readonly ChangeRow[]) {
  const { cast, timed } = reversing;
  const reachable = await reachableRows(reversing, rows);
  const groups = new Map<string, ChangeRow[]>();
  const all = new Map([...rows, ...reachable.values()].map((row) => [keyOf(row), row]));
  for (const row of [...all.values()].sort((a, b) => b.turn - a.turn)) {
    const key = `${row.cast_number} ${row.verb}`;
    groups.set(key, groups.get(key) ?? []);
    groups.get(key)?.push(row);
  }

  const asked = new Set(rows.map(keyOf));
  const tasks: Task[] = [];
  for (const group of groups.values()) {
    const { cast_number: number, verb } = group[0] as ChangeRow;
    const stored = (await cast.services.store.journal.cast(cast.serverId, number)) as CastRow;
    const purpose = `${timed ? 'end' : 'undo'} of cast ${number}`;
    const task = await restoreTask(cast, verbsOf(stored)[verb] as StoredVerb, 'reversal', purpose);
    const restore = await restoreChanges(cast, task, group);
    const reach = new Reach(
      cast,
      reversing.rightsFor(task),
      task,
      cast.scene.isDiscord(task.kind, null),
    );
    await inSlices(group, async (slice) => {
      for (const row of slice) {
        const change = restore(row);
        const overtaken = !reachable.has(keyOf(row)) && CHANGED_SINCE;
        const reason =
          overtaken || (change ? await add(reversing, task, reach, row, change) : GONE);
        if (reason && asked.has(keyOf(row))) task.skip(reason, row.label);
      }
    });
    reach.conclude();
    if (!timed && group.some((row) => asked.has(keyOf(row)))) task.undoes = number;
    if (task.changes.length + task.skipped.size > 0) tasks.push(task);
  }
  return tasks;
}

async function add(
  { cast, states }: Reversing,
  task: Task,
  reach: Reach,
  row: ChangeRow,
  made: Change,
): Promise<string | undefined> {
  const { spec } = task.definition;
  const otherKind = cast.vocabulary.kind(spec.with);
  const objection =
    reach.objection(made.target, task.kind) ??
    (otherKind && reach.objectionToOther(made.other, otherKind));
  if (objection) return objection;
  if (spec.write && (await states.read(task, made)) !== row.after) return CHANGED_SINCE;
  const reverses = { cast_number: row.cast_number, position: row.position };
  const change: Change = {
    ...made,
    before: row.after,
    after: row.before,
    status: 'pending',
    endsAt: null,
    reverses,
  };
  if (spec.write) states.assume(change);
  task.changes.push(change);
  return undefined;
}

/**
 * The changes that can be taken back now. Each facet is unwound from its newest change, for as
 * long as the changes are among those asked for, or are timed ones that a later change kept from
 * ending. So an older timer never ends a newer change, and is not forgotten either.
 */
async function reachableRows({ cast, timed }: Reversing, rows: readonly ChangeRow[]) {
  const asked = new Set(rows.map(keyOf));
  const facets = [...new Set(rows.map((row) => row.facet))];
  const reachable = new Map<string, ChangeRow>();
  const lastTaken = new Map<string, ChangeRow | 'stopped'>();
  for (const row of await cast.services.store.journal.standing(cast.serverId, facets)) {
    const above = lastTaken.get(row.facet);
    if (above === 'stopped') continue;
    const wasRenewed = timed && above?.before === above?.after;
    const isOverdue = above && row.ends_at !== null && (row.ends_at <= cast.now || wasRenewed);
    const isTaken = asked.has(keyOf(row)) || isOverdue;
    if (isTaken) reachable.set(keyOf(row), row);
    lastTaken.set(row.facet, isTaken ? row : 'stopped');
  }
  return reachable;
}

/** Marks the casts of which nothing is left to undo, so that the next `!undo` passes them by. */
export async function markUndone({ services, serverId }: Cast, tasks: readonly Task[]) {
  const isSettled = ({ changes, skipped }: Task) =>
    changes.every(({ status }) => status === 'done' || status === 'skipped') &&
    [...skipped.keys()].every((reason) => [CHANGED_SINCE, GONE, ABSENT].includes(reason));
  for (const number of new Set(tasks.flatMap((task) => task.undoes ?? []))) {
    const isUndone = tasks.filter((task) => task.undoes === number).every(isSettled);
    if (isUndone) await services.store.journal.mark(serverId, number, 'undone');
  }
}

function isDone(row: ChangeRow): boolean {
  return row.status === 'done';
}

export function keyOf(row: Pick<ChangeRow, 'cast_number' | 'position'>): string {
  return `${row.cast_number}.${row.position}`;
}
