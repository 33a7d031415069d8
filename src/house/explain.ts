import { readAndCheck } from '../bot/prepare.js';
import { checkingInner, innerSpell } from '../bot/trial.js';
import { type Outline, outline } from '../dsl/index.js';
import type { ChapterBuilder } from '../spell/builder.js';
import { type Clause, isTests, type SpellObject, type Step, type Use } from '../spell/spell.js';
import { code, counted, shorten } from '../spell/text.js';

export function defineExplain(c: ChapterBuilder<unknown>): void {
  c.action('explain', {
    description: "Shows a spell as an outline with each word's meaning, and runs nothing",
    examples: ['explain members joined:10m no-avatar ban'],
    params: { spell: { value: 'text', rest: true, verbatim: true } },
    async answer(_, { cast, args }) {
      const text = innerSpell(cast, args.spell);
      const { spell } = await checkingInner(cast, text, (inner) => readAndCheck(inner, text));
      return outline(...spell.flatMap((clause, at) => ofClause(clause, spell[at - 1])));
    },
  });
}

function ofClause(
  { objects, action, refinements }: Clause,
  previous: Clause | undefined,
): Outline[] {
  const own = objects.filter((object) => !previous?.objects.includes(object));
  const verb = { label: line(action), children: refinements.map((use) => line(use)) };
  return [...(previous ? ['then'] : []), ...own.map(ofObject), verb];
}

function ofObject({ source, sourceKind, steps }: SpellObject): Outline {
  const named = () =>
    `- ${sourceKind && counted((source as string[]).length, sourceKind)}, named one by one`;
  return { label: Array.isArray(source) ? named() : line(source), children: steps.map(ofStep) };
}

function ofStep(step: Step): Outline {
  if (!isTests(step)) return line(step);
  const lines = step.map(({ use, negated }) => line(use, negated ? 'not ' : ''));
  return lines.length === 1 ? (lines[0] as string) : { label: '- any of', children: lines };
}

function line({ definition, parts }: Use, lead = ''): string {
  const { word, category, description } = definition;
  const value = parts ? `:${shorten(parts.map((part) => part.text).join(','), 60)}` : '';
  return `- ${code(lead + word + value)} (${category})${description ? `: ${description}` : ''}`;
}
