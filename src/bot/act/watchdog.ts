import type { Awaitable } from '../../spell/words/context.js';
import type { Clock } from '../../time/clock.js';
import { MINUTE, SECOND } from '../../time/duration.js';
import { Stop } from '../model/stop.js';

const TICK = 2.5 * SECOND;
const PATIENCE = 15 * SECOND;
const PATIENCE_WITH_DISCORD = 10 * MINUTE;

export interface Watched {
  /** Whether it waits for Discord, which is no stall. */
  isWaiting(): boolean;
  /** Whether a request of its own is under way, which may yet take effect. */
  hasSent(): boolean;
  showProgress(progress: string): void;
}

/** Watches a cast at work: shows its progress, and gives up on a word that never returns. */
export class Watchdog {
  #progress = 'Looking';
  #startedAt = 0;
  #busyAt = 0;
  /** Set only while words are at work. Waiting for the store, or for its turn, is no stall. */
  #interrupt: ((stop: Stop) => void) | undefined;
  #cancellable = false;
  #callOff: (() => void) | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly abort: AbortController,
    private readonly watched: Watched,
  ) {}

  /** For work that changes nothing, and so can be dropped at any moment. */
  watch<T>(work: () => Awaitable<T>): Promise<T> {
    return this.#watch(work, true);
  }

  /** For a change: it is seen through even if the cast is cancelled, so that its result is known. */
  seeThrough<T>(work: () => Awaitable<T>): Promise<T> {
    return this.#watch(work, false);
  }

  report(progress: string): void {
    this.#progress = progress;
    this.#busyAt = this.clock.now();
  }

  stop(why: Stop['why']): void {
    const stop = new Stop(why);
    this.abort.abort(stop);
    if (this.#cancellable || why === 'stalled') this.#interrupt?.(stop);
  }

  /** The cast has ended, or waits for an answer. */
  rest(): void {
    this.#callOff?.();
    this.#callOff = undefined;
  }

  #watch<T>(work: () => Awaitable<T>, cancellable: boolean): Promise<T> {
    const { clock } = this;
    this.#startedAt = this.#busyAt = clock.now();
    this.#cancellable = cancellable;
    this.#callOff ??= clock.after(TICK, () => this.#tick());
    return new Promise<T>((resolve, reject) => {
      this.#interrupt = reject;
      Promise.resolve(work()).then(resolve, reject);
    }).finally(() => {
      this.#interrupt = undefined;
    });
  }

  #tick(): void {
    const { clock, watched } = this;
    const now = clock.now();
    // A rate limit has no upper bound, and a change that lands later must still be journalled.
    const isOwedAnswer = !this.#cancellable && watched.hasSent();

    if (isOwedAnswer || watched.isWaiting()) this.#busyAt = now;
    const isLate =
      now - this.#busyAt >= PATIENCE ||
      (!isOwedAnswer && now - this.#startedAt >= PATIENCE_WITH_DISCORD);
    if (isLate && this.#interrupt) {
      this.#callOff = undefined;
      this.stop('stalled');
      return;
    }
    this.#callOff = clock.after(TICK, () => this.#tick());
    const isHeldUp = isOwedAnswer && now - this.#startedAt >= PATIENCE;
    watched.showProgress(isHeldUp ? `${this.#progress}, waiting for Discord` : this.#progress);
  }
}
