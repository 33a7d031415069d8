import { checkingInner, innerSpell } from '../../bot/dry-run/inner-spell.js';
import { bindValues, readAndCheck } from '../../bot/read/prepare.js';
import type { Cast } from '../../bot/run/cast.js';
import { type Outline, outline } from '../../dsl/index.js';
import type { ChapterBuilder } from '../../spell/declare/builder.js';
import {
  type Clause,
  isTests,
  type Spell,
  type SpellObject,
  type Step,
  type Use,
} from '../../spell/read/spell.js';
import type { Part } from '../../spell/syntax/scanner.js';
import { code, counted, shorten } from '../../spell/syntax/text.js';
import { THINGS } from '../../spell/words/kind.js';
import { FROM_LIST } from '../../spell/words/vocabulary.js';

export function defineExplain(c: ChapterBuilder<unknown>): void {
  c.action('explain', {
    description: "Shows a spell as an outline with each word's meaning, and runs nothing",
    examples: ['explain members joined:10m no-avatar ban'],
    params: { spell: { value: 'text', rest: true, verbatim: true } },
    async answer(_, { cast, args }) {
      const text = innerSpell(cast, args.spell);
      const spell = await checkingInner(cast, text, (inner) => readLoosely(inner, text));
      return outline(...spell.flatMap((clause, at) => ofClause(clause, spell[at - 1])));
    },
  });
}

/** `this` need point at nothing, and members or roles that are named in values need not exist. */
async function readLoosely(cast: Cast, text: string): Promise<Spell> {
  const subject = cast.server.subject?.kind ?? 'messages';
  const { spell, uses } = await readAndCheck(cast, text, { subject });
  const abstract = uses.filter(
    ({ definition, fromLists }) =>
      !fromLists && !definition.spec.params && !cast.vocabulary.valueTypeOf(definition)?.kind,
  );
  await bindValues(cast, abstract);
  return spell;
}

function ofClause(
  { objects, action, refinements }: Clause,
  previous: Clause | undefined,
): Outline[] {
  const own = objects.filter((object) => !previous?.objects.includes(object));
  const verb = {
    label: line(action),
    children: [...argsOf(action), ...refinements.map((use) => line(use))],
  };
  return [...(previous ? ['then'] : []), ...own.map(ofObject), verb];
}

function argsOf({ argParts = {} }: Use): string[] {
  return Object.entries(argParts).map(([name, parts]) => `- ${name}: ${code(textOf(parts))}`);
}

function ofObject({ source, sourceKind = THINGS, steps }: SpellObject): Outline {
  const label = Array.isArray(source)
    ? `- ${counted(source.length, sourceKind)} that you name`
    : line(source);
  return { label, children: steps.map(ofStep) };
}

function ofStep(step: Step): Outline {
  if (!isTests(step)) return line(step);
  const lines = step.map(({ use, negated }) => line(use, negated));
  return lines.length === 1 ? (lines[0] as string) : { label: '- any of', children: lines };
}

function line({ definition, parts, fromLists }: Use, negated = false): string {
  const { category } = definition;
  const word = fromLists ? definition.word + FROM_LIST : definition.word;
  const description = fromLists
    ? `${definition.description ?? 'Those that pass'} (for any entry of the list)`
    : definition.description;
  const typed = parts ? `${word}:${textOf(parts)}` : word;
  const heading = `- ${code(negated ? `not ${typed}` : typed)} (${category})`;
  if (!description) return heading;
  return negated ? `${heading}: All except: ${description}` : `${heading}: ${description}`;
}

function textOf(parts: readonly Part[]): string {
  return shorten(parts.map((part) => part.text).join(','), 100);
}
