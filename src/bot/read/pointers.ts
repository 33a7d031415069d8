import type { Use } from '../../spell/read/spell.js';

/** Whether a word's value is one of these pointers. */
export function pointsAt(use: Use, pointers: RegExp): boolean {
  return use.parts?.some((part) => pointers.test(part.text)) ?? false;
}
