import type { Prepared } from '../../bot/model/request.js';
import { MOVING, pointsAt } from '../../bot/read/pointers.js';
import type { Cast } from '../../bot/run/cast.js';
import { isTests, typeOf } from '../../spell/read/spell.js';
import { type Predicate, predicateOf } from '../../spell/run/filters.js';
import type { AnyCall } from '../../spell/words/call.js';
import { isPromise } from '../../spell/words/context.js';

/**
 * The filters that a ward's spell puts on `this`, ready to run without a cast. Most events stop
 * here, at the cost of a function call or two.
 */
export class EventFilter {
  readonly #predicates = new Set<Predicate>();
  readonly #calls: AnyCall[] = [];

  constructor(cast: Cast, { spell }: Prepared) {
    const object = spell[0]?.objects[0];
    if (!object || typeOf(object)?.definition.spec.standsFor !== 'subject') return;
    for (const step of object.steps) {
      if (!isTests(step)) break;
      if (step.some(({ use }) => pointsAt(use, MOVING) || use.definition.spec.prepare)) continue;
      this.#predicates.add(predicateOf(step, cast, (call) => this.#calls.push(call)));
    }
  }

  /** False only if the spell would select nothing. In any doubt, the cast itself finds out. */
  admits(item: unknown, now: number, channel: unknown): boolean {
    for (const call of this.#calls as { now: number; channel: unknown }[]) {
      call.now = now;
      if (channel) call.channel = channel;
    }
    for (const predicate of this.#predicates) {
      try {
        const verdict = predicate(item);
        if (!verdict) return false;
        if (isPromise(verdict)) {
          // A filter that has to wait is left to the cast from now on.
          verdict.then(undefined, () => {});
          this.#predicates.delete(predicate);
        }
      } catch {
        return true;
      }
    }
    return true;
  }
}
