import type { Awaitable } from '../../spell/words/context.js';
import { MINUTE, SECOND } from '../../time/duration.js';
import { Stop } from '../reply/faults.js';
import type { Voice } from '../reply/reply-writer.js';
import type { Cast } from '../run/cast.js';

const TICK = 2.5 * SECOND;
const PATIENCE = 15 * SECOND;
const PATIENCE_WITH_DISCORD = 10 * MINUTE;

/** Watches a cast at work: shows its progress, and gives up on a word that never returns. */
export class Vigil {
  #progress = 'Looking';
  #stirredAt = 0;
  #busyAt = 0;
  /** Set only while words are at work. Waiting for the store, or for its turn, is no stall. */
  #interrupt: ((stop: Stop) => void) | undefined;
  #cancellable = false;
  #callOff: (() => void) | undefined;

  constructor(
    private readonly cast: Cast,
    private readonly voice: Voice,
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
  }

  stop(why: Stop['why']): void {
    const stop = new Stop(why);
    this.cast.abort.abort(stop);
    if (this.#cancellable || why === 'stalled') this.#interrupt?.(stop);
  }

  /** The cast has ended, or waits for an answer. */
  rest(): void {
    this.#callOff?.();
    this.#callOff = undefined;
  }

  #watch<T>(work: () => Awaitable<T>, cancellable: boolean): Promise<T> {
    const { clock } = this.cast.services;
    this.#stirredAt = this.#busyAt = clock.now();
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
    const { services, scene, prefix, unattended } = this.cast;
    const now = services.clock.now();
    if (scene.isWaiting()) this.#busyAt = now;
    const isLate = now - this.#busyAt >= PATIENCE || now - this.#stirredAt >= PATIENCE_WITH_DISCORD;
    if (isLate && this.#interrupt) {
      this.#callOff = undefined;
      this.stop('stalled');
      return;
    }
    this.#callOff = services.clock.after(TICK, () => this.#tick());
    if (!unattended) this.voice.progress(`${this.#progress}… \`${prefix}cancel\` stops it.`);
  }
}
