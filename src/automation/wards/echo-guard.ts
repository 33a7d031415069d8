import { MINUTE, SECOND } from '../../time/duration.js';

const MOST_ROUNDS = 20;
/** An answer that takes longer than this is taken for something new. */
const SLOWEST_ANSWER = 10 * MINUTE;
const HUSH = 10 * SECOND;

/**
 * Breaks a loop between a ward and another bot that answers it. A loop ends as soon as one side is
 * silent once, so after many rounds the ward holds its tongue with bots for a moment.
 */
export class EchoGuard {
  #rounds = 0;
  #actedAt = Number.NEGATIVE_INFINITY;
  #hushedUntil = 0;

  /** Whether the ward must keep quiet about this event of a bot's. */
  hushes(at: number): boolean {
    if (at - this.#actedAt > SLOWEST_ANSWER) this.#rounds = 0;
    if (this.#rounds >= MOST_ROUNDS) {
      this.#rounds = 0;
      this.#hushedUntil = at + HUSH;
    }
    return at < this.#hushedUntil;
  }

  /** The ward has acted on an event of a bot's. */
  acted(at: number): void {
    this.#rounds++;
    this.#actedAt = at;
  }
}
