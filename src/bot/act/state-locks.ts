import { setTimeout as pause } from 'node:timers/promises';
import type { Change } from '../model/journal/change.js';
import { toJson } from '../model/journal/change.js';
import type { Task } from '../model/task.js';
import type { StateReader } from '../plan/planning.js';

/** How long the cache may lag behind a change, until Discord's event about it arrives. */
const ECHO_MS = 500;
const POLL_MS = 5;

/**
 * Keeps casts from tripping over each other on one piece of state. It runs on real time, as it
 * waits for the network and not for a moment on the clock.
 */
export class StateLocks implements StateReader {
  readonly #held = new Map<string, Promise<void>>();
  /** Oldest first. */
  readonly #written = new Map<string, { state: string; until: number }>();
  #turn = 0;

  /** Does the work once no other cast is working on any of these pieces of state. */
  async hold<T>(keys: readonly string[], work: () => Promise<T>): Promise<T> {
    for (;;) {
      const busy = keys.find((key) => this.#held.has(key));
      if (busy === undefined) break;
      await this.#held.get(busy);
    }
    const working = Promise.resolve().then(work);
    const released = working
      .catch(() => {})
      .then(() => {
        for (const key of keys) this.#held.delete(key);
      });
    for (const key of keys) this.#held.set(key, released);
    return working;
  }

  /** Notes that a state has been sent to Discord. */
  expect(key: string, state: string): void {
    const now = performance.now();
    for (const [old, { until }] of this.#written) {
      if (until > now) break;
      this.#written.delete(old);
    }
    this.#written.delete(key);
    this.#written.set(key, { state, until: now + ECHO_MS });
  }

  /** Reads a state, allowing a change that was just sent a moment to show. */
  async read(task: Task, { target, other, stateKey }: Change): Promise<string> {
    for (;;) {
      const state = toJson(await task.definition.spec.read?.(target, task.call(other)));
      const written = this.#written.get(stateKey);
      if (written?.state === state) this.#written.delete(stateKey);
      if (!written || written.state === state || written.until < performance.now()) return state;
      await pause(POLL_MS);
    }
  }

  /** A number that rises with each change, also across restarts. */
  nextTurn(): number {
    this.#turn = Math.max(this.#turn + 1, Date.now() * 1000);
    return this.#turn;
  }
}
