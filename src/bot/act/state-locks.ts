import { setTimeout as pause } from 'node:timers/promises';
import type { Awaitable } from '../../spell/words/context.js';
import { toJson } from '../model/task.js';

/** How long the cache may lag behind a change, until Discord's event about it arrives. */
const ECHO_MS = 500;
const POLL_MS = 5;

/**
 * Keeps casts from tripping over each other on one piece of state. It runs on real time, as it
 * waits for the network and not for a moment on the clock.
 */
export class Facets {
  readonly #held = new Map<string, Promise<void>>();
  /** Oldest first. */
  readonly #written = new Map<string, { state: string; until: number }>();
  #turn = 0;

  /** Does the work once no other cast is working on any of these facets. */
  async hold(facets: readonly string[], work: () => Promise<void>): Promise<void> {
    for (;;) {
      const busy = facets.find((facet) => this.#held.has(facet));
      if (busy === undefined) break;
      await this.#held.get(busy);
    }
    const working = Promise.resolve().then(work);
    const released = working
      .catch(() => {})
      .then(() => {
        for (const facet of facets) this.#held.delete(facet);
      });
    for (const facet of facets) this.#held.set(facet, released);
    await working;
  }

  /** Notes that a state has been sent to Discord. */
  expect(facet: string, state: string): void {
    const now = performance.now();
    for (const [old, { until }] of this.#written) {
      if (until > now) break;
      this.#written.delete(old);
    }
    this.#written.delete(facet);
    this.#written.set(facet, { state, until: now + ECHO_MS });
  }

  /** Reads a state, allowing a change that was just sent a moment to show. */
  async read(facet: string, read: () => Awaitable<unknown>): Promise<string> {
    for (;;) {
      const state = toJson(await read());
      const written = this.#written.get(facet);
      if (written?.state === state) this.#written.delete(facet);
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
