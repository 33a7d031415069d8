import { type Span, SpellError } from '../syntax/errors.js';
import { code, exampleOf } from '../syntax/text.js';
import { serves } from '../words/vocabulary.js';
import { makeClause } from './clause.js';
import type { Cursor, Situation } from './cursor.js';
import { describes, madeBy, readAfterMakers } from './making.js';
import { readObject } from './objects.js';
import type { Clause, Spell, SpellObject, Token } from './spell.js';
import { kindStoodFor } from './stand-ins.js';

/** Arranges tokens into clauses, and refuses a wrong order, kind or number of objects. */
export function check(tokens: readonly Token[], situation: Situation): Spell {
  const cursor: Cursor = { tokens, situation, at: 0, previous: undefined, makers: [] };
  if (tokens.length === 0) {
    const span = { start: 0, end: 0 };
    throw new SpellError('empty', span, 'The spell is empty.', 'Begin with a type.');
  }
  const clauses: Clause[] = [];
  while (cursor.at < tokens.length) {
    const start = cursor.at;
    cursor.previous = readAfterMakers(cursor, readClause);
    checkCondition(cursor, cursor.previous, start);
    clauses.push(cursor.previous);
    const next = tokens[cursor.at];
    if (next?.name === 'then' && ++cursor.at === tokens.length) {
      throw misplaced(next, '`then` needs a clause after it.', 'Add an action, or leave it out.');
    }
    if (next && next.name !== 'then' && situation.chat) {
      throw misplaced(next, 'A new clause begins here.', 'Put `then` between two clauses.');
    }
  }
  return clauses;
}

function readClause(cursor: Cursor): Clause {
  const { tokens, situation } = cursor;
  const objects: SpellObject[] = [];
  const refinements: Token[] = [];
  let action: Token | undefined;
  let actionFirst = false;

  for (let token = tokens[cursor.at]; token && token.name !== 'then'; token = tokens[cursor.at]) {
    const definition = token.definitions[0];
    if (token.mention || definition?.category === 'type') {
      if (action && !actionFirst) break;
      objects.push(readObject(cursor, refinements));
      continue;
    }
    if (definition?.category === 'action') {
      if (action) break;
      action = token;
      actionFirst = situation.chat && objects.length === 0;
    } else if (definition?.category === 'refinement') {
      if (!action && !definition.spec.floats && !isListed(cursor, objects)) {
        const message = `${code(token.name)} is a refinement, so it follows an action.`;
        throw misplaced(token, message, exampleOf(definition));
      }
      refinements.push(token);
    } else if (describes(token, action)) {
      refinements.push(token);
    } else {
      const message = `${code(token.name)} narrows things down, so it follows a type.`;
      throw misplaced(token, message, definition ? exampleOf(definition) : 'Begin with a type.');
    }
    cursor.at++;
  }
  if (action && objects.length === 0) objects.push(...impliedObject(cursor, action));
  return makeClause(cursor, objects, action ?? impliedList(cursor, objects), refinements);
}

/** In `this delete then say:Hi`, `say` has no use for messages, and so takes its usual object. */
function impliedObject(cursor: Cursor, action: Token): SpellObject[] {
  const { vocabulary, chat } = cursor.situation;
  const { definitions, start, end } = action;
  const name = definitions.find(({ spec }) => spec.implied)?.spec.implied;
  const { previous } = cursor;
  if (!chat || !previous || typeof name !== 'string') return [];
  // After `channels create:x` it is the new channel that would be shared, not the place for it.
  const shared = previous.isDescribed
    ? [madeBy(cursor, previous.action, action)]
    : previous.objects;
  const isServed = ({ kind }: SpellObject) =>
    definitions.some((it) => serves(it, kind)) || kindStoodFor(action, kind, vocabulary);
  const types = vocabulary.lookUp(name);
  if (shared.some(isServed) || types[0]?.category !== 'type') return [];
  const token = { start, end, name, mention: false, parts: undefined, args: undefined };
  return [readObject({ ...cursor, tokens: [{ ...token, definitions: types }], at: 0 }, [])];
}

/** A condition opens its clause, has an object of its own and no verb, and guards something. */
function checkCondition({ tokens, at }: Cursor, { action }: Clause, start: number): void {
  const { word, spec } = action.definition;
  if (!spec.condition) return;
  const own = tokens.slice(start, at).filter((it) => !it.definitions[0]?.spec.floats);
  const example = exampleOf(action.definition);
  if (own[0]?.definitions[0] !== action.definition) {
    throw misplaced(action, `${code(word)} comes first in its clause.`, example);
  }
  if (!own[1]?.mention && own[1]?.definitions[0]?.category !== 'type') {
    throw misplaced(action, `${code(word)} needs a set to look at.`, example);
  }
  if (tokens[at]?.name !== 'then') {
    throw misplaced(
      tokens[at] ?? action,
      `After ${code(word)} and its set comes \`then\`.`,
      example,
    );
  }
}

/** Whether the clause has an object and will have no action, so that it is listed. */
function isListed({ tokens, at, situation }: Cursor, objects: readonly SpellObject[]): boolean {
  const next = tokens.find(
    (token, index) => index > at && token.definitions[0]?.category !== 'refinement',
  );
  return situation.chat && objects.length > 0 && (!next || next.name === 'then');
}

function impliedList(cursor: Cursor, objects: readonly SpellObject[]): Token {
  const { tokens, situation } = cursor;
  const last = objects.at(-1);
  const name = isLone(cursor, last) ? 'show' : 'list';
  const definitions = situation.vocabulary.lookUp(name);
  if (!last || !situation.chat || definitions[0]?.category !== 'action') {
    const token = (tokens[cursor.at] ?? tokens.at(-1)) as Token;
    throw misplaced(last ?? token, 'This clause has no action.', 'Say what to do with it.');
  }
  const { start, end } = last;
  return {
    start,
    end,
    name,
    mention: false,
    definitions,
    parts: undefined,
    args: undefined,
  };
}

/** Whether the whole spell points at one thing, which then gets its card. */
function isLone({ tokens, situation }: Cursor, object: SpellObject | undefined): boolean {
  const [show, list] = ['show', 'list'].map((word) => situation.vocabulary.lookUp(word));
  // An owner's own `show` may do anything, so it is never implied.
  if (!object || tokens.length > 1 || show?.length !== 1 || show[0]?.tome !== list?.[0]?.tome)
    return false;
  const { source, kind } = object;
  const namesOne = kind?.card !== undefined && tokens[0]?.parts?.length === 1;
  return Array.isArray(source)
    ? source.length === 1
    : Boolean(source.definition.spec.pointed && (!source.parts || namesOne));
}

function misplaced(span: Span, message: string, suggestion: string): SpellError {
  return new SpellError('order', span, message, suggestion);
}
