import { distance } from 'fastest-levenshtein';

/** The words of the grammar itself, which no tome can define. */
export const JOINTS: readonly string[] = ['then', 'not', 'or'];

/** The names within a slip or two of `name`, nearest first. Swapped letters are one slip. */
export function nearestOf(name: string, names: Iterable<string>): string[] {
  const allowed = name.length > 6 ? 2 : 1;
  const swaps = new Set(
    [...name.slice(0, 40)].map(
      (_, at) => name.slice(0, at) + name.charAt(at + 1) + name.charAt(at) + name.slice(at + 2),
    ),
  );
  return [...names]
    .filter((other) => Math.abs(other.length - name.length) <= allowed)
    .map((other) => ({ other, slips: swaps.has(other) ? 0.5 : distance(name, other) }))
    .filter(({ slips }) => slips <= allowed)
    .sort((a, b) => a.slips - b.slips)
    .map(({ other }) => other);
}
