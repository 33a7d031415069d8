import type { Context } from '../../spell/words/context.js';

/** Whether a ward is casting. Its next event waits meanwhile, so a word should ask Discord little. */
export function inWard(call: Context): boolean {
  return call.cast.ward !== undefined;
}
