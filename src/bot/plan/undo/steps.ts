import type { ChangeKey } from '../../../store/journal.js';
import type { ChangeRow } from '../../../store/schema.js';
import { inSlices, sortBy } from '../../../time/pacing.js';
import { changeKeyOf } from '../../model/journal/change.js';
import type { Planning } from '../planning.js';
import { merge } from './merging.js';

/** One change that a reversal has to deal with. */
export interface Step {
  readonly row: ChangeRow;
  /** If not, it is an overdue change that comes to light under one that was asked for. */
  readonly asked: boolean;
  /** A later change to the same state stands. */
  readonly overtaken: boolean;
  /** The later changes to the same state that are taken back with it. */
  readonly later?: readonly ChangeRow[];
}

export interface Unwinding extends Planning {
  /** A `for:` has run out, as against someone asking for an undo. */
  readonly timed: boolean;
  /** The changes were picked from the record, so those made outside the bot count too. */
  readonly fromRecord?: boolean;
}

export function isOutside({ cast_number }: Pick<ChangeRow, 'cast_number'>): boolean {
  return cast_number < 0;
}

export function keyOf({ cast_number, position }: ChangeKey): ChangeKey {
  return { cast_number, position };
}

/** A deleted role or channel, of which enough was kept to make it again. */
export function hasRemains({ did, kind, undoable }: ChangeRow): boolean {
  return did === 'delete' && undoable === 1 && (kind === 'roles' || kind === 'channels');
}

/**
 * Each piece of state is unwound from its newest change, for as long as the changes are among those
 * asked for, or are timed ones that a later change kept from ending. So an older timer never ends a
 * newer change, and is not forgotten either.
 */
export async function stepsFor(
  { host, journal, timed, fromRecord = false }: Unwinding,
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
  const inForce = await journal.inForce(host.serverId, [...stateKeys], { byAnyone: fromRecord });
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
  if (fromRecord) await mergeAmong(steps, inForce);
  return [...steps.values()];
}

async function mergeAmong(steps: Map<string, Step>, inForce: readonly ChangeRow[]): Promise<void> {
  const asked = new Set([...steps].flatMap(([key, step]) => (step.asked ? key : [])));
  const byState = new Map<string, ChangeRow[]>();
  await inSlices(inForce, (some) => {
    for (const row of some) {
      if (!byState.has(row.facet)) byState.set(row.facet, []);
      byState.get(row.facet)?.push(row);
    }
  });
  await inSlices([...byState.values()], (states) => {
    for (const { row, later } of states.flatMap((rows) => merge(rows, asked) ?? [])) {
      for (const each of later) steps.delete(changeKeyOf(each));
      const isIdle = row.before === row.after;
      steps.set(changeKeyOf(row), { row, later, asked: true, overtaken: isIdle });
      // What was done and then taken back by the same hand needs no mention.
      if (isIdle && later.length > 0) steps.delete(changeKeyOf(row));
    }
  });
}

/**
 * The steps of each action, the last action first, with its targets in their first order. Two
 * casts that ran at once may each be on top for some targets, and an action is then split, so
 * that every piece of state is still unwound from its newest change.
 */
export async function byAction(steps: readonly Step[]): Promise<Step[][]> {
  const groups: Step[][] = [];
  const groupOfAction = new Map<string, number>();
  const groupOfState = new Map<string, number>();
  const newestFirst = await sortBy(steps, ({ row }) => -row.turn);
  await inSlices(await sortBy(newestFirst, ({ row }) => phaseOf(row)), (some) => {
    for (const step of some) {
      const action = actionOf(step.row);
      let at = groupOfAction.get(action) ?? -1;
      if (at < (groupOfState.get(step.row.facet) ?? 0)) at = groups.push([]) - 1;
      groups[at]?.push(step);
      groupOfAction.set(action, at);
      groupOfState.set(step.row.facet, at);
    }
  });
  const ordered: Step[][] = [];
  for (const group of groups) {
    ordered.push(await sortBy(group, ({ row }) => (isPooled(row) ? 0 : row.position)));
  }
  return ordered;
}

/** Fifty bans by hand are fifty entries, and are taken back as one action. */
function isPooled(row: ChangeRow): boolean {
  return isOutside(row) || hasRemains(row);
}

function actionOf(row: ChangeRow): string {
  return isPooled(row) ? `${row.did} ${row.kind} ${row.field}` : `${row.cast_number} ${row.verb}`;
}

/**
 * Roles come back before categories, and those before channels. A thread takes edits only while it
 * is not archived. What was added goes last.
 */
function phaseOf(row: ChangeRow): number {
  if (row.field === 'archived' && isOutside(row)) return row.before === 'false' ? 2 : 4;
  if (!hasRemains(row)) return isOutside(row) && row.did === 'create' ? 4 : 3;
  if (row.kind === 'roles') return 0;
  return JSON.parse(row.before).children ? 1 : 2;
}
