import { SpellError } from '../syntax/errors.js';
import { code, exampleOf } from '../syntax/text.js';
import type { Definition } from '../words/definition.js';
import type { Kind } from '../words/kind.js';
import type { Cursor } from './cursor.js';
import { madeBy } from './making.js';
import { chooseMeaning, useWith } from './meaning.js';
import { isTests, type SpellObject, type Step, type Test, type Token, type Use } from './spell.js';
import { conversion, kindStoodFor } from './stand-ins.js';

/** Reads a type or some mentions, and the selectors after them. Floating words are set aside. */
export function readObject(cursor: Cursor, floating: Token[]): SpellObject {
  const first = cursor.tokens[cursor.at] as Token;
  const object = first.mention ? readMentions(cursor) : readType(cursor);
  let hoisted = 0;
  let lookingAtSource = true;
  for (let token = cursor.tokens[cursor.at]; token; token = cursor.tokens[cursor.at]) {
    const definition = token.definitions[0];
    if (definition?.spec.floats) {
      floating.push(token);
      cursor.at++;
    } else if (definition?.category === 'selector' || token.name === 'not') {
      const step = readStep(cursor, object.kind);
      if (!isTests(step) && object.kind && step.kind && step.kind !== object.kind) {
        object.steps.push(conversion(object.kind, step.kind, step));
        object.kind = step.kind;
      }
      if (lookingAtSource && saysWhere(step, object)) object.steps.splice(hoisted++, 0, step);
      else object.steps.push(step);
      const gives = isTests(step) ? undefined : step.definition.spec.gives;
      if (gives) lookingAtSource = false;
      object.kind = cursor.situation.vocabulary.kind(gives) ?? object.kind ?? kindOfStep(step);
    } else if (token.name === 'or') {
      const message = '`or` joins two selectors that each test one item.';
      throw new SpellError('order', token, message, 'Put a selector before it.');
    } else break;
  }
  if (object.maker && object.steps.length > 0) {
    const message = `${code(first.name)} is not made yet, so there is nothing to select from.`;
    throw new SpellError('order', first, message, 'Put the action straight after it.');
  }
  if (hoisted > 0) checkScope(object, object.steps.slice(0, hoisted) as Test[][]);
  return object;
}

function readMentions(cursor: Cursor): SpellObject {
  const { tokens, situation } = cursor;
  const first = tokens[cursor.at] as Token;
  const namedAt = (at: number) => tokens[at]?.mention && situation.named?.get(tokens[at].name);
  const ids = new Set<string>();
  const name = situation.named?.get(first.name)?.kind;
  for (let named = namedAt(cursor.at); named && named.kind === name; named = namedAt(cursor.at)) {
    ids.add(named.id);
    cursor.at++;
  }
  const kind = situation.vocabulary.kind(name);
  if (!kind) throw new SpellError('value', first, 'I cannot tell what this is.', 'Use a mention.');
  const { end } = tokens[cursor.at - 1] as Token;
  return { start: first.start, end, source: [...ids], sourceKind: kind, steps: [], kind };
}

function readType(cursor: Cursor): SpellObject {
  const token = cursor.tokens[cursor.at++] as Token;
  const definition = token.definitions[0] as Definition;
  const maker = makerOf(cursor, token, definition);
  if (maker) return madeBy(cursor, maker, token);
  const kind = kindOfType(cursor, token, definition);
  const source = useWith(definition, token, kind, cursor.situation.vocabulary);
  return { start: token.start, end: token.end, source, sourceKind: kind, steps: [], kind };
}

/** The action whose work `it` stands for, or `them` after a clause about such a thing. */
function makerOf({ makers, previous }: Cursor, token: Token, type: Definition): Use | undefined {
  const { standsFor } = type.spec;
  if (standsFor === 'previous')
    return previous?.isDescribed ? previous.action : previous?.objects[0]?.maker;
  if (standsFor !== 'made') return undefined;
  if (makers[0]) return makers[0];
  const message = `${code(token.name)} means what an earlier clause made, and none makes anything.`;
  throw new SpellError('order', token, message, exampleOf(type));
}

function kindOfType(cursor: Cursor, token: Token, definition: Definition): Kind | undefined {
  const { vocabulary, subject, place } = cursor.situation;
  const { standsFor } = definition.spec;
  if (standsFor === 'previous') {
    const earlier = cursor.previous?.objects[0];
    if (earlier) return earlier.kind;
    const message = `${code(token.name)} means the object of the clause before, and there is none.`;
    throw new SpellError('order', token, message, exampleOf(definition));
  }
  if (standsFor === 'subject' && !subject) {
    const message = `${code(token.name)} means the message that you reply to, and there is none.`;
    throw new SpellError('objects', token, message, 'Cast the spell as a reply to a message.');
  }
  return vocabulary.kind(
    (standsFor && { subject, place, made: undefined }[standsFor]) ?? definition.kinds[0],
  );
}

function readStep(cursor: Cursor, kind: Kind | undefined): Step {
  const tests = [readTest(cursor, kind)];
  while (cursor.tokens[cursor.at]?.name === 'or') {
    cursor.at++;
    tests.push(readTest(cursor, kind));
  }
  const whole = tests.find(({ use }) => !use.definition.spec.test);
  if (!whole) return tests;
  if (tests.length === 1 && !whole.negated) return whole.use;
  const { definition } = whole.use;
  throw new SpellError(
    'order',
    whole.use,
    `${code(definition.word)} works on the whole set, so \`not\` and \`or\` cannot apply to it.`,
    exampleOf(definition),
  );
}

function readTest(cursor: Cursor, kind: Kind | undefined): Test {
  const { tokens, situation } = cursor;
  const negated = tokens[cursor.at]?.name === 'not';
  if (negated) cursor.at++;
  const token = tokens[cursor.at];
  if (token?.definitions[0]?.category !== 'selector') {
    const joint = tokens[cursor.at - 1] as Token;
    const message = `${code(joint.name)} needs a selector after it.`;
    throw new SpellError('order', joint, message, 'Add one, or leave this word out.');
  }
  cursor.at++;
  const { vocabulary } = situation;
  const stoodFor = kindStoodFor(token, kind, vocabulary);
  const definition = chooseMeaning(token, stoodFor ?? kind);
  const served = stoodFor ?? kind ?? vocabulary.kind(definition.kinds[0]);
  return {
    use: useWith(definition, token, served, vocabulary),
    negated,
    through: stoodFor && kind,
  };
}

function kindOfStep(step: Step): Kind | undefined {
  return (isTests(step) ? step[0]?.use : step)?.kind;
}

function scopeOf({ source }: SpellObject) {
  return Array.isArray(source) ? undefined : source.definition.spec.scope;
}

function saysWhere(step: Step, object: SpellObject): boolean {
  const words = scopeOf(object)?.words;
  if (!words || !isTests(step)) return false;
  return step.some(({ use }) => words.includes(use.definition.word));
}

/** `not in:#a` and `in:#a or bots` name no place to look in, unless every place is searched. */
function checkScope(object: SpellObject, steps: readonly (readonly Test[])[]): void {
  const widest = scopeOf(object)?.widest;
  const wordOf = (test?: Test): string | undefined => test?.use.definition.word;
  const isPlace = (tests: readonly Test[]) =>
    tests.every((test) => !test.negated && wordOf(test) === wordOf(tests[0]));
  const vague = steps.find((tests) => !isPlace(tests));
  if (!widest || !vague || steps.some((it) => isPlace(it) && wordOf(it[0]) === widest)) return;
  const use = vague[0]?.use as Use;
  const message = `With \`not\` or \`or\`, this does not say where to look.`;
  throw new SpellError('order', use, message, `Put ${code(widest)} beside it.`);
}
