import { DAY, parseDuration, SECOND } from '../../time/duration.js';
import type { Practice } from '../kit/practice.js';
import { stamp } from './markdown.js';

const LONGEST_WAIT = 365 * DAY;

/** Moves the clock by a span as it was typed, and says what time it is then. */
export async function waitFor(kit: Practice, span: string): Promise<string> {
  const ms = parseDuration(span);
  if (ms === undefined || ms > LONGEST_WAIT) {
    throw new Error('Give a duration of up to a year, such as /wait 10m.');
  }
  await kit.advance(ms);
  return `It is now ${stamp(kit.clock.now() / SECOND, 'F', 0)}.`;
}
