import type { Cast, Request } from '../bot/cast.js';
import { Cooldown } from '../bot/cooldown.js';
import {
  bindValues,
  MOVING,
  type Prepared,
  pointsAt,
  readAndCheck,
  readySettings,
} from '../bot/prepare.js';
import { typeOf } from '../spell/spell.js';
import { Gate } from './gate.js';
import type { Happening } from './ward.js';

/** A ward's spell, read and checked once for all the events to come. */
export class ReadySpell {
  /** By the kind of `here`, which decides what the words after it mean. */
  #prepared = new Map<string, Prepared>();
  #gate: Gate | undefined;
  #cooldown: Cooldown | undefined;

  /** False only if the spell would select nothing. */
  mayMatch({ subject, channel }: Happening, now: number): boolean {
    return this.#gate?.admits(subject.item, now, channel) ?? true;
  }

  /** Something that the spell depends on has changed, so it is read again at the next event. */
  forget(): void {
    this.#prepared = new Map();
    this.#gate = undefined;
  }

  /** Throws a `SpellError` if the spell no longer checks. */
  async get(place: string, newCast: () => Cast): Promise<NonNullable<Request['ward']>> {
    const prepared = this.#prepared.get(place) ?? (await this.#prepare(place, newCast()));
    this.#cooldown ??= new Cooldown(looksBeyond(prepared));
    return { prepared, cooldown: this.#cooldown };
  }

  async #prepare(place: string, cast: Cast): Promise<Prepared> {
    const known = this.#prepared;
    const prepared = await readAndCheck(cast, cast.request.text);
    const fixed = prepared.uses.filter((use) => !pointsAt(use, MOVING));
    await readySettings(cast, prepared.uses);
    await bindValues(cast, fixed);
    const wasForgotten = known !== this.#prepared;
    if (!wasForgotten) {
      known.set(place, prepared);
      this.#gate = new Gate(cast, prepared);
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
