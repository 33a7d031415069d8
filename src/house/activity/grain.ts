import { isTests, type Spell, type SpellObject, typeOf } from '../../spell/read/spell.js';
import { normalise } from '../../spell/syntax/scanner.js';
import type { Dimension } from '../../store/activity/queries.js';

/** The filters that the store can apply by itself. */
const APPLIED = ['within', 'older', 'by', 'in'];
/** The actions that only add counts up. */
const SUMMING = ['chart', 'tally', 'count'];
const DIMENSION_OF: Readonly<Record<string, Dimension>> = {
  day: 'hour',
  hour: 'hour',
  member: 'member_id',
  channel: 'channel_id',
};

/**
 * A year of a large server is millions of counts. If all that the spell does with them is to add
 * them up, the store can do that, and this gives what it must keep apart.
 */
export function summedPer(spell: Spell = []): Dimension[] | undefined {
  const [first] = spell;
  const object = first?.objects[0];
  if (!object || !isPlainFiltered(object)) return undefined;
  const per = new Set<Dimension>();
  for (const { objects, action, refinements } of spell) {
    const isSame = objects.every(
      (it) => it === object || (typeOf(it)?.definition.word === 'them' && it.steps.length === 0),
    );
    const { word, tome } = action.definition;
    if (!isSame || tome !== 'reports' || !SUMMING.includes(word)) return undefined;
    for (const { values } of refinements.filter((it) => it.definition.word === 'per')) {
      const dimension = DIMENSION_OF[normalise(String(values[0]))];
      if (!dimension) return undefined;
      per.add(dimension);
    }
  }
  return [...per];
}

/** Each step is one such filter, with no `not` or `or`, and none comes twice. */
function isPlainFiltered({ steps }: SpellObject): boolean {
  const words = steps.map((step) => {
    const [test, another] = isTests(step) ? step : [];
    return test && !another && !test.negated ? test.use.definition.word : '';
  });
  return words.every((word, at) => APPLIED.includes(word) && words.indexOf(word) === at);
}
