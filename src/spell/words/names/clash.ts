import type { Definition } from '../definition.js';

/** Whether the kind of the object could tell two meanings of one name apart. */
export function isToldByKind(one: Definition, other: Definition): boolean {
  return one.category === other.category && ['selector', 'action'].includes(one.category);
}

/** Two meanings can share a name only if they serve different kinds. */
export function clash(one: Definition, other: Definition): boolean {
  if (!isToldByKind(one, other) || one.kinds.length === 0 || other.kinds.length === 0) return true;
  return one.kinds.some((kind) => other.kinds.includes(kind));
}
