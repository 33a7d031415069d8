import { Refusal, SpellError } from '../../syntax/errors.js';
import { withRealBraces } from '../../syntax/places.js';
import type { Part } from '../../syntax/scanner.js';
import { code, exampleOf, shorten } from '../../syntax/text.js';
import type { AnyCall } from '../../words/call.js';
import type { Awaitable, Context } from '../../words/context.js';
import { THINGS } from '../../words/kind.js';
import type { Permission } from '../../words/needs.js';
import type { ValueType } from '../../words/values.js';
import type { Vocabulary } from '../../words/vocabulary.js';
import type { Use } from '../spell.js';
import { type Lists, valuesFromLists } from './from-lists.js';
import { parsePinned } from './pins.js';

/** What a tome's words are told in one cast. */
export type TomeCall = Context & { readonly settings: unknown };

/** Whoever casts a spell: the Demon, or the bot. */
export interface Host {
  readonly vocabulary: Vocabulary;
  contextOf(tome: string): TomeCall;
  /** A test for the items that this selector must pass by, whatever it would say of them. */
  spares?(use: Use): ((item: unknown) => Awaitable<boolean>) | undefined;
  /** The contexts of others who stand behind the cast. Its checks are made on each of them too. */
  readonly editorContexts?: readonly object[];
  isOff?(tome: string): boolean;
  objectionToField?(name: string, permission: Permission): string | undefined;
  /** Whether everyone reads that channel, or else the one where the spell is cast. */
  isPublic?(channelId?: string): boolean;
  /** Whether this spell or a saved one gives that value to the action, or listens for it. */
  willMake?(action: string, value: string): boolean;
  readonly lists?: Lists;
  /** Whether the caster holds a moderator's permission. Outside the bot everyone counts as staff. */
  readonly isStaff?: boolean;
  /** The cast that this one stands inside, as a ward's spell does while it is being saved. */
  readonly outer?: { note(text: string): void } | undefined;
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
  const text = withRealBraces(part.text);
  const value = await (call.pins ? parsePinned(text, type, call) : type.parse(text, call));
  if (value !== undefined) return value;
  throw new Refusal(`${code(shorten(text, 60))} is not ${type.description}.`);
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
    if (type && use.fromLists) {
      use.values = await valuesFromLists(use, {
        lists: host.lists ?? new Map(),
        isStaff: host.isStaff ?? true,
        type,
        parse: (text) => parseValue({ text, quoted: true }, type, call),
        note: (host.outer ?? call).note,
      });
    } else if (parts && type)
      use.values = await parse(parts, type, Boolean(spec.test ?? spec.with));
    if (!argParts) return;
    use.args = {};
    for (const [name, given] of Object.entries(argParts)) {
      const argType = host.vocabulary.valueType(spec.params?.[name]?.value) as ValueType;
      [use.args[name]] = await parse(given, argType, false);
      // A spell inside this one is read again, and an argument in it is still no place then.
      if (name === 'spell' && spec.params?.[name]?.rest) use.args[name] = given[0]?.text;
    }
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new SpellError('value', use, error.message, exampleOf(definition));
  }
}

/** The call, and the same as each editor would make it. */
export function asEveryone(call: AnyCall, { editorContexts = [] }: Host): AnyCall[] {
  return [call, ...editorContexts.map((context) => ({ ...call, ...context, note() {} }))];
}

export function hasValues(use: Use): boolean {
  return use.parts !== undefined || use.argParts !== undefined;
}

/** Refuses the spell if a guard of the word does not hold. */
export async function guard(use: Use, host: Host): Promise<void> {
  for (const { test, refusal } of use.definition.spec.guards ?? []) {
    for (const call of asEveryone(callOf(use, host), host)) {
      if (!(await test(call))) throw new SpellError('refused', use, refusal, '');
    }
  }
}
