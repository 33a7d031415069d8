import type { Clock } from '../../time/clock.js';
import { MINUTE, SECOND } from '../../time/duration.js';

/** A spell that only answers a question or stops a cast. */
export const ANSWERING = /^(confirm|cancel( +[^\s:]+)?)$/i;

interface Window {
  readonly until: number;
  casts: number;
  answers: number;
}

/** Limits each member's casts in a minute. */
export class CastRate {
  /** Oldest first. */
  readonly #windows = new Map<string, Window>();

  constructor(
    private readonly clock: Clock,
    private readonly perMinute: number,
  ) {}

  /** Undefined lets the cast through. The first one too many gets a sentence, the rest ''. */
  objection(member: string, spell: string): string | undefined {
    if (this.perMinute === 0) return undefined;
    const now = this.clock.now();
    for (const [key, { until }] of this.#windows) {
      if (until > now) break;
      this.#windows.delete(key);
    }
    const window = this.#windows.get(member) ?? { until: now + MINUTE, casts: 0, answers: 0 };
    this.#windows.set(member, window);
    // Whoever has hit the limit must still be able to answer a question, or to stop a cast.
    const tally = ANSWERING.test(spell) ? 'answers' : 'casts';
    if (++window[tally] <= this.perMinute) return undefined;
    if (window[tally] > this.perMinute + 1) return '';
    const seconds = Math.ceil((window.until - now) / SECOND);
    return `Slow down: the limit is ${this.perMinute} spells a minute. Try again in ${seconds} seconds.`;
  }
}
