import { code } from '../../../spell/syntax/text.js';
import type { ChangeRow } from '../../../store/schema.js';
import { type Overwrite, type Remains, takenBack } from '../../model/journal/outside.js';
import { hasRemains, keyOf, type Step } from './steps.js';

interface Deletion {
  readonly row: ChangeRow;
  readonly remains: Remains;
}

/**
 * A change to something that was deleted afterwards has no target to be taken back on. So it is
 * taken back on the remains, and the thing is made again as it was before both.
 */
export function foldIntoDeletions(
  steps: readonly Step[],
  note: (text: string) => void,
): readonly Step[] {
  const deletions = new Map<string, Deletion>();
  for (const { row } of steps) {
    if (hasRemains(row)) deletions.set(row.target_id, { row, remains: JSON.parse(row.before) });
  }
  if (deletions.size === 0) return steps;
  const isFleeting = (id: string) => deletions.has(id) && made.has(id);
  const made = new Set(steps.flatMap(({ row }) => (row.did === 'create' ? row.target_id : [])));
  const left: Step[] = [];
  for (const step of steps.toSorted((a, b) => b.row.turn - a.row.turn)) {
    const { row } = step;
    const ids = [...row.target_id.split('/'), row.other_id ?? ''];
    // Of an overwrite's channel and role, the one that went first took it along.
    const [first] = ids
      .flatMap((id) => deletions.get(id) ?? [])
      .sort((a, b) => a.row.turn - b.row.turn);
    // What was both made and deleted stays away.
    if (first && isFleeting(first.row.target_id)) continue;
    if (!first || first.row === row || step.overtaken) left.push(step);
    else if (!fold(step, first.remains)) {
      note(
        `${code(row.did)} cannot be undone on what is deleted: cast this again once that is back.`,
      );
    }
  }
  return left.map((step) => {
    const deletion = deletions.get(step.row.target_id);
    if (deletion?.row !== step.row) return step;
    return { ...step, row: { ...step.row, before: JSON.stringify(deletion.remains) } };
  });
}

/** Says whether the remains hold the state that the change is about. */
function fold({ row, later = [] }: Step, remains: Remains): boolean {
  const { field, target_id } = row;
  const { settings, overwrites, holders } = remains;
  const [before, after] = [JSON.parse(row.before), JSON.parse(row.after)];
  if (field === 'role' && holders) {
    remains.holders = holders.filter((id) => id !== target_id).concat(before ? target_id : []);
  } else if (field === 'overwrite' && overwrites) {
    const earlier = takenBack(field, overwrites[target_id] ?? null, before, after);
    if (earlier) overwrites[target_id] = earlier as Overwrite;
    else delete overwrites[target_id];
  } else if (field && field in settings) {
    settings[field] = takenBack(field, settings[field] ?? null, before, after);
  } else {
    return false;
  }
  remains.folded = [...(remains.folded ?? []), ...[row, ...later].map(keyOf)];
  return true;
}
