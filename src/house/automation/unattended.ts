import type { SavedSpell } from '../../automation/saved-spell.js';
import { type Prospect, ritualsBehind, Trial, wordingMistakes } from '../../bot/dry-run/dry-run.js';
import type { Cast } from '../../bot/run/cast.js';

/** What makes a schedule or ward the caster's own. */
export function authorshipOf(cast: Cast): Pick<SavedSpell, 'authorId' | 'channelId' | 'via'> {
  const { caster, channelId } = cast.scene;
  return { authorId: caster.id, channelId, via: ritualsBehind(cast) };
}

/** A spell that is to run unattended, with the caster as its author. */
export function trialOf(cast: Cast, text: string, prospect: Omit<Prospect, 'via'>): Trial {
  const via = ritualsBehind(cast);
  return new Trial({ ...cast.request, text }, cast.services, { ...prospect, via });
}

/** Throws a `Refusal` that quotes the inner spell and marks its mistake. */
export async function checkTrial(trial: Trial): Promise<undefined> {
  await wordingMistakes(trial, trial.check());
}
