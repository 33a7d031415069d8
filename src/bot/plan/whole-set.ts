import { itemsOf, type Kind, THINGS } from '../../spell/words/kind.js';
import type { Vocabulary } from '../../spell/words/vocabulary.js';
import { inSlices } from '../../time/pacing.js';
import type { CastFacts } from '../model/cast-facts.js';
import type { Change } from '../model/journal/change.js';
import { UNPLANNED } from '../model/journal/change.js';
import type { Task } from '../model/task.js';
import type { TargetCheck } from '../permit/target-check.js';

/** Plans an action that gets all its items at once, less those that are out of reach. */
export async function planWhole(
  { vocabulary, unattended }: CastFacts,
  task: Task,
  check: TargetCheck,
  things: readonly unknown[],
  kinds: readonly (Kind | undefined)[],
): Promise<void> {
  const kept: unknown[] = [];
  for (const [at, thing] of things.entries()) {
    const kind = kinds[at];
    const isFree = task.mode === 'answer' && kind && !kind.channel && !kind.confidential;
    kept.push(isFree ? thing : await withinReach(vocabulary, task, check, thing, kind));
  }
  const counts = kept.map((thing) => itemsOf(thing).length);
  task.things = kept;
  task.itemCount = Math.max(0, ...counts);
  if (task.mode === 'answer') return;
  // A plain action may have something to say about an empty set.
  const mayBeEmpty = task.definition.plain && task.skipped.size === 0 && !unattended;
  if (mayBeEmpty || !counts.includes(0)) task.changes.push(wholeChange(task));
}

async function withinReach(
  vocabulary: Vocabulary,
  task: Task,
  check: TargetCheck,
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
      const objection = check.objection(item, kind);
      if (objection) task.skip(objection, { label: kind.label(item) });
      else kept.push(item);
      if (!objection && reveals) task.reveal(item, kind);
    }
  });
  return kept.length === items.length ? thing : kept;
}

function wholeChange({ definition: { word } }: Task): Change {
  const nobody = { target: undefined, other: undefined, targetId: '', otherId: null };
  return { ...UNPLANNED, ...nobody, label: word, stateKey: '', endsAt: null };
}
