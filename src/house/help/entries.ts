import { namesOf } from '../../bot/permit/rights.js';
import { serving } from '../../spell/hints/expect.js';
import { usageOf } from '../../spell/read/params.js';
import type { Ritual } from '../../spell/syntax/ritual.js';
import { code, listed, shorten } from '../../spell/syntax/text.js';
import type { Category, Definition } from '../../spell/words/definition.js';
import type { Kind } from '../../spell/words/kind.js';
import { FROM_LIST, takes, takesList, type Vocabulary } from '../../spell/words/vocabulary.js';

/** What there is to know of a word besides its description, as a label and a text each. */
export function factsOf(definition: Definition, vocabulary: Vocabulary): [string, string][] {
  const { category, kinds, aliases, permissions, spec } = definition;
  const value = vocabulary.valueTypeOf(definition)?.description;
  const usual = spec.default === undefined ? '' : `; ${spec.default} if left out`;
  const refinements = vocabulary.definitions
    .filter(
      (other) =>
        category === 'action' && other.category === 'refinement' && takes(definition, other),
    )
    .map(({ word }) => code(word));
  const changes =
    category === 'action' &&
    !spec.answer &&
    (!spec.params || definition.reversible) &&
    !spec.undoes;
  const facts: [string, string | false | undefined][] = [
    ['Typed as', spec.params && code(usageOf(definition))],
    ['Also', aliases.map(code).join(', ')],
    [category === 'type' ? 'Yields' : 'Works on', kinds.join(', ')],
    ['With', spec.with],
    ['Gives', spec.gives],
    ['Value', value && value + usual],
    ['From a list', takesList(definition) && code(`${definition.word}${FROM_LIST}:LIST`)],
    ['Refinements', !spec.params && refinements.join(' ')],
    ['Needs', namesOf(permissions)],
    ['Undo', changes && (definition.reversible ? 'yes' : 'no')],
  ];
  return facts.filter((fact): fact is [string, string] => Boolean(fact[1]));
}

export function describeWord(
  definition: Definition,
  vocabulary: Vocabulary,
  prefix: string,
): string[] {
  return [
    String(definition),
    ...factsOf(definition, vocabulary).map(([label, text]) => `- ${label}: ${text}`),
    ...definition.examples.map((example) => `- Example: ${code(prefix + example)}`),
  ];
}

/** What can come next, once a spell has things of this kind. */
export function describeKind(
  kind: Kind,
  definitions: readonly Definition[],
  fields: readonly string[],
): string[] {
  const words = (category: Category) =>
    serving({ definitions }, category, kind)
      .map(({ word, spec }) => code(spec.value ? `${word}:` : word))
      .join(' ');
  const sources = definitions
    .filter(
      ({ category, kinds, spec }) => (category === 'type' ? kinds[0] : spec.gives) === kind.name,
    )
    .map(({ word }) => code(word));
  return [
    `**After ${kind.name}**${sources.length > 0 ? ` (from ${listed([...new Set(sources)], 'or')})` : ''}`,
    `- Selectors: ${words('selector') || 'none'}`,
    `- Actions: ${words('action') || 'none'}`,
    `- Fields: ${fields.join(', ')}`,
  ];
}

export function describeRitual({ name, params, spell, description }: Ritual): string {
  const usage = [name, ...params.map((param) => param.toUpperCase())].join(' ');
  return `${usage} (ritual): ${description ?? code(shorten(spell, 300))}`;
}
