import {
  type Clause,
  isTests,
  type Step,
  type Test,
  type Use,
  useOf,
  usesOf,
} from '../../spell/read/spell.js';
import { Definition } from '../../spell/words/definition.js';
import type { Vocabulary } from '../../spell/words/vocabulary.js';
import type { Prepared } from '../model/request.js';
import { pointsAt } from './pointers.js';

const ACTOR = /^actor$/i;

const NOTHING = new Definition('actor', 'selector', () => false, undefined, {
  tome: 'events',
  kinds: [],
  spec: { test: () => false, intent: 'none' },
  about: {},
  needs: {},
  declaredAt: undefined,
});

/**
 * The spell as it stands when nobody knows who did it. A selector that names `actor` then matches
 * nothing, even under `not`, so that a ward never takes everybody for the culprit.
 */
export function withoutActor(prepared: Prepared, vocabulary: Vocabulary): Prepared {
  const namesActor = (use: Use) =>
    pointsAt(use, ACTOR) && vocabulary.valueTypeOf(use.definition)?.kind === 'members';
  if (!prepared.uses.some(namesActor)) return prepared;

  const nothing = (at: Use): Test => ({
    use: useOf(NOTHING, { start: at.start, end: at.end }),
    negated: false,
  });
  const narrowTest = (test: Test): Test => {
    if (!namesActor(test.use)) return test;
    const parts = test.use.parts?.filter(({ text }) => !ACTOR.test(text));
    return test.negated || !parts?.length
      ? nothing(test.use)
      : { ...test, use: { ...test.use, parts } };
  };
  const narrow = (step: Step): Step => {
    if (isTests(step)) return step.map(narrowTest);
    return namesActor(step) ? [nothing(step)] : step;
  };

  for (const { steps } of prepared.spell.flatMap(({ objects }) => objects)) {
    steps.splice(0, steps.length, ...steps.map(narrow));
  }
  const spell = prepared.spell.map((clause): Clause => {
    const { action, objects } = clause;
    const refinements = clause.refinements.filter((use) => !namesActor(use));
    if (!namesActor(action)) return { ...clause, refinements };
    // With its second object missing, the action has nothing to do.
    const emptied = objects.map((it) => ({ ...it, steps: [...it.steps, [nothing(action)]] }));
    return { objects: emptied, action: { ...action, parts: undefined }, refinements };
  });
  return { ...prepared, spell, uses: usesOf(spell) };
}
