import type { Prepared, WardMemory } from '../../bot/model/request.js';
import type { WardEvent } from '../../bot/model/ward/happening.js';
import { RecentChanges } from '../../bot/model/ward/recent-changes.js';
import { pointsAt } from '../../bot/read/pointers.js';
import { bindValues, loadSettings } from '../../bot/read/prepare.js';
import { readKeepingNames } from '../../bot/read/saved-names.js';
import type { Cast } from '../../bot/run/cast.js';
import { typeOf } from '../../spell/read/spell.js';
import { MOVING } from '../../spell/read/values/pins.js';
import { EventFilter } from './event-filter.js';
import type { Occurrence } from './ward.js';

/** A ward's spell, read and checked once for all the events to come. */
export class WardSpell {
  /** By all that decides what its words mean: the event, the kind of `here`, and whether there is an actor. */
  #prepared = new Map<string, Prepared>();
  #filters = new Map<string, EventFilter>();
  #recent: RecentChanges | undefined;

  /** False only if the spell would select nothing. */
  mayMatch(occurrence: Occurrence): boolean {
    return this.#filters.get(sortOf(occurrence.event))?.admits(occurrence) ?? true;
  }

  /** Something that the spell depends on has changed, so it is read again at the next event. */
  forget(): void {
    this.#prepared = new Map();
    this.#filters = new Map();
  }

  /** Throws a `SpellError` if the spell no longer checks. */
  async get(event: WardEvent, place: string, newCast: () => Cast): Promise<WardMemory> {
    const key = `${sortOf(event)} ${place}`;
    const prepared = this.#prepared.get(key) ?? (await this.#prepare(key, event, newCast()));
    this.#recent ??= new RecentChanges(looksBeyond(prepared));
    return { prepared, recent: this.#recent };
  }

  async #prepare(key: string, event: WardEvent, cast: Cast): Promise<Prepared> {
    // If the spell is forgotten meanwhile, what is stored in these is forgotten with them.
    const [known, filters] = [this.#prepared, this.#filters];
    const prepared = await readKeepingNames(cast);
    const fixed = prepared.uses.filter((use) => !pointsAt(use, MOVING));
    await loadSettings(cast, prepared.uses);
    await bindValues(cast, fixed);
    known.set(key, prepared);
    filters.set(sortOf(event), new EventFilter(cast, prepared));
    return prepared;
  }
}

function sortOf({ name, actorId }: WardEvent): string {
  return actorId ? name : `${name} by nobody`;
}

/** Whether what sets the ward off is a set such as `members`, and not `this`, `here` or a mention. */
function looksBeyond({ spell }: Prepared): boolean {
  const conditions = spell.findIndex(({ action }) => !action.definition.spec.condition);
  return spell.slice(0, conditions + 1).some(({ objects: [object] }) => {
    const spec = object && typeOf(object)?.definition.spec;
    return spec !== undefined && !spec.pointed && !spec.standsFor;
  });
}
