import type { SavedSpell } from '../../automation/saved-spell.js';
import { dryRun } from '../../bot/dry-run/dry-run.js';
import { innerSpell, ritualsBehind, wordingMistakes } from '../../bot/dry-run/inner-spell.js';
import type { Cast, Prospect } from '../../bot/run/cast.js';

/** What makes a schedule or ward the caster's own. */
export function authorshipOf(
  cast: Cast,
): Pick<SavedSpell, 'authorId' | 'channelId' | 'via' | 'pins'> {
  const { caster, channelId } = cast.server;
  return {
    authorId: caster.id,
    channelId,
    via: ritualsBehind(cast),
    pins: Object.fromEntries(cast.pins ?? []),
  };
}

/** The cast of a spell that is to run unattended, with the caster as its author. */
export function futureCast(cast: Cast, text: string, prospect: Prospect): Cast {
  return cast.inner(text, ritualsBehind(cast), prospect);
}

/** Throws a `Refusal` that quotes the inner spell and marks its mistake. */
export async function checkFuture(
  cast: Cast,
  spell: string,
  prospect: Prospect,
): Promise<undefined> {
  const future = futureCast(cast, innerSpell(cast, spell), prospect);
  await wordingMistakes(future, dryRun(future));
}
