import type { Clock } from '../../time/clock.js';
import { DAY, parseDuration } from '../../time/duration.js';

/** Milliseconds, or text such as `10m` or `1h30m`. */
export type Span = number | string;

export function milliseconds(span: Span): number {
  const ms = typeof span === 'number' ? span : parseDuration(span);
  if (ms === undefined || !Number.isFinite(ms) || ms < 0) {
    throw new RangeError(`"${span}" is not a duration such as 90s, 10m or 2d.`);
  }
  return ms;
}

interface Alarm {
  at: number;
  task(): unknown;
}

/** A clock that can be moved forward. Unless it is `flowing`, it moves in no other way. */
export class PracticeClock implements Clock {
  /** Earliest first; those of one moment in the order they were set. */
  #alarms: Alarm[] = [];
  #offset: number;
  #timer: NodeJS.Timeout | undefined;

  /** `started` is given each task's outcome. */
  constructor(
    start: number,
    private readonly flowing: boolean,
    private readonly started: (outcome: Promise<unknown>) => void,
  ) {
    this.#offset = start - (flowing ? Date.now() : 0);
  }

  readonly now = (): number => this.#offset + (this.flowing ? Date.now() : 0);

  readonly after = (ms: number, task: () => unknown): (() => void) => {
    const alarm = { at: this.now() + Math.max(0, ms), task };
    this.#alarms.splice(this.#alarms.findLastIndex(({ at }) => at <= alarm.at) + 1, 0, alarm);
    this.#arm();
    return () => {
      this.#alarms = this.#alarms.filter((other) => other !== alarm);
    };
  };

  /** Moves to the next task and starts it. With none due by `limit`, moves there and says so. */
  step(limit = this.now()): boolean {
    const [next] = this.#alarms;
    const due = next && next.at <= limit ? this.#alarms.shift() : undefined;
    this.#offset += Math.max(0, (due?.at ?? limit) - this.now());
    this.#arm();
    if (due) this.started((async () => due.task())());
    return due !== undefined;
  }

  /** Forgets every task, as the end of a process does. */
  clear(): void {
    this.#alarms = [];
    this.#arm();
  }

  #arm(): void {
    clearTimeout(this.#timer);
    const [next] = this.#alarms;
    if (!next) return;
    const wait = Math.max(0, next.at - this.now());
    if (this.flowing || wait === 0)
      this.#timer = setTimeout(() => this.step(), Math.min(wait, DAY));
  }
}
