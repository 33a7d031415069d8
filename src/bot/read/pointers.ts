import type { Use } from '../../spell/read/spell.js';

/** The values whose meaning moves with the cast. */
export const MOVING = /^(this|here|me|actor)$/i;

/** Whether a word's value is one of these pointers. */
export function pointsAt(use: Use, pointers: RegExp): boolean {
  return use.parts?.some((part) => pointers.test(part.text)) ?? false;
}
