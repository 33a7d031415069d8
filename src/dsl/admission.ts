import { inspect } from 'node:util';
import { DslError } from './error.js';
import type { MapOf, Scalar, SetOf } from './schema.js';

type Typed = Scalar | SetOf | MapOf;

/** Checks and transforms a scalar, or one value of a set or map. */
export function admitOne(name: string, property: Typed, value: unknown): unknown {
  if (!property.type.test(value)) {
    const subject = property.shape === 'scalar' ? `"${name}"` : `Each value of "${name}"`;
    throw mismatch(subject, property.type.name, value);
  }
  return property.transform ? property.transform(value) : value;
}

/** Checks and transforms a property's whole value, and returns it as it is kept. */
export function admitWhole(name: string, property: Typed, whole: unknown): unknown {
  const admit = (value: unknown) => admitOne(name, property, value);
  switch (property.shape) {
    case 'scalar':
      return admit(whole);
    case 'set':
      if (!Array.isArray(whole)) throw mismatch(`"${name}"`, 'a list', whole);
      return new Set(whole.map(admit));
    case 'map':
      if (!isPlainObject(whole)) throw mismatch(`"${name}"`, 'a plain object', whole);
      return new Map(Object.entries(whole).map(([key, value]) => [key, admit(value)]));
  }
}

function isPlainObject(value: unknown): value is object {
  if (typeof value !== 'object' || value === null) return false;
  return [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

function mismatch(subject: string, expected: string, value: unknown): DslError {
  const shown = inspect(value, { depth: 0, maxArrayLength: 5, maxStringLength: 60 });
  return new DslError(`${subject} must be ${expected}, not ${shown}.`);
}
