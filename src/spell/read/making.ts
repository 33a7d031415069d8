import { SpellError } from '../syntax/errors.js';
import { code, exampleOf, listed } from '../syntax/text.js';
import { Definition } from '../words/definition.js';
import { serves } from '../words/vocabulary.js';
import type { Cursor } from './cursor.js';
import { useWith } from './meaning.js';
import type { Clause, SpellObject, Step, Token, Use } from './spell.js';
import { isTests, typeOf, useOf } from './spell.js';

// Clauses that make a thing, and those that act on `it` before it exists.

/** Reads a clause with `it` as the newest thing made that the clause can use. */
export function readAfterMakers(cursor: Cursor, read: (cursor: Cursor) => Clause): Clause {
  const { at, makers } = cursor;
  let mistake: SpellError | undefined;
  for (let passed = 0; passed === 0 || passed < makers.length; passed++) {
    Object.assign(cursor, { at, makers: makers.slice(passed) });
    try {
      const clause = read(cursor);
      cursor.makers = clause.action.definition.spec.makes ? [clause.action, ...makers] : makers;
      return clause;
    } catch (error) {
      if (!(error instanceof SpellError)) throw error;
      mistake ??= error;
    }
  }
  throw mistake;
}

/** The object that stands for what this action makes. */
export function madeBy({ situation: { vocabulary } }: Cursor, maker: Use, at: Token): SpellObject {
  const kind = vocabulary.kind(maker.definition.spec.makes);
  const source = useOf(IT, { start: at.start, end: at.end }, kind);
  return { start: at.start, end: at.end, source, sourceKind: kind, steps: [], kind, maker };
}

const IT = ownType('it', { standsFor: 'made', get: () => [] });

/** The objects and the action of a clause, with `grant:it` spelt out as `it grant`. */
export function withItSpeltOut(
  cursor: Cursor,
  typed: readonly SpellObject[],
  action: Token,
): [readonly SpellObject[], Token] {
  const { makers, previous } = cursor;
  if (makers.length === 0) return [typed, action];
  const isImplied = typed.length === 0 && !action.definitions[0]?.spec.params;
  // After `roles create:x`, no set is left for the next clause to share.
  const shared = previous?.isDescribed ? [madeBy(cursor, previous.action, action)] : undefined;
  const objects = isImplied && shared ? shared : typed;
  const [value, another] = action.parts ?? [];
  const isIt = value && !another && !value.quoted && /^it$/i.test(value.text);
  const maker = makers.find(({ definition }) =>
    action.definitions.some(({ spec }) => spec.with === definition.spec.makes),
  );
  if (!isIt || !maker) return [objects, action];
  const targets = objects.length > 0 ? objects : (previous?.objects.slice(0, 1) ?? []);
  return [[...targets, madeBy(cursor, maker, action)], { ...action, parts: undefined }];
}

/** Whether this filter may follow the action, to say what the new thing is like. */
export function describes(filter: Token, action: Token | undefined): boolean {
  return action?.definitions.some(({ spec }) => spec.site?.like?.includes(filter.name)) ?? false;
}

/**
 * A clause such as `channels category:Help private create:x`. Its type says what is made and its
 * filters what that is like, so it selects nothing, and its one target is the place for the thing.
 */
export function makingClause(
  cursor: Cursor,
  objects: readonly SpellObject[],
  token: Token,
  trailing: readonly Token[],
): Clause {
  const { vocabulary } = cursor.situation;
  const [object, extra] = objects;
  const type = object && typeOf(object);
  const isDescribed = Boolean(type && !type.definition.spec.pointed && !object?.maker);
  const definition = token.definitions.find((it) =>
    isDescribed
      ? serves(it, object?.sourceKind)
      : it.spec.site?.kinds?.includes(object?.kind?.name ?? ''),
  );
  const isMany = Array.isArray(object?.source) && object.source.length > 1;
  if (!object || !definition || extra || isMany || type?.definition.spec.standsFor === 'previous') {
    const forms = token.definitions.map(({ kinds }) => code(`${kinds[0]} ${token.name}:NAME`));
    const message = `${code(token.name)} makes one thing: ${listed(forms, 'or')}.`;
    throw new SpellError('objects', token, message, exampleOf(token.definitions[0] as Definition));
  }
  const made = vocabulary.kind(definition.spec.makes);
  const filters = object.steps.map((step) => describing(step, definition, isDescribed));
  for (const each of trailing) {
    const meaning = each.definitions.find((it) => serves(it, made)) ?? each.definitions[0];
    const use = useWith(meaning as Definition, each, made, vocabulary);
    filters.push(describing([{ use, negated: false }], definition, false));
  }
  const [where, elsewhere] = filters.filter(
    (it) => it.definition.word === definition.spec.site?.filter,
  );
  if (elsewhere) throw new SpellError('value', elsewhere, 'A thing is made in one place.', '');
  const site = isDescribed ? siteOf(cursor, definition, object, where) : object;
  const action = useWith(definition, token, site.kind, vocabulary);
  const refinements = filters.filter((it) => it !== where);
  return { objects: [site], action, refinements, isDescribed };
}

function describing(step: Step, maker: Definition, mayPlace: boolean): Use {
  const { like = [], filter } = maker.spec.site ?? {};
  const words = mayPlace && filter ? [filter, ...like] : like;
  const [test, another] = isTests(step) ? step : [];
  if (test && !another && !test.negated && words.includes(test.use.definition.word))
    return test.use;
  const use = test?.use ?? (step as Use);
  const only = words.length > 0 ? `only ${listed(words.map(code), 'or')}` : 'no selector';
  const message = `${code(maker.word)} makes one new thing, so it takes ${only} here.`;
  throw new SpellError('order', use, message, exampleOf(maker));
}

function siteOf(cursor: Cursor, maker: Definition, typed: SpellObject, where?: Use): SpellObject {
  const { vocabulary, place } = cursor.situation;
  const { start, end } = where ?? typed;
  const value = where && vocabulary.valueTypeOf(where.definition);
  const type = value
    ? ownType(where.definition.word, { value, get: (call: { value: unknown }) => [call.value] })
    : vocabulary.lookUp(maker.spec.site?.type ?? '')[0];
  if (!type)
    throw new SpellError('objects', typed, 'Say where it is to be made.', exampleOf(maker));
  const kind = vocabulary.kind(
    value?.kind ?? (type.spec.standsFor === 'place' ? place : undefined) ?? type.kinds[0],
  );
  const source = useOf(type, { start, end, parts: where?.parts }, kind);
  return { start, end, source, sourceKind: kind, steps: [], kind };
}

/** A type that nobody has typed. */
function ownType(word: string, spec: Definition['spec']): Definition {
  return new Definition(word, 'type', () => [], undefined, {
    tome: 'language',
    kinds: [],
    spec: { ...spec, pointed: true },
    about: {},
    needs: {},
    declaredAt: undefined,
  });
}
