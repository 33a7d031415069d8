import { itemsOf, type Kind, THINGS } from '../../spell/words/kind.js';
import { inSlices } from '../../time/pacing.js';
import { type Change, type Task, UNPLANNED } from '../model/task.js';
import type { Reach } from '../permit/target-check.js';
import type { Cast } from '../run/cast.js';

/** Plans an action that gets all its items at once, less those that are out of reach. */
export async function planWhole(
  cast: Cast,
  task: Task,
  reach: Reach,
  things: readonly unknown[],
  kinds: readonly (Kind | undefined)[],
): Promise<void> {
  const kept: unknown[] = [];
  for (const [at, thing] of things.entries()) {
    const kind = kinds[at];
    const isFree = task.mode === 'answer' && kind && !kind.channel;
    kept.push(isFree ? thing : await withinReach(cast, task, reach, thing, kind));
  }
  const counts = kept.map((thing) => itemsOf(thing).length);
  task.things = kept;
  task.itemCount = Math.max(0, ...counts);
  if (task.mode === 'answer') return;
  // A plain action may have something to say about an empty set.
  const mayBeEmpty = task.definition.plain && task.skipped.size === 0 && !cast.unattended;
  if (mayBeEmpty || !counts.includes(0)) task.changes.push(wholeChange(task));
}

async function withinReach(
  { vocabulary }: Cast,
  task: Task,
  reach: Reach,
  thing: unknown,
  declared: Kind | undefined,
): Promise<unknown> {
  // Whatever such an action returns is the answer, so it may show what it is given.
  const reveals = task.definition.spec.reveals ?? true;
  const items = itemsOf(thing);
  const kept: unknown[] = [];
  await inSlices(items, (slice) => {
    for (const item of slice) {
      const kind = declared ?? vocabulary.kindOf(item) ?? THINGS;
      const objection = reach.objection(item, kind);
      if (objection) task.skip(objection, { label: kind.label(item) });
      else kept.push(item);
      if (!objection && reveals) task.reveal(item, kind);
    }
  });
  return kept.length === items.length ? thing : kept;
}

function wholeChange({ definition: { word } }: Task): Change {
  const nobody = { target: undefined, other: undefined, targetId: '', otherId: null };
  return { ...UNPLANNED, ...nobody, label: word, facet: '', endsAt: null };
}
