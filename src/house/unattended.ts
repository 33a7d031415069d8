import { type Automaton, MOST_PER_SERVER } from '../automation/backstage.js';
import type { Cast } from '../bot/cast.js';
import { checkingInner, tryOut } from '../bot/trial.js';
import { Refusal } from '../spell/errors.js';

export function storedIn<T extends Automaton>({ services, serverId }: Cast, section: string): T[] {
  const all = [...services.store.entries.section<T>(serverId, section).values()];
  return all.sort(
    (a, b) => a.savedAt - b.savedAt || a.name.localeCompare(b.name, 'en', { numeric: true }),
  );
}

export function checkRoom(cast: Cast, section: string, name?: string): void {
  const stored = cast.services.store.entries.section(cast.serverId, section);
  if (stored.size >= MOST_PER_SERVER && !(name && stored.has(name))) {
    throw new Refusal(`A server can have at most ${MOST_PER_SERVER} ${section}.`);
  }
}

/** Checks a spell that will run unattended, with the caster as its author. */
export async function tryUnattended(
  cast: Cast,
  spell: string,
  subject?: string,
): Promise<undefined> {
  await checkingInner(cast, spell, (inner) => tryOut(inner, spell, { subject }));
}
