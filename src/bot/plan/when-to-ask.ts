import type { Use } from '../../spell/read/spell.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { code } from '../../spell/syntax/text.js';
import { hasChanges, type Task } from '../model/task.js';
import { countTargets, FEW } from './caps.js';

export function isPreview(tasks: readonly Task[]): boolean {
  return tasks.some((task) => task.options.preview);
}

export function alwaysAsks({ mode, definition }: Pick<Task, 'mode' | 'definition'>): boolean {
  return mode !== 'reversal' && definition.spec.confirm === 'always';
}

export function neverUnattended(word: string): string {
  return `This ${code(word)} always asks first, so it cannot run unattended.`;
}

/** An owner's tome may have a refinement of that name, which means something else. */
export function askIn(refinements: readonly Use[]): Use | undefined {
  return refinements.find(
    ({ definition }) => definition.word === 'ask' && definition.tome === 'casting',
  );
}

export const NOBODY_TO_ASK = 'Nobody would be there to answer `ask:`, so it cannot run unattended.';

/** Safety rule 4. One question covers the whole spell, and so does one `yes`. */
export async function mustAsk(
  tasks: readonly Task[],
  unattended: boolean,
  canWhisper: boolean,
): Promise<boolean> {
  const always = tasks.find((task) => task.size > 0 && alwaysAsks(task));
  if (always && unattended) throw new Refusal(neverUnattended(always.definition.word));
  const isForeign = tasks.some((task) => task.size > 0 && task.isForeign);
  if (isForeign && unattended) throw new Refusal(neverUnattended('undo'));
  if (always || isForeign) return true;
  if (unattended && tasks.some((task) => askIn(task.refinements))) throw new Refusal(NOBODY_TO_ASK);
  if (tasks.some((task) => task.options.yes)) return false;

  const leaks = tasks.some((task) => task.leaks);
  if (leaks && unattended) {
    throw new Refusal("This would post a private channel's messages. Add `yes` if you mean that.");
  }
  const exposes = !canWhisper && tasks.some((task) => task.confidential);
  if (exposes && unattended) {
    throw new Refusal(
      'This would show staff records to everyone. Name a channel with `to:`, or add `yes`.',
    );
  }
  if (unattended) return false;
  return (
    leaks ||
    exposes ||
    tasks.some((task) => task.question && hasChanges(task)) ||
    tasks.some(removesUnnamed) ||
    isLarge(tasks)
  );
}

function removesUnnamed({ definition, mode, named, size }: Task): boolean {
  return definition.spec.confirm === 'unnamed' && mode !== 'reversal' && !named && size > 0;
}

/** Many small clauses, or an undo of many small casts, weigh as much as one large one. */
async function isLarge(tasks: readonly Task[]): Promise<boolean> {
  if (tasks.some((task) => task.size > thresholdOf(task))) return true;
  for (const threshold of new Set(tasks.map(thresholdOf))) {
    const alike = tasks.filter((task) => thresholdOf(task) === threshold);
    if (alike.length > 1 && (await countTargets(alike)) > threshold) return true;
  }
  return false;
}

function thresholdOf({ definition: { spec } }: Task): number {
  return typeof spec.confirm === 'number' ? spec.confirm : FEW;
}
