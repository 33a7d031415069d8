import { Refusal, SpellError } from '../syntax/errors.js';
import type { Part } from '../syntax/scanner.js';
import { code, exampleOf, shorten } from '../syntax/text.js';
import type { AnyCall } from '../words/call.js';
import type { Context } from '../words/context.js';
import { THINGS } from '../words/kind.js';
import type { ValueType } from '../words/values.js';
import type { Vocabulary } from '../words/vocabulary.js';
import type { Use } from './spell.js';

/** What a tome's words are told in one cast. */
export type TomeCall = Context & { readonly settings: unknown };

/** Whoever casts a spell: the Demon, or the bot. */
export interface Host {
  readonly vocabulary: Vocabulary;
  contextOf(tome: string): TomeCall;
}

const NOTHING = Object.freeze({});
const NONE = Object.freeze([]);

export function callOf(use: Use, host: Host, value = use.values[0]): AnyCall {
  // The spread comes last: V8 is many times slower at adding fields to a copy.
  return {
    value,
    kind: use.kind ?? THINGS,
    hints: NOTHING,
    filters: NONE,
    options: NOTHING,
    other: undefined,
    args: use.args ?? NOTHING,
    ...host.contextOf(use.definition.tome),
  };
}

/** The values that some parts stand for. Text splits only between quoted values. */
export function split(parts: readonly Part[], type: ValueType): Part[] {
  const values: Part[] = [];
  for (const part of parts) {
    const last = values.at(-1);
    if (type.keepsCommas && last && !last.quoted && !part.quoted) {
      values[values.length - 1] = { text: `${last.text},${part.text}`, quoted: false };
    } else values.push(part);
  }
  return values;
}

/** Throws a `Refusal` that says what was wanted. */
export async function parseValue(part: Part, type: ValueType, call: AnyCall): Promise<unknown> {
  if (part.text.trim() === '') throw new Refusal(`The value is empty. I need ${type.description}.`);
  const value = await type.parse(part.text, call);
  if (value !== undefined) return value;
  throw new Refusal(`${code(shorten(part.text, 60))} is not ${type.description}.`);
}

/** Turns the text of a word's values into what its functions are given. */
export async function bind(use: Use, host: Host): Promise<void> {
  const { definition, parts, argParts } = use;
  const { spec } = definition;
  const call = callOf(use, host);
  const parse = async (given: readonly Part[], type: ValueType, many: boolean) => {
    const texts = split(given, type);
    if (texts.length > 1 && !many) throw new Refusal(`${code(definition.word)} takes one value.`);
    const values: unknown[] = [];
    for (const text of texts) values.push(await parseValue(text, type, call));
    return values;
  };
  try {
    const type = host.vocabulary.valueTypeOf(definition);
    if (parts && type) use.values = await parse(parts, type, Boolean(spec.test ?? spec.with));
    if (!argParts) return;
    use.args = {};
    for (const [name, given] of Object.entries(argParts)) {
      const argType = host.vocabulary.valueType(spec.params?.[name]?.value) as ValueType;
      [use.args[name]] = await parse(given, argType, false);
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new SpellError('value', use, error.message, exampleOf(definition));
  }
}

export function hasValues(use: Use): boolean {
  return use.parts !== undefined || use.argParts !== undefined;
}

/** Refuses the spell if a guard of the word does not hold. */
export async function guard(use: Use, host: Host): Promise<void> {
  for (const { test, refusal } of use.definition.spec.guards ?? []) {
    if (!(await test(callOf(use, host)))) throw new SpellError('refused', use, refusal, '');
  }
}
