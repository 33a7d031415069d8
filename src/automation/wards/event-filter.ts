import type { Prepared } from '../../bot/model/request.js';
import { pointsAt } from '../../bot/read/pointers.js';
import type { Cast } from '../../bot/run/cast.js';
import { isTests, type SpellObject, typeOf, type Use } from '../../spell/read/spell.js';
import { callOf } from '../../spell/read/values/bind.js';
import { MOVING } from '../../spell/read/values/pins.js';
import { type Predicate, predicateOf } from '../../spell/run/filters.js';
import type { AnyCall } from '../../spell/words/call.js';
import { type Awaitable, isPromise } from '../../spell/words/context.js';
import type { Occurrence } from './ward.js';

/** Narrows a set, or yields a promise if it has to wait. */
type Sieve = (items: readonly unknown[]) => Awaitable<readonly unknown[]>;

/**
 * What a ward's spell asks of `this` before anything else, ready to run without a cast. Most
 * events stop here, at the cost of a function call or two.
 */
export class EventFilter {
  /** The sieves of each object that must not be empty. */
  readonly #objects: Sieve[][] = [];
  readonly #calls: AnyCall[] = [];

  constructor(cast: Cast, { spell }: Prepared) {
    for (const [at, { action, objects }] of spell.entries()) {
      const { condition } = action.definition.spec;
      const [object] = objects;
      const isDemanded = condition === 'something' || (at === 0 && !condition);
      const isSubject = object && typeOf(object)?.definition.spec.standsFor === 'subject';
      if (isDemanded && isSubject) this.#objects.push(this.#sievesOf(object, cast));
      if (!condition) return;
    }
  }

  /** False only if the spell would select nothing. In any doubt, the cast itself finds out. */
  admits({ subject, at, channel, event }: Occurrence): boolean {
    for (const call of this.#calls as { now: number; channel: unknown; event: unknown }[]) {
      call.now = at;
      call.event = event;
      if (channel) call.channel = channel;
    }
    try {
      const items = [subject.item];
      for (const sieves of this.#objects) if (!passes(items, sieves)) return false;
      return true;
    } catch {
      return true;
    }
  }

  #sievesOf({ steps }: SpellObject, cast: Cast): Sieve[] {
    const sieves: Sieve[] = [];
    const keep = (call: AnyCall) => void this.#calls.push(call);
    let isExact = true;
    for (const step of steps) {
      const uses = isTests(step) ? step.map(({ use }) => use) : [step];
      if (uses.some(needsCast)) isExact = false;
      else if (isTests(step)) sieves.push(sieveOfTests(predicateOf(step, cast, keep)));
      // Leaving a filter out only lets more pass. What a selector makes of more cannot be told.
      else if (!isExact) break;
      else {
        const call = callOf(step, cast);
        keep(call);
        sieves.push((items) => step.definition.spec.select?.(items, call) as unknown[]);
      }
    }
    return sieves;
  }
}

function needsCast(use: Use): boolean {
  const { plain, spec } = use.definition;
  return plain || spec.prepare !== undefined || pointsAt(use, MOVING);
}

function sieveOfTests(predicate: Predicate): Sieve {
  return (items) => {
    const kept: unknown[] = [];
    for (const item of items) {
      const verdict = predicate(item);
      if (isPromise(verdict)) return verdict as Promise<never>;
      if (verdict) kept.push(item);
    }
    return kept;
  };
}

function passes(subject: readonly unknown[], sieves: Sieve[]): boolean {
  let items = subject;
  for (let at = 0; at < sieves.length; at++) {
    const left = (sieves[at] as Sieve)(items);
    if (isPromise(left)) {
      // What has to wait is left to the cast from now on, with all that follows it.
      left.then(undefined, () => {});
      sieves.length = at;
      return true;
    }
    if (left.length === 0) return false;
    items = left;
  }
  return true;
}
