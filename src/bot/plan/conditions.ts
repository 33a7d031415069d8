import type { Clause } from '../../spell/read/spell.js';
import { CUT_SHORT } from '../../spell/run/select.js';
import { code, counted } from '../../spell/syntax/text.js';
import { itemsOf, THINGS } from '../../spell/words/kind.js';
import type { WordHost } from '../model/cast-facts.js';

/** These speak for the whole spell, from whichever clause has them. */
const OF_WHOLE_SPELL = ['preview', 'yes', 'to', 'quiet'];

/** Whether the clauses after a condition run. If they do not, the answer says why. */
export function isMet(host: WordHost, { action, objects }: Clause, thing: unknown): boolean {
  const { word, spec } = action.definition;
  const { length } = itemsOf(thing);
  const stop = (why: string): false => {
    if (!host.unattended) host.note(`I stopped at ${code(word)}: ${why}.`);
    return false;
  };
  const found = `it found ${counted(length, objects[0]?.kind ?? THINGS)}`;
  if (spec.condition === 'something') return length > 0 || stop(found);
  if (length > 0) return stop(found);
  const isWhole = ![...host.notes].some((note) => note.startsWith(CUT_SHORT));
  return isWhole || stop('I cannot tell that its set is empty');
}

/** The condition that ends a spell early. A `preview` in a clause that is left out still holds. */
export function steeredBy(condition: Clause, leftOut: readonly Clause[]): Clause {
  const steering = leftOut
    .flatMap(({ refinements }) => refinements)
    .filter(({ definition }) => OF_WHOLE_SPELL.includes(definition.word));
  return { ...condition, refinements: [...condition.refinements, ...steering] };
}
