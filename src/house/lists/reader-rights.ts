import { pinsOf } from '../../automation/saved-spell.js';
import { SCHEDULES, type Schedule } from '../../automation/schedules/schedules.js';
import { eventsOf, WARDS, type Ward } from '../../automation/wards/ward.js';
import { prospectOf } from '../../automation/wards/ward-check.js';
import { dryRun } from '../../bot/dry-run/dry-run.js';
import type { Cast, Prospect } from '../../bot/run/cast.js';
import { Refusal, SpellError } from '../../spell/syntax/errors.js';
import { spellOf } from '../../spell/syntax/places.js';
import { escapeText } from '../../spell/syntax/text.js';
import { futureCast } from '../automation/unattended.js';
import { readersOf } from './list-store.js';

const verdicts = new WeakMap<Cast, Map<string, Promise<string | undefined>>>();

/**
 * A list decides whom a ward bans or promotes, so changing it takes the rights of each ward and
 * schedule that reads it. Otherwise an entry would borrow their authors' rights.
 */
export function objectionToEditing(cast: Cast, list: string): Promise<string | undefined> {
  const known = verdicts.get(cast) ?? new Map();
  verdicts.set(cast, known);
  if (!known.has(list)) known.set(list, firstObjection(cast, list));
  return known.get(list);
}

async function firstObjection(cast: Cast, list: string): Promise<string | undefined> {
  const { setup, server, vocabulary } = cast;
  const readers = new Set(readersOf(cast, list).map(({ by }) => by));
  const wards = [...setup.saved<Ward>(WARDS).values()].flatMap((saved) => {
    const event = vocabulary.events.get(eventsOf(saved)[0] ?? '');
    return event ? { saved, by: `the ward ${saved.name}`, prospect: prospectOf(event) } : [];
  });
  const schedules = [...setup.saved<Schedule>(SCHEDULES).values()].map((saved) => {
    const prospect: Prospect = {
      runner: 'schedule',
      subject: saved.subject?.kind,
      event: saved.event,
    };
    return { saved, by: `the schedule ${saved.name}`, prospect };
  });
  for (const { saved, by, prospect } of [...wards, ...schedules]) {
    const isOwn = saved.authorId === server.caster.id && !server.caster.each;
    if (!readers.has(by) || isOwn || saved.paused) continue;
    const future = futureCast(cast, spellOf(saved), prospect);
    future.pins = pinsOf(saved);
    try {
      await dryRun(future);
    } catch (error) {
      if (!(error instanceof SpellError || error instanceof Refusal)) throw error;
      if (error instanceof SpellError && error.code === 'refused')
        return `The list ${escapeText(list)} steers ${by}, so changing it takes the same rights. ${error.message}`;
    }
  }
  return undefined;
}
