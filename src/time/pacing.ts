import { setImmediate } from 'node:timers/promises';

/** Small enough that costly work on one slice, such as a pattern, stays within a few ms. */
const SLICE = 256;
const LONGEST_TURN_MS = 8;

/** Works through a large array in slices, letting other servers' events in between. */
export async function inSlices<T>(
  items: readonly T[],
  work: (slice: T[]) => unknown,
): Promise<void> {
  let turnEnds = performance.now() + LONGEST_TURN_MS;
  for (let from = 0; from < items.length; from += SLICE) {
    const pending = work(items.slice(from, from + SLICE));
    if (pending instanceof Promise) await pending;
    if (performance.now() > turnEnds) {
      await setImmediate();
      turnEnds = performance.now() + LONGEST_TURN_MS;
    }
  }
}

/** A stable ascending sort that does not stall the bot. Items without a key come first. */
export async function sortBy<T>(
  items: readonly T[],
  key: (item: T) => number | string | null | undefined,
): Promise<T[]> {
  type Keyed = { item: T; key: ReturnType<typeof key> };
  const before = (a: Keyed, b: Keyed): boolean => b.key != null && (a.key == null || a.key < b.key);
  let runs: Keyed[][] = [];
  await inSlices(items, (slice) => {
    const keyed = slice.map((item) => ({ item, key: key(item) }));
    runs.push(keyed.sort((a, b) => (before(a, b) ? -1 : Number(before(b, a)))));
  });
  while (runs.length > 1) {
    const merged: Keyed[][] = [];
    for (const [left = [], right = []] of chunks(runs, 2)) merged.push(merge(left, right, before));
    runs = merged;
    await setImmediate();
  }
  return (runs[0] ?? []).map(({ item }) => item);
}

function merge<T>(left: T[], right: T[], before: (a: T, b: T) => boolean): T[] {
  const merged: T[] = [];
  let next = 0;
  for (const item of left) {
    while (next < right.length && before(right[next] as T, item)) merged.push(right[next++] as T);
    merged.push(item);
  }
  return merged.concat(right.slice(next));
}

export function* chunks<T>(items: readonly T[], size: number): Generator<T[]> {
  for (let from = 0; from < items.length; from += size) yield items.slice(from, from + size);
}
