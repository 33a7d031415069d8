import { Refusal } from '../../../spell/syntax/errors.js';
import { code, counted, escapeText, shorten } from '../../../spell/syntax/text.js';
import type { Objection } from '../../../spell/words/action-spec.js';
import type { Definition } from '../../../spell/words/definition.js';
import type { CastRow, ChangeRow } from '../../../store/schema.js';
import { inSlices } from '../../../time/pacing.js';
import type { Change } from '../../model/journal/change.js';
import { toJson } from '../../model/journal/change.js';
import { isBitwise, takenBack } from '../../model/journal/outside.js';
import { type StoredVerb, verbsOf } from '../../model/journal/stored-verb.js';
import type { Task } from '../../model/task.js';
import type { Rights } from '../../permit/rights.js';
import { Forbidden, namesOf } from '../../permit/rights.js';
import { objectionToEffect, oppositesOf, wordsThatMake } from '../../permit/same-effect.js';
import { ABSENT, TargetCheck } from '../../permit/target-check.js';
import { obstacleTo } from '../planning.js';
import { foldIntoDeletions } from './folding.js';
import { restoreChanges, restoreTask } from './restore.js';
import {
  byAction,
  hasRemains,
  isOutside,
  keyOf,
  type Step,
  stepsFor,
  type Unwinding,
} from './steps.js';

export const CHANGED_SINCE = 'changed since';
export const GONE = 'gone';
export const CHANGES = { name: 'changes', singular: 'change' };

export interface Reversing extends Unwinding {
  readonly reason?: string | undefined;
  rightsFor(task: Task): Rights;
  /** Is told of each change that was asked for and is left as it is. */
  left?(row: ChangeRow, why: Left): void;
}

/** `superseded`: a person has changed the state. `waiting`: its target is away or closed just now. */
export type Left = 'superseded' | 'waiting';

/** Plans to take back some changes, leaving alone what someone has changed since. */
export async function planReversal(
  reversing: Reversing,
  rows: readonly ChangeRow[],
): Promise<Task[]> {
  const tasks: Task[] = [];
  const groups = await byAction(
    foldIntoDeletions(await stepsFor(reversing, rows), reversing.host.note),
  );
  const refusals: Refusal[] = [];
  for (const steps of groups) {
    try {
      const task = await planAction(reversing, steps);
      if (!task.isEmpty) tasks.push(task);
    } catch (error) {
      // One change that is out of reach must not keep a moderator from mending the rest.
      if (!reversing.fromRecord || !(error instanceof Refusal)) throw error;
      if (refusals.push(error) === groups.length) throw refusals[0];
      const names = [...new Set(steps.map(({ row }) => labelOf(row)))].join(', ');
      const what = `${counted(steps.length, CHANGES)} (${escapeText(shorten(names, 200))})`;
      reversing.host.note(`I leave ${what}. ${error.message}`);
    }
  }
  return tasks;
}

/** What Discord's audit log is told of a reversal. */
export function purposeOf(key: Pick<ChangeRow, 'cast_number'>, timed: boolean): string {
  const what = isOutside(key) ? 'a change in the audit log' : `cast ${key.cast_number}`;
  return `${timed ? 'end' : 'undo'} of ${what}`;
}

async function planAction(reversing: Reversing, steps: readonly Step[]): Promise<Task> {
  const { host, journal, timed, reason, fromRecord } = reversing;
  const rows = steps.map(({ row }) => row);
  const first = rows[0] as ChangeRow;
  const stored = (await journal.cast(host.serverId, first.cast_number)) as CastRow;
  const purpose = `${purposeOf(first, timed)}${reason ? `, ${reason}` : ''}`;
  const verb = verbsOf(stored)[first.verb] as StoredVerb;
  const task = await restoreTask(
    host,
    hasRemains(first) ? { ...verb, outside: true } : verb,
    'reversal',
    purpose,
  );
  const restore = await restoreChanges(host, task, rows);
  const findable = rows.find((row) => restore(row));
  const givenDiscord = host.server.isDiscord(task.kind, findable && restore(findable)?.target);
  const rights = reversing.rightsFor(task);
  const check = new TargetCheck(rights, task, givenDiscord);
  const opposites = timed ? [] : oppositesOf(host.vocabulary, task.definition);
  // A lent word takes back its holder's own casts. For those of others it takes its opposite.
  const casterId = host.server.caster.id;
  const isAnothers = (row: ChangeRow) => isOutside(row) || row.actor_id !== casterId;
  const isOwn =
    stored.caster_id === casterId &&
    !isOutside(first) &&
    !steps.some(({ later }) => later?.some(isAnothers));
  task.isForeign = Boolean(fromRecord) && (!isOwn || hasRemains(first));
  const objection = !isOwn && !task.kind.channel && objectionToEffect(rights, opposites);
  if (objection) throw new Forbidden(objection);
  const undoing = { ...reversing, task, check, opposites, rights: isOwn ? undefined : rights };

  const told = new Set<string>();
  await inSlices(steps, async (some) => {
    for (const step of some) {
      const { row, asked, overtaken } = step;
      // Later points do not replace earlier ones.
      const why =
        overtaken && !task.definition.spec.addsUp
          ? CHANGED_SINCE
          : await reverse(undoing, step, restore(row));
      if (!why || !asked) continue;
      // Among changes of many kinds, the reason alone would not tell which one stays.
      const reason = fromRecord ? `${row.field ?? row.did}: ${why}` : why;
      const isTold = fromRecord && told.has(`${reason} ${row.target_id}`);
      told.add(`${reason} ${row.target_id}`);
      if (!isTold) task.skip(reason, { label: labelOf(row), targetId: row.target_id });
    }
  });
  check.conclude();
  if (!timed && !fromRecord && steps.some(({ asked }) => asked)) task.undoes = stored.number;
  return task;
}

function labelOf({ field, label, detail }: ChangeRow): string {
  return field === 'overwrite' ? `${detail} in ${label}` : label;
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
  { row, later }: Step,
  made: Change | undefined,
): Promise<string | undefined> {
  if (!made) return GONE;
  const { host, states, task, check, timed, left } = undoing;
  const { spec } = task.definition;
  const change: Change = {
    ...made,
    label: labelOf(row),
    before: row.after,
    after: row.before,
    status: 'pending',
    endsAt: null,
    reverses: keyOf(row),
    alsoReverses: later?.map(keyOf),
  };
  if (timed && spec.alwaysEnds) Object.assign(task.call(made.other), { isOwed: true });
  const objection = check.objectionToChange(made);
  if (objection && objection !== ABSENT) return objection;
  if (isBitwise(row.field)) {
    change.before = await states.read(task, made);
    const [current, before, after] = [change.before, row.before, row.after].map((it) =>
      JSON.parse(it),
    );
    change.after = toJson(takenBack(row.field, current, before, after));
    if (change.after === change.before) return CHANGED_SINCE;
  }
  // A warning ends in the store, which needs no member.
  const away = (spec.write || !timed) && objection;
  const obstacle = away || (await task.about(change, () => obstacleTo(host, task, change)));
  if (obstacle) {
    left?.(row, 'waiting');
    return timed ? `${obstacle}; it ends when that passes` : obstacle;
  }
  if (spec.write && (await states.read(task, made)) !== change.before) {
    left?.(row, 'superseded');
    return CHANGED_SINCE;
  }
  const asTyped = objectionToPowers(undoing, change) ?? (await objectionAsTyped(undoing, change));
  if (asTyped) return asTyped;
  if (spec.write) states.assume(change);
  task.changes.push(change);
  return undefined;
}

/** A role that somebody else took is not given back by one who lacks its permissions. */
function objectionToPowers({ host, task }: Undoing, { other, after }: Change): string | undefined {
  if (!task.isForeign || after !== 'true') return undefined;
  const lacking = host.server.caster.lacks(host.server.powersOf(other));
  return lacking.length > 0 ? `that would give ${namesOf(lacking)}, which you lack` : undefined;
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
