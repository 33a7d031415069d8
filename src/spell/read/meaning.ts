import { SpellError } from '../syntax/errors.js';
import { code, exampleOf, listed } from '../syntax/text.js';
import type { Definition } from '../words/definition.js';
import type { Kind } from '../words/kind.js';
import { FROM_LIST, serves, takesList, type Vocabulary } from '../words/vocabulary.js';
import { type Token, type Use, useOf } from './spell.js';

/** The meaning of a word that serves this kind. */
export function chooseMeaning(token: Token, kind: Kind | undefined): Definition {
  const { definitions, name } = token;
  const fitting = definitions.filter((definition) => serves(definition, kind));
  if (fitting.length === 1) return fitting[0] as Definition;
  const kinds = listed(
    definitions.flatMap((definition) => definition.kinds),
    'and',
  );
  const given = kind ? `not on ${kind.name}` : 'and I cannot tell which these are';
  const example = exampleOf(definitions[0] as Definition);
  throw new SpellError('kind', token, `${code(name)} works on ${kinds}, ${given}.`, example);
}

/** Refuses a value that is missing, or that the word does not take. */
export function useWith(
  definition: Definition,
  token: Token,
  kind: Kind | undefined,
  vocabulary: Vocabulary,
): Use {
  const use = useOf(definition, token, kind);
  const { spec } = definition;
  if (namesList(token.name, definition)) {
    if (!token.parts) throw missingValue(definition, token, vocabulary);
    use.fromLists = true;
  }
  if (use.parts && !vocabulary.valueTypeOf(definition)) {
    const message = `${code(token.name)} takes no value.`;
    throw new SpellError('value', token, message, exampleOf(definition));
  }
  if (!use.parts && spec.value) throw missingValue(definition, token, vocabulary);
  return use;
}

export function missingValue(
  definition: Definition,
  token: Token,
  vocabulary: Vocabulary,
): SpellError {
  const wanted = namesList(token.name, definition)
    ? 'the name of a list'
    : vocabulary.valueTypeOf(definition)?.description;
  const message = `${code(token.name)} needs a value after a colon: ${wanted}.`;
  return new SpellError('value', token, message, exampleOf(definition));
}

/** Whether the filter was typed with `-in`. */
export function namesList(name: string, definition: Definition): boolean {
  const { word, aliases } = definition;
  return name.endsWith(FROM_LIST) && takesList(definition) && ![word, ...aliases].includes(name);
}
