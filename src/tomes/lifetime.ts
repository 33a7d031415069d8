import type { Logger } from 'pino';
import type { Hook, TomeContext } from '../spell/words/hooks.js';
import type { Tome } from '../spell/words/tome.js';
import type { Clock } from '../time/clock.js';
import { Timers } from './timers.js';

/** What the bot does for the tomes in its registry. */
export interface TomeHost {
  context(tome: Tome): Omit<TomeContext, 'signal'>;
  /** Returns a function that stops the listening. */
  listen(tome: Tome, event: string, listener: (...args: unknown[]) => unknown): () => void;
  /** Resolves when the casts that are running now have ended. */
  drained(): Promise<void>;
}

export interface Surroundings {
  host: TomeHost;
  clock: Clock;
  logger: Logger;
}

const TIME_LIMIT_SECONDS = 10;

/** All that one version of a tome has set going: `prepare`, `start`, `stop`, then `dispose`. */
export class Lifetime {
  readonly timers = new Timers((task) => this.#guard('timer', task));
  readonly #abort = new AbortController();
  readonly #starts: (() => void)[] = [];
  readonly #stops: (() => void)[] = [];
  readonly #cleanUps: (() => unknown)[] = [];
  #running = false;

  constructor(
    private readonly name: string,
    private readonly surroundings: Surroundings,
  ) {}

  /** Does all that can fail. Listeners and timers stay quiet until `start`. */
  async prepare(tome: Tome): Promise<void> {
    if (tome.hooks.length === 0) return;
    const context = { ...this.surroundings.host.context(tome), signal: this.#abort.signal };
    await this.#inTime('set-up', async () => {
      for (const hook of tome.hooks) {
        this.#abort.signal.throwIfAborted();
        await this.#attach(tome, hook, context);
      }
    });
  }

  start(): void {
    this.#running = true;
    for (const start of this.#starts.splice(0)) start();
  }

  /** Ends listeners and repeating timers, but nothing that a running cast may still need. */
  stop(): void {
    this.#running = false;
    for (const stop of this.#stops.splice(0)) stop();
    this.timers.endIntervals();
  }

  async dispose(): Promise<void> {
    this.stop();
    this.#abort.abort();
    for (const cleanUp of this.#cleanUps.splice(0).reverse()) {
      await this.#guard('clean-up', () => this.#inTime('clean-up', cleanUp));
    }
    this.timers.endTimeouts();
  }

  async #attach(tome: Tome, hook: Hook, context: TomeContext): Promise<void> {
    if (hook.on === 'event') {
      const listener = (...args: unknown[]) =>
        this.#running ? this.#guard('listener', () => hook.run(context, ...args)) : undefined;
      this.#stops.push(this.surroundings.host.listen(tome, hook.event, listener));
    } else if (hook.on === 'timer') {
      this.#starts.push(() => this.#repeat(hook.every, () => hook.run(context)));
    } else {
      const result = await hook.run(context);
      if (typeof result !== 'function') return;
      const cleanUp = () => result();
      // A set-up that outlasted its limit still gets to undo what it did.
      if (this.#abort.signal.aborted) await this.#guard('clean-up', cleanUp);
      else this.#cleanUps.push(cleanUp);
    }
  }

  /** A turn is skipped while the one before is still running. */
  #repeat(ms: number, task: () => unknown): void {
    const { clock } = this.surroundings;
    let busy: Promise<unknown> | undefined;
    const turn = () => {
      cancel = clock.after(ms, turn);
      if (busy) return undefined;
      busy = this.#guard('timer', task)?.finally(() => {
        busy = undefined;
      });
      return busy;
    };
    let cancel = clock.after(ms, turn);
    this.#stops.push(() => cancel());
  }

  /** Logs what `task` throws. Returns a promise only if the task did. */
  #guard(what: string, task: () => unknown): Promise<unknown> | undefined {
    const log = (err: unknown) =>
      this.surroundings.logger.error({ err, tome: this.name }, `A tome's ${what} failed`);
    try {
      const result = task();
      if (result instanceof Promise) return result.catch(log);
    } catch (error) {
      log(error);
    }
    return undefined;
  }

  async #inTime(what: string, task: () => unknown): Promise<void> {
    let cancel = () => {};
    const limit = new Promise((_, reject) => {
      cancel = this.surroundings.clock.after(TIME_LIMIT_SECONDS * 1000, () =>
        reject(new Error(`The ${what} did not end within ${TIME_LIMIT_SECONDS} seconds.`)),
      );
    });
    try {
      await Promise.race([task(), limit]);
    } finally {
      cancel();
    }
  }
}
