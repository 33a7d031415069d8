import { RecentChanges } from '../../bot/model/recent-changes.js';
import type { Prepared, WardMemory } from '../../bot/model/request.js';
import { MOVING, pointsAt } from '../../bot/read/pointers.js';
import { bindValues, loadSettings } from '../../bot/read/prepare.js';
import { readKeepingNames } from '../../bot/read/saved-names.js';
import type { Cast } from '../../bot/run/cast.js';
import { typeOf } from '../../spell/read/spell.js';
import { EventFilter } from './event-filter.js';
import type { Occurrence } from './ward.js';

/** A ward's spell, read and checked once for all the events to come. */
export class WardSpell {
  /** By the kind of `here`, which decides what the words after it mean. */
  #prepared = new Map<string, Prepared>();
  #filter: EventFilter | undefined;
  #recent: RecentChanges | undefined;

  /** False only if the spell would select nothing. */
  mayMatch({ subject, channel }: Occurrence, now: number): boolean {
    return this.#filter?.admits(subject.item, now, channel) ?? true;
  }

  /** Something that the spell depends on has changed, so it is read again at the next event. */
  forget(): void {
    this.#prepared = new Map();
    this.#filter = undefined;
  }

  /** Throws a `SpellError` if the spell no longer checks. */
  async get(place: string, newCast: () => Cast): Promise<WardMemory> {
    const prepared = this.#prepared.get(place) ?? (await this.#prepare(place, newCast()));
    this.#recent ??= new RecentChanges(looksBeyond(prepared));
    return { prepared, recent: this.#recent };
  }

  async #prepare(place: string, cast: Cast): Promise<Prepared> {
    const known = this.#prepared;
    const prepared = await readKeepingNames(cast);
    const fixed = prepared.uses.filter((use) => !pointsAt(use, MOVING));
    await loadSettings(cast, prepared.uses);
    await bindValues(cast, fixed);
    const wasForgotten = known !== this.#prepared;
    if (!wasForgotten) {
      known.set(place, prepared);
      this.#filter = new EventFilter(cast, prepared);
    }
    return prepared;
  }
}

/** Whether the spell begins with a set such as `members`, and not with `this`, `here` or a mention. */
function looksBeyond({ spell }: Prepared): boolean {
  const object = spell[0]?.objects[0];
  const spec = object && typeOf(object)?.definition.spec;
  return spec !== undefined && !spec.pointed && !spec.standsFor;
}
