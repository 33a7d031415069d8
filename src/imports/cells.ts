import { Refusal } from '../spell/syntax/errors.js';
import { code, shorten } from '../spell/syntax/text.js';

/** A bare id, a mention, text that a spreadsheet was told to keep, or `name (id)`. */
const ID = /^(?:['`]?(\d{1,20})`?|<@!?(\d{1,20})>|="(\d{1,20})"|.*\((?:ID:? ?)?(\d{15,20})\))$/s;
const AS_NUMBER = /^\d([.,]\d+)?e\+?\d+$|^\d{16,}[.,]0+$|^\d{1,3}([\s,.']\d{3}){5,}([.,]0+)?$/i;

export const ROUNDED =
  'A spreadsheet keeps only 15 digits of a number. Export the file again, and open its id columns as text.';

/** Runs a reader of one row, and says where a mistake lies. */
export function atPlace<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(`${place}: ${error.message}`) : error;
  }
}

export function quoted(value: unknown): string {
  return code(shorten(typeof value === 'string' ? value : JSON.stringify(value), 40));
}

/** Undefined if the value is empty. Numbers arrive as the text that they were written in. */
export function optionalId(value: unknown, field: string): string | undefined {
  const text = textOf(value, field)?.normalize('NFKC');
  if (text === undefined) return undefined;
  const id = ID.exec(text)?.slice(1).find(Boolean);
  if (id) return id;
  const why = AS_NUMBER.test(text) ? `has been rounded. ${ROUNDED}` : 'is not an id.';
  throw new Refusal(`the ${field} ${quoted(text)} ${why}`);
}

export function idOf(value: unknown, field: string): string {
  return required(optionalId(value, field), field);
}

export function required<T>(value: T | undefined, field: string): T {
  if (value === undefined) throw new Refusal(`the ${field} is missing.`);
  return value;
}

/** Undefined if the value is empty. Neither store keeps a NUL or half a character. */
export function textOf(value: unknown, field: string): string | undefined {
  if (value === undefined || value === null) return undefined;
  if (typeof value !== 'string') throw new Refusal(`the ${field} ${quoted(value)} is not text.`);
  return (
    value
      .replace(/[\0\p{Cs}]/gu, '')
      .replace(/\r\n?/g, '\n')
      .trim() || undefined
  );
}

export function recordOf(value: unknown): Readonly<Record<string, unknown>> {
  if (typeof value === 'object' && value !== null) return value as Record<string, unknown>;
  throw new Refusal(`${quoted(value)} stands where an object belongs.`);
}
