import { Refusal } from '../../spell/syntax/errors.js';
import { counted } from '../../spell/syntax/text.js';
import type { Kind } from '../../spell/words/kind.js';
import { inSlices } from '../../time/pacing.js';
import type { WordHost } from '../model/cast-facts.js';
import { findItems } from '../model/cast-facts.js';
import type { Change } from '../model/journal/change.js';
import type { Task } from '../model/task.js';
import type { Rights } from '../permit/rights.js';
import { plan } from './plan.js';
import type { Planning } from './planning.js';
import type { Selected } from './select.js';

/** Plans afresh, as rights and ranks may have changed, but for nothing that was not previewed. */
export async function replan(
  planning: Planning,
  rights: Rights,
  selected: readonly Selected[],
  previewed: readonly Task[],
): Promise<Task[]> {
  const current: Selected[] = [];
  for (const each of selected) {
    const { action, objects } = each.clause;
    const whole = previewed.find(
      (task) => task.action === action && task.mode === 'whole' && !task.replan,
    );
    const things: unknown[] = [];
    for (const [at, thing] of (whole?.things ?? each.things).entries()) {
      things.push(await refreshed(planning.host, objects[at]?.kind, thing));
    }
    current.push({ ...each, things });
  }
  const tasks = await plan(planning, rights, current);
  const wasAsked = ({ definition, question }: Task) =>
    !definition.spec.asks || previewed.some((it) => it.question === question);
  if (!tasks.every(wasAsked))
    throw new Refusal(
      'What you confirmed has changed while I waited, so nothing was changed. Cast it again.',
    );
  await keepPreviewed(tasks, previewed);
  return tasks;
}

/** Messages are kept as they were read: finding them again would cost as many requests. */
async function refreshed(host: WordHost, kind: Kind | undefined, thing: unknown): Promise<unknown> {
  if (!kind?.find || kind.written || !Array.isArray(thing)) return thing;
  const found = await findItems(host, kind, thing.map(kind.id));
  const gone = thing.length - found.length;
  if (gone > 0) host.note(`${counted(gone, kind)} went away while I waited.`);
  return found;
}

async function keepPreviewed(tasks: readonly Task[], previewed: readonly Task[]): Promise<void> {
  const keyOf = ({ definition }: Task, { stateKey }: Change) => `${definition.word} ${stateKey}`;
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
