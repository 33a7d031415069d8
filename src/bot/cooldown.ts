import { MINUTE, SECOND } from '../time/duration.js';
import type { Change, Task } from './task.js';

const BURST = 10 * SECOND;
const LONGEST_MEMORY = 60 * MINUTE;

/** What a ward has just done, so that a burst of events does not do it again. */
export class Cooldown {
  /** Oldest first. */
  readonly #done = new Map<string, { state: string; at: number }>();

  /** A state is left alone for as long as it is the one that the ward set. */
  covers(task: Task, change: Change, now: number): boolean {
    const done = this.#done.get(keyOf(task, change));
    if (!done) return false;
    return task.definition.spec.write ? done.state === change.before : now - done.at < BURST;
  }

  remember(task: Task, change: Change, now: number): void {
    for (const [key, { at }] of this.#done) {
      if (now - at < LONGEST_MEMORY) break;
      this.#done.delete(key);
    }
    const key = keyOf(task, change);
    this.#done.delete(key);
    this.#done.set(key, { state: change.after, at: now });
  }
}

function keyOf({ definition }: Task, { targetId, otherId }: Change): string {
  return `${definition.word} ${targetId} ${otherId}`;
}
