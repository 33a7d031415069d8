import { Refusal, SpellError } from '../../spell/syntax/errors.js';
import type { Ritual } from '../../spell/syntax/ritual.js';
import type { CastFacts } from '../model/cast-facts.js';
import type { Change } from '../model/journal/change.js';
import type { Task } from '../model/task.js';
import { rightsBehind } from './permit.js';
import type { Rights } from './rights.js';
import { neededFor, withNeeds } from './rights.js';

/**
 * Asks again, while a task is under way, what was asked when it was planned. It skips the changes
 * that are out of reach by now, and says why if the caster could not start the task at all.
 */
export async function recheck(
  facts: CastFacts,
  rituals: readonly Ritual[],
  task: Task,
  changes: readonly Change[],
): Promise<string | undefined> {
  const { kind } = task;
  const definition = withNeeds(task.definition, task.call());
  let rights: Rights;
  try {
    await facts.server.refresh();
    rights = await rightsBehind(facts, rituals);
  } catch (error) {
    if (error instanceof Refusal || error instanceof SpellError) return error.message;
    throw error;
  }
  if (task.mode === 'whole') return undefined;
  // The spell itself may have taken that one, as in `lock then say:…`.
  const needed = neededFor(definition, facts.server.isDiscord(kind, changes[0]?.target)).filter(
    (it) => it !== 'SendMessages',
  );
  for (const change of changes) {
    const channelId = kind.channel?.(change.target);
    const isGone = channelId !== undefined && !facts.server.bot.sees(channelId, false);
    const objection = !isGone && rights.objection(definition, needed, channelId);
    if (objection) return objection;
    const rank =
      (!definition.spec.harmless && rights.rankObjection(change.target, task.action)) ||
      (!(definition.spec.harmless && task.otherKind?.name === 'members') &&
        rights.rankObjection(change.other, task.action));
    if (rank) Object.assign(change, { status: 'skipped', reason: rank });
  }
  return undefined;
}
