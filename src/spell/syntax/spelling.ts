import { distance } from 'fastest-levenshtein';

/** The words of the grammar itself, which no tome can define. */
export const JOINTS: readonly string[] = ['then', 'not', 'or'];

/** How many slips of the finger lie between two names. Swapped letters count as half of one. */
export function slipsBetween(name: string, other: string): number {
  const slips = distance(name, other);
  if (slips !== 2) return slips;
  let at = 0;
  while (name[at] === other[at]) at++;
  const swapped = name.slice(0, at) + name.charAt(at + 1) + name.charAt(at) + name.slice(at + 2);
  return swapped === other ? 0.5 : slips;
}

/** The names within a slip or two of `name`, nearest first. */
export function nearestOf(name: string, names: Iterable<string>): string[] {
  const allowed = name.length > 6 ? 2 : 1;
  return [...names]
    .filter((other) => Math.abs(other.length - name.length) <= allowed)
    .map((other) => ({ other, slips: slipsBetween(name, other) }))
    .filter(({ slips }) => slips <= allowed)
    .sort((a, b) => a.slips - b.slips)
    .map(({ other }) => other);
}

/** What `kicks`, `muted` or `banning` is a form of. Such a form asks, and gives no order. */
export function stemsOf(name: string): string[] {
  const [, stem, ending] = /^(.{2,}?)(s|ed|ing)$/.exec(name) ?? [];
  if (!stem) return [];
  return ending === 's' ? [stem] : [stem, `${stem}e`, stem.replace(/(.)\1$/, '$1')];
}
