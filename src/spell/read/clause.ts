import { type Span, SpellError } from '../syntax/errors.js';
import { code, exampleOf, listed } from '../syntax/text.js';
import type { Definition } from '../words/definition.js';
import { serves, takes, type Vocabulary } from '../words/vocabulary.js';
import type { Cursor } from './cursor.js';
import { makingClause, withItSpeltOut } from './making.js';
import { chooseMeaning, useWith } from './meaning.js';
import type { Clause, SpellObject, Token, Use } from './spell.js';
import { typeOf, useOf } from './spell.js';
import { conversion, kindStoodFor } from './stand-ins.js';

/** Fits an action to its objects and refinements. */
export function makeClause(
  cursor: Cursor,
  typed: readonly SpellObject[],
  token: Token,
  after: readonly Token[],
): Clause {
  if (!token.definitions[0]?.spec.site)
    return fit(cursor, ...withItSpeltOut(cursor, withoutTopic(typed, token), token), after);
  const isFilter = (it: Token) => it.definitions[0]?.category === 'selector';
  const clause = makingClause(cursor, typed, token, after.filter(isFilter));
  const { action, refinements } = clause;
  for (const each of after.filter((it) => !isFilter(it))) {
    refinements.push(refine(each, action.definition, refinements, cursor.situation.vocabulary));
  }
  return clause;
}

function withoutTopic(objects: readonly SpellObject[], action: Token): readonly SpellObject[] {
  const topic = action.definitions[0]?.spec.topic;
  if (!topic) return objects;
  return objects.filter((it) => it.steps.length > 0 || typeOf(it)?.definition.word !== topic);
}

function fit(
  { situation: { vocabulary }, previous }: Cursor,
  typed: readonly SpellObject[],
  token: Token,
  refinementTokens: readonly Token[],
): Clause {
  const takesNone = token.definitions[0]?.spec.params;
  const inherits = typed.length === 0 && !takesNone;
  const given = asWanted(
    inherits ? (previous?.objects ?? typed) : typed,
    token,
    inherits,
    vocabulary,
  );
  const definition = meaningFor(token, given);
  const objects = definition.plain
    ? enoughFor(definition, token, given)
    : arrange(definition, token, given, inherits);
  const kind = objects[0]?.kind ?? vocabulary.kind(definition.kinds[0]);
  const action = useWith(definition, token, kind, vocabulary);

  const refinements: Use[] = [];
  for (const each of refinementTokens) {
    refinements.push(refine(each, definition, refinements, vocabulary));
  }
  return { objects, action, refinements };
}

/** An action that serves only what the first object's items stand for acts on that. */
function asWanted(
  objects: readonly SpellObject[],
  token: Token,
  inherited: boolean,
  vocabulary: Vocabulary,
): readonly SpellObject[] {
  const [first, ...others] = objects;
  const kind = kindStoodFor(token, first?.kind, vocabulary);
  if (!first?.kind || !kind) return objects;
  const isThis = typeOf(first)?.definition.spec.standsFor === 'subject';
  if (first.kind.standsFor?.onlyAsThis && !isThis) return objects;
  const step = conversion(first.kind, kind, token);
  if (!inherited) return [{ ...first, steps: [...first.steps, step], kind }, ...others];
  const source = useOf(vocabulary.lookUp('them')[0] as Definition, token, first.kind);
  return [{ ...first, source, sourceKind: first.kind, steps: [step], kind }, ...others];
}

function meaningFor(token: Token, objects: readonly SpellObject[]): Definition {
  const { definitions } = token;
  if (definitions.length === 1 && definitions[0]?.kinds.length === 0) return definitions[0];
  if (objects.length === 0) return definitions[0] as Definition;
  const fitting = objects.find(({ kind }) => definitions.some((it) => serves(it, kind)));
  return chooseMeaning(token, (fitting ?? objects[0])?.kind);
}

function enoughFor(definition: Definition, token: Token, objects: readonly SpellObject[]) {
  const least = definition.lambda.length - 1;
  if (objects.length >= least) return objects;
  const wanted = least === 1 ? 'an object' : `${least} objects`;
  throw wrongObjects(token, `${code(token.name)} needs ${wanted} before it.`, definition);
}

/** Puts the objects in the declared order. Of inherited ones, those that it cannot use are left. */
function arrange(
  definition: Definition,
  token: Token,
  objects: readonly SpellObject[],
  inherited: boolean,
): SpellObject[] {
  const { params, with: second } = definition.spec;
  const word = code(token.name);
  const arranged: SpellObject[] = [];
  if (!params && !(objects.length === 0 && definition.ignoresItems)) {
    const target = objects.find(({ kind }) => serves(definition, kind));
    const kinds = listed(
      token.definitions.flatMap((each) => each.kinds),
      'or',
    );
    if (!target)
      throw wrongObjects(token, `${word} needs ${kinds || 'things'} to act on.`, definition);
    arranged.push(target);
  }
  if (second && !token.parts) {
    const other = objects.find((it) => it !== arranged[0] && (it.kind?.name ?? second) === second);
    if (!other) throw wrongObjects(token, `${word} needs ${second} as well.`, definition);
    arranged.push(other);
  }
  const extra = objects.find((object) => !arranged.includes(object));
  if (extra && !inherited) {
    // An action that was not typed stands in the place of the last object.
    if (token.start === extra.start) {
      throw wrongObjects(extra, 'This is a second object, and no action uses it.', definition);
    }
    const count = ['no object', 'one object', 'two objects'][arranged.length];
    throw wrongObjects(extra, `${word} takes ${count}, and this is one more.`, definition);
  }
  return arranged;
}

function refine(token: Token, action: Definition, earlier: readonly Use[], vocabulary: Vocabulary) {
  const definition = token.definitions[0] as Definition;
  if (earlier.some((use) => use.definition === definition)) {
    const message = `${code(token.name)} is given twice.`;
    throw new SpellError('refinement', token, message, 'Keep one of the two.');
  }
  if (takes(action, definition)) return useWith(definition, token, undefined, vocabulary);
  const taken = vocabulary.definitions
    .filter((other) => other.category === 'refinement' && takes(action, other))
    .map((other) => code(other.word));
  throw new SpellError(
    'refinement',
    token,
    `${code(action.word)} does not take ${code(token.name)}.`,
    taken.length > 0 ? `It takes ${listed(taken.slice(0, 12), 'and')}.` : 'It takes no refinement.',
  );
}

function wrongObjects(span: Span, message: string, definition: Definition): SpellError {
  return new SpellError('objects', span, message, exampleOf(definition));
}
