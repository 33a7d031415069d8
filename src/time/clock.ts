/** The one source of time, so that tests can move it. */
export interface Clock {
  now(): number;
  /** Runs `task` once, `ms` from now. Returns a function that calls it off. */
  after(ms: number, task: () => unknown): () => void;
}

/** A longer delay makes a Node timer fire at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: Date.now,
  after(ms, task) {
    let timer: NodeJS.Timeout;
    const wait = (left: number): void => {
      timer =
        left > LONGEST_TIMER
          ? setTimeout(wait, LONGEST_TIMER, left - LONGEST_TIMER)
          : setTimeout(task, left);
    };
    wait(Math.max(0, ms));
    return () => clearTimeout(timer);
  },
};
