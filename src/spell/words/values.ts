import { parseDate } from '../../time/dates.js';
import { DAY, parseDuration, SECOND } from '../../time/duration.js';
import { Refusal } from '../syntax/errors.js';
import { fold } from '../syntax/text.js';
import type { Call } from './call.js';
import type { Awaitable } from './context.js';

export interface ValueType<Value = unknown> {
  /** Completes "needs …", as in "a duration such as 10m". */
  readonly description: string;
  /** Returns undefined for text that is no such value, or throws a `Refusal` that says more. */
  parse(text: string, call: Call): Awaitable<Value | undefined>;
  /** Text that `parse` will read back later, where what was typed may not last (a name, `me`). */
  store?(value: Value): string;
  /** Fixed spellings, offered in errors and autocomplete. */
  readonly keywords?: readonly string[];
  /** More spellings for autocomplete. It must answer from memory. */
  suggest?(call: Call, typed: string): Iterable<string>;
  /** Commas are part of the value, unless they stand between quoted values. */
  readonly keepsCommas?: boolean;
  /** The values are items of this kind. */
  readonly kind?: string;
}

interface Pattern {
  test(text: string): boolean;
}

/** The built-in value types and what they give. The bot adds members, roles and the like. */
export interface Values {
  text: string;
  number: number;
  /** A whole number from 1. */
  count: number;
  boolean: boolean;
  /** Milliseconds. */
  duration: number;
  /** Milliseconds since 1970. */
  date: number;
  pattern: Pattern;
  /** The name of one of the kind's fields. */
  field: string;
}

/** A value type by name, one made with `t.value`, or a list of choices. */
export type ValueRef = keyof Values | ValueType | readonly string[];

export type ValueOf<Ref> = Ref extends keyof Values
  ? Values[Ref]
  : Ref extends readonly (infer Choice)[]
    ? Choice
    : Ref extends ValueType<infer Value>
      ? Value
      : undefined;

const LONGEST_DURATION = 100 * 365 * DAY;
const LONGEST_PATTERN = 500;
/** Matching time grows with the program, and `a{1000}` is a short way to a long one. */
const LARGEST_PROGRAM = 2000;
const REPEATS_TOO_MUCH = 'That pattern repeats too much.';

function parseNumber(text: string): number | undefined {
  const digits = text.normalize('NFKC').replace(/,(?=\d{3}(\D|$))/g, '');
  return /^-?\d{1,15}(\.\d+)?$/.test(digits) ? Number(digits) : undefined;
}

function repeatsIn(pattern: string): number {
  const counts = [...pattern.matchAll(/(?<!\\x?)\{(?:\d+,)?(\d+),?\}/g)];
  return counts.reduce((sum, [, count]) => sum + Number(count), 0);
}

async function parsePattern(text: string): Promise<Pattern> {
  if (text.length > LONGEST_PATTERN) {
    throw new Refusal(`A pattern can have at most ${LONGEST_PATTERN} characters.`);
  }
  // Compiling is slow too, so what is plainly too large is refused before it.
  if (repeatsIn(text) > LARGEST_PROGRAM) throw new Refusal(REPEATS_TOO_MUCH);
  const { RE2JS, RE2JSException } = await import('re2js');
  try {
    const pattern = RE2JS.compile(text.normalize('NFKC'), RE2JS.CASE_INSENSITIVE);
    if (pattern.programSize() > LARGEST_PROGRAM) throw new Refusal(REPEATS_TOO_MUCH);
    return { test: (subject) => pattern.test(subject.normalize('NFKC')) };
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    throw new Refusal(
      `That is no pattern I can run (${error.message}). Lookaround and backreferences do not work.`,
    );
  }
}

export function choice(choices: readonly string[]): ValueType<string> {
  return {
    description: `one of ${choices.join(', ')}`,
    keywords: choices,
    parse: (text) => choices.find((each) => fold(each) === fold(text)),
  };
}

const TRUTHS = new Map([
  ...['on', 'yes', 'true'].map((word) => [word, true] as const),
  ...['off', 'no', 'false'].map((word) => [word, false] as const),
]);

export const BUILT_IN_VALUES: Readonly<Record<string, ValueType>> = {
  text: { description: 'some text', keepsCommas: true, parse: (text) => text },
  number: { description: 'a number', keepsCommas: true, parse: parseNumber },
  count: {
    description: 'a whole number from 1',
    keepsCommas: true,
    suggest: () => ['10', '50', '100'],
    parse(text) {
      const number = parseNumber(text) ?? 0;
      return Number.isInteger(number) && number >= 1 ? number : undefined;
    },
  },
  boolean: {
    description: 'on or off',
    keywords: ['on', 'off'],
    parse: (text) => TRUTHS.get(fold(text)),
  },
  duration: {
    description: 'a duration such as 90s, 10m, 1h30m or 2d',
    suggest: () => ['10m', '1h', '1d', '7d'],
    parse(text) {
      const negative = /^\p{Pd}/u.test(text);
      const ms = parseDuration(negative ? text.slice(1) : text);
      if (ms !== undefined && (negative || ms < SECOND || ms > LONGEST_DURATION)) {
        throw new Refusal('A duration runs from 1 second to 100 years.');
      }
      return ms;
    },
  },
  date: {
    description: 'a date such as 2026-03-04 or "4 March 2026"',
    keepsCommas: true,
    parse(text, { timezone }) {
      if (/^\d{1,2}[/.-]\d{1,2}[/.-]\d{2,4}\b/.test(text)) {
        throw new Refusal('That date can be read two ways. Write the year first: 2026-03-04.');
      }
      return parseDate(text, timezone);
    },
  },
  pattern: { description: 'a regular expression', keepsCommas: true, parse: parsePattern },
  field: {
    description: 'the name of a field',
    suggest: ({ kind, fields }) => fields.names(kind),
    parse: (text, { kind, fields }) => fields.check(kind, text),
  },
};
