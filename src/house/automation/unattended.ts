import type { SavedSpell } from '../../automation/saved-spell.js';
import { dryRun } from '../../bot/dry-run/dry-run.js';
import { innerSpell, ritualsBehind, wordingMistakes } from '../../bot/dry-run/inner-spell.js';
import { type Actor, eachOf } from '../../bot/model/server-view.js';
import type { Cast, Prospect } from '../../bot/run/cast.js';

export const SAVED_PAUSED = 'It was saved paused.';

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

/** A spell is as hidden as its channel. One whose channel is gone can still be managed. */
export function visibleIn<T extends SavedSpell>(cast: Cast, section: string): T[] {
  return storedIn<T>(cast, section).filter((saved) => isVisible(cast, saved));
}

export function isVisible({ server }: Cast, { authorId, channelId }: SavedSpell): boolean {
  const sees = (it: Actor) => authorId === it.id || it.sees(channelId, true);
  return eachOf(server.caster).every(sees) || ![...server.channelIds()].includes(channelId);
}

function storedIn<T extends SavedSpell>({ setup }: Cast, section: string): T[] {
  const all = [...setup.saved<T>(section).values()];
  return all.sort(
    (a, b) => a.savedAt - b.savedAt || a.name.localeCompare(b.name, 'en', { numeric: true }),
  );
}
