import { remedyFor } from '../../../spell/declare/field-checks.js';
import { TomeError } from '../../../spell/syntax/errors.js';

/** An object from a tome that nothing has type-checked. */
export type Loose = Readonly<Record<string, unknown>>;

export function withOnly(known: readonly string[], subject: string, given: Loose): Loose {
  const stray = Object.keys(given).find((key) => !known.includes(key));
  if (stray === undefined) return given;
  throw new TomeError(`${subject} cannot have \`${stray}\`. ${remedyFor(stray, known)}`);
}

export function listIn(given: Loose, key: string): Loose[] {
  const list = given[key] ?? [];
  if (Array.isArray(list) && list.every((it) => typeof it === 'object' && it !== null)) return list;
  throw new TomeError(`Make \`${key}\` an array of objects.`);
}
