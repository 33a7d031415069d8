import { MINUTE, SECOND } from '../../../time/duration.js';
import type { Change } from '../journal/change.js';
import type { Task } from '../task.js';

const BURST = 10 * SECOND;
const LONGEST_MEMORY = 60 * MINUTE;
const PLACES = ['channels', 'threads'];

/** What a ward has just done, so that a burst of events does not do it again. */
export class RecentChanges {
  /** Oldest first. */
  readonly #done = new Map<string, { state: string; at: number }>();

  /** What casts that have stepped aside for later events are still going to do. */
  readonly #reserved = new Set<string>();

  /** A ward that looks beyond its subject finds the same set at each event of a burst. */
  constructor(private readonly looksBeyond: boolean) {}

  /** A state is left alone for as long as it is the one that the ward set. */
  covers(task: Task, change: Change, now: number): boolean {
    const { addsUp, write } = task.definition.spec;
    // Each newcomer gets a greeting, though all of them go to one channel.
    if (addsUp || (!write && !this.looksBeyond && PLACES.includes(task.kind.name))) return false;
    const key = keyOf(task, change);
    if (this.#reserved.has(key)) return true;
    const done = this.#done.get(key);
    return done !== undefined && (write ? done.state === change.before : now - done.at < BURST);
  }

  /** Returns the function to call when the tasks have been performed. */
  reserve(tasks: readonly Task[]): () => void {
    const keys = tasks.flatMap((task) => task.changes.map((change) => keyOf(task, change)));
    for (const key of keys) this.#reserved.add(key);
    return () => {
      for (const key of keys) this.#reserved.delete(key);
    };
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

function keyOf({ definition: { word, spec }, action, options }: Task, change: Change): string {
  // One word may set several pieces of a target's state, as `set:` does.
  if (spec.write) return `${word} ${change.stateKey}`;
  // A text that names or pings somebody else is news. One in which a count has risen is not.
  const value = action.parts?.map(({ text }) => text.replace(/\b\d{1,9}\b/g, '')).join();
  return `${word} ${change.targetId} ${change.otherId} ${value} ${options.notify?.id}`;
}
