import { counted } from '../../spell/syntax/text.js';
import type { Kind } from '../../spell/words/kind.js';
import { inSlices } from '../../time/pacing.js';
import { ownerOf } from '../model/stored-verb.js';
import type { Change, Task } from '../model/task.js';
import type { Rights } from '../permit/rights.js';
import type { Cast } from '../run/cast.js';
import { plan } from './plan.js';
import type { Selected } from './select.js';

/** Plans afresh, as rights and ranks may have changed, but for nothing that was not previewed. */
export async function replan(
  cast: Cast,
  rights: Rights,
  selected: readonly Selected[],
  previewed: readonly Task[],
): Promise<Task[]> {
  const current: Selected[] = [];
  for (const each of selected) {
    const { action, objects } = each.clause;
    const whole = previewed.find((task) => task.action === action && task.mode === 'whole');
    const things: unknown[] = [];
    for (const [at, thing] of (whole?.things ?? each.things).entries()) {
      things.push(await refreshed(cast, objects[at]?.kind, thing));
    }
    current.push({ ...each, things });
  }
  const tasks = await plan(cast, rights, current);
  await keepPreviewed(tasks, previewed);
  return tasks;
}

/** Messages are kept as they were read: finding them again would cost as many requests. */
async function refreshed(cast: Cast, kind: Kind | undefined, thing: unknown): Promise<unknown> {
  if (!kind?.find || kind.written || !Array.isArray(thing)) return thing;
  const found = await kind.find(thing.map(kind.id), cast.contextOf(ownerOf(cast, kind.name)));
  const gone = thing.length - found.length;
  if (gone > 0) cast.note(`${counted(gone, kind)} went away while I waited.`);
  return found;
}

async function keepPreviewed(tasks: readonly Task[], previewed: readonly Task[]): Promise<void> {
  const keyOf = ({ definition }: Task, { facet }: Change) => `${definition.word} ${facet}`;
  const shown = new Set<string>();
  for (const task of previewed) {
    await inSlices(task.changes, (changes) => {
      for (const change of changes) shown.add(keyOf(task, change));
    });
  }
  for (const task of tasks) {
    const kept: Change[] = [];
    await inSlices(task.changes, (changes) => {
      for (const change of changes) {
        if (shown.has(keyOf(task, change))) kept.push(change);
        else task.skip('not in the preview', change);
      }
    });
    task.changes = kept;
  }
}
