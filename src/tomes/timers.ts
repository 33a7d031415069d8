type Task = (...args: unknown[]) => unknown;
type Start = (task: () => void, ms?: number) => NodeJS.Timeout;

/** The bare `setTimeout` and `setInterval` of one version of a tome, which end with it. */
export class Timers {
  readonly #timeouts = new TimerGroup(setTimeout, false);
  readonly #intervals = new TimerGroup(setInterval, true);

  /** Stands in for the globals of the same names. */
  readonly globals;

  constructor(guard: (task: () => unknown) => unknown) {
    const starter =
      (group: TimerGroup) =>
      (task: Task, ms?: number, ...args: unknown[]) =>
        group.add(() => guard(() => task(...args)), ms);
    const clear = (timer: NodeJS.Timeout) => {
      this.#timeouts.remove(timer);
      this.#intervals.remove(timer);
    };
    this.globals = {
      // The copied properties are those that `promisify(setTimeout)` looks for.
      setTimeout: Object.assign(starter(this.#timeouts), setTimeout),
      setInterval: starter(this.#intervals),
      clearTimeout: clear,
      clearInterval: clear,
    };
  }

  endIntervals(): void {
    this.#intervals.end();
  }

  endTimeouts(): void {
    this.#timeouts.end();
  }
}

class TimerGroup {
  readonly #pending = new Set<NodeJS.Timeout>();
  #ended = false;

  constructor(
    private readonly start: Start,
    private readonly repeats: boolean,
  ) {}

  add(task: () => unknown, ms?: number): NodeJS.Timeout {
    const timer = this.start(() => {
      if (!this.repeats) this.#pending.delete(timer);
      // `refresh()` can revive a timeout that is no longer listed.
      if (!this.#ended) task();
    }, ms);
    if (this.#ended) clearTimeout(timer);
    else this.#pending.add(timer);
    return timer;
  }

  remove(timer: NodeJS.Timeout): void {
    clearTimeout(timer);
    this.#pending.delete(timer);
  }

  end(): void {
    this.#ended = true;
    for (const timer of this.#pending) this.remove(timer);
  }
}
