import { Refusal } from '../../spell/syntax/errors.js';

const USUAL_READS = 450;

/** Follows the requests of one cast, whichever word makes them, and limits those that read. */
export class RequestMeter {
  underWay = 0;
  /** How many messages of history the spell has fetched. */
  scanned = 0;
  #reads = 0;
  #mostReads = USUAL_READS;

  constructor(private readonly signal: AbortSignal) {}

  get mayRead(): boolean {
    return this.#reads < this.#mostReads;
  }

  get limit(): string {
    return `the limit of ${this.#mostReads} requests that one spell may read with`;
  }

  raiseLimit(reads: number): void {
    this.#mostReads = Math.max(this.#mostReads, reads);
  }

  /** Throws if the request must not be made. */
  admit(isRead: boolean): void {
    // A word that was given up on may wake later, and what it did then would not be journalled.
    if (this.signal.reason?.why === 'stalled') throw this.signal.reason;
    if (!isRead) return;
    if (!this.mayRead) throw new Refusal(`This is past ${this.limit}. Narrow the spell.`);
    this.#reads++;
  }
}
