import { code } from '../../../spell/syntax/text.js';
import type { Objection } from '../../../spell/words/action-spec.js';
import type { Definition } from '../../../spell/words/definition.js';
import type { CastRow, ChangeRow } from '../../../store/schema.js';
import { inSlices, sortBy } from '../../../time/pacing.js';
import type { Change } from '../../model/change.js';
import { changeKeyOf } from '../../model/change.js';
import { type StoredVerb, verbsOf } from '../../model/stored-verb.js';
import type { Task } from '../../model/task.js';
import type { Rights } from '../../permit/rights.js';
import { Forbidden } from '../../permit/rights.js';
import { objectionToEffect, oppositesOf, wordsThatMake } from '../../permit/same-effect.js';
import { ABSENT, TargetCheck } from '../../permit/target-check.js';
import type { Planning } from '../planning.js';
import { obstacleTo } from '../planning.js';
import { restoreChanges, restoreTask } from './restore.js';

export const CHANGED_SINCE = 'changed since';
export const GONE = 'gone';

export interface Reversing extends Planning {
  /** A `for:` has run out, as against someone asking for an undo. */
  readonly timed: boolean;
  readonly reason?: string | undefined;
  rightsFor(task: Task): Rights;
  /** Is told of each change that was asked for and is left as it is. */
  left?(row: ChangeRow, why: Left): void;
}

/** `superseded`: a person has changed the state. `waiting`: its target is away or closed just now. */
export type Left = 'superseded' | 'waiting';

interface Step {
  readonly row: ChangeRow;
  /** If not, it is an overdue change that comes to light under one that was asked for. */
  readonly asked: boolean;
  /** A later change to the same state stands. */
  readonly overtaken: boolean;
}

/** Plans to take back some changes, leaving alone what someone has changed since. */
export async function planReversal(
  reversing: Reversing,
  rows: readonly ChangeRow[],
): Promise<Task[]> {
  const tasks: Task[] = [];
  for (const steps of await byAction(await stepsFor(reversing, rows))) {
    const task = await planAction(reversing, steps);
    if (!task.isEmpty) tasks.push(task);
  }
  return tasks;
}

/**
 * Each piece of state is unwound from its newest change, for as long as the changes are among those asked
 * for, or are timed ones that a later change kept from ending. So an older timer never ends a
 * newer change, and is not forgotten either.
 */
async function stepsFor(
  { host, journal, timed }: Reversing,
  rows: readonly ChangeRow[],
): Promise<Step[]> {
  const steps = new Map<string, Step>();
  const stateKeys = new Set<string>();
  await inSlices(rows, (some) => {
    for (const row of some) {
      steps.set(changeKeyOf(row), { row, asked: true, overtaken: true });
      stateKeys.add(row.facet);
    }
  });

  const isOverdue = ({ ends_at }: ChangeRow, above: ChangeRow) =>
    ends_at !== null && (ends_at <= host.now || (timed && above.before === above.after));
  const lastTaken = new Map<string, ChangeRow | 'stopped'>();
  const inForce = await journal.inForce(host.serverId, [...stateKeys]);
  await inSlices(inForce, (some) => {
    for (const row of some) {
      const above = lastTaken.get(row.facet);
      if (above === 'stopped') continue;
      const asked = steps.has(changeKeyOf(row));
      const isTaken = asked || (above !== undefined && isOverdue(row, above));
      if (isTaken) steps.set(changeKeyOf(row), { row, asked, overtaken: false });
      lastTaken.set(row.facet, isTaken ? row : 'stopped');
    }
  });
  return [...steps.values()];
}

/**
 * The steps of each action, the last action first, with its targets in their first order. Two
 * casts that ran at once may each be on top for some targets, and an action is then split, so
 * that every piece of state is still unwound from its newest change.
 */
async function byAction(steps: readonly Step[]): Promise<Step[][]> {
  const groups: Step[][] = [];
  const groupOfAction = new Map<string, number>();
  const groupOfState = new Map<string, number>();
  await inSlices(await sortBy(steps, ({ row }) => -row.turn), (some) => {
    for (const step of some) {
      const { cast_number, verb, facet } = step.row;
      const action = `${cast_number} ${verb}`;
      let at = groupOfAction.get(action) ?? -1;
      if (at < (groupOfState.get(facet) ?? 0)) at = groups.push([]) - 1;
      groups[at]?.push(step);
      groupOfAction.set(action, at);
      groupOfState.set(facet, at);
    }
  });
  const ordered: Step[][] = [];
  for (const group of groups) ordered.push(await sortBy(group, ({ row }) => row.position));
  return ordered;
}

async function planAction(reversing: Reversing, steps: readonly Step[]): Promise<Task> {
  const { host, journal, timed, reason } = reversing;
  const rows = steps.map(({ row }) => row);
  const { cast_number: number, verb } = rows[0] as ChangeRow;
  const stored = (await journal.cast(host.serverId, number)) as CastRow;
  const purpose = `${timed ? 'end' : 'undo'} of cast ${number}${reason ? `, ${reason}` : ''}`;
  const task = await restoreTask(host, verbsOf(stored)[verb] as StoredVerb, 'reversal', purpose);
  const restore = await restoreChanges(host, task, rows);
  const findable = rows.find((row) => restore(row));
  const givenDiscord = host.server.isDiscord(task.kind, findable && restore(findable)?.target);
  const rights = reversing.rightsFor(task);
  const check = new TargetCheck(rights, task, givenDiscord);
  const opposites = timed ? [] : oppositesOf(host.vocabulary, task.definition);
  // A lent word takes back its holder's own casts. For those of others it takes its opposite.
  const isOwn = stored.caster_id === host.server.caster.id;
  const objection = !isOwn && !task.kind.channel && objectionToEffect(rights, opposites);
  if (objection) throw new Forbidden(objection);
  const undoing = { ...reversing, task, check, opposites, rights: isOwn ? undefined : rights };

  await inSlices(steps, async (some) => {
    for (const { row, asked, overtaken } of some) {
      // Later points do not replace earlier ones.
      const why =
        overtaken && !task.definition.spec.addsUp
          ? CHANGED_SINCE
          : await reverse(undoing, row, restore(row));
      if (why && asked) task.skip(why, { label: row.label, targetId: row.target_id });
    }
  });
  check.conclude();
  if (!timed && steps.some(({ asked }) => asked)) task.undoes = number;
  return task;
}

interface Undoing extends Reversing {
  readonly task: Task;
  readonly check: TargetCheck;
  /** The words that would make the same change if they were typed. Their checks hold too. */
  readonly opposites: readonly Definition[];
  /** Given where the rights to those words are needed as well. */
  readonly rights: Rights | undefined;
}

/** Adds the change that takes back `made`, or says why not. */
async function reverse(
  undoing: Undoing,
  row: ChangeRow,
  made: Change | undefined,
): Promise<string | undefined> {
  if (!made) return GONE;
  const { host, states, task, check, timed, left } = undoing;
  const { spec } = task.definition;
  const change: Change = {
    ...made,
    before: row.after,
    after: row.before,
    status: 'pending',
    endsAt: null,
    reverses: { cast_number: row.cast_number, position: row.position },
  };
  if (timed && spec.alwaysEnds) Object.assign(task.call(made.other), { isOwed: true });
  const objection = check.objectionToChange(made);
  if (objection && objection !== ABSENT) return objection;
  // A warning ends in the store, which needs no member.
  const away = (spec.write || !timed) && objection;
  const obstacle = away || (await obstacleTo(host, task, change));
  if (obstacle) {
    left?.(row, 'waiting');
    return timed ? `${obstacle}; it ends when that passes` : obstacle;
  }
  if (spec.write && (await states.read(task, made)) !== row.after) {
    left?.(row, 'superseded');
    return CHANGED_SINCE;
  }
  const asTyped = await objectionAsTyped(undoing, change);
  if (asTyped) return asTyped;
  if (spec.write) states.assume(change);
  task.changes.push(change);
  return undefined;
}

async function objectionAsTyped(
  { task, opposites, rights }: Undoing,
  change: Change,
): Promise<Objection> {
  const channelId = task.kind.channel?.(change.target);
  const objection = rights && channelId && objectionToEffect(rights, opposites, channelId);
  if (objection || !task.definition.spec.write) return objection;
  for (const { word, spec } of await wordsThatMake(opposites, task, change)) {
    if (spec.confirm === 'unnamed') task.question = `Taking this back is a ${code(word)}.`;
    const skipped = await spec.skip?.(change.target, task.call(change.other));
    if (skipped) return skipped;
  }
  return undefined;
}
