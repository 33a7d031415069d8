import { code, counted, escapeText, listed, shorten } from '../../spell/syntax/text.js';

import { SECOND } from '../../time/duration.js';
import type { Change } from '../model/journal/change.js';
import type { Task } from '../model/task.js';

/** As many names as read well on a phone. */
export const FEW_NAMES = 8;
const LONGEST_NAME = 40;
const LONGEST_DETAIL = 80;
const MOST_REASONS = 6;
/** About three lines of a phone. */
const LONG_SENTENCE = 120;
const TALL = 3;
const SECONDS = { name: 'seconds', singular: 'second' };

/** The targets of some changes, each counted once, however many others it was paired with. */
export class Targets {
  readonly labels: string[] = [];
  readonly others = new Set<unknown>();
  #lastId: string | undefined;

  static of(changes: readonly Change[]): Targets {
    const targets = new Targets();
    for (const change of changes) targets.add(change);
    return targets;
  }

  add({ targetId, otherId, other, label }: Change): void {
    const isRepeat = otherId !== null && targetId === this.#lastId;
    if (!isRepeat) this.labels.push(label);
    if (other) this.others.add(other);
    this.#lastId = targetId;
  }
}

/** Ends a sentence with the first of the names. Messages have none worth reading. */
export function endWithNames({ kind }: Task, labels: readonly string[], most: number): string {
  if (kind.written || labels.length === 0 || most === 0) return '.';
  const shown = labels.slice(0, most).map((label) => escapeText(shorten(label, LONGEST_NAME)));
  const more = labels.length - shown.length;
  return `: ${shown.join(', ')}${more > 0 ? ` and ${more} more` : ''}.`;
}

/** A line for each reason: "Skipped 2 members (already banned): ann, bob." */
export function linesByReason(
  verb: string,
  task: Task,
  labelsByReason: ReadonlyMap<string, readonly string[]>,
  mostNames = FEW_NAMES,
): string[] {
  const lines: string[] = [];
  let untold = 0;
  for (const [reason, labels] of labelsByReason) {
    if (lines.length === MOST_REASONS) {
      untold += labels.length;
      continue;
    }
    const names = endWithNames(task, labels, mostNames);
    lines.push(
      `${verb} ${counted(labels.length, task.kind)} (${reason.replace(/\.$/, '')})${names}`,
    );
  }
  if (untold > 0) lines.push(`${verb} ${untold} more, for other reasons.`);
  return lines;
}

/** The second object, or the value as it was typed. */
export function detailOf({ otherKind, action }: Task, { others }: Targets): string {
  const typed = action.parts?.map((part) => part.text).join(',') ?? '';
  // A bare number that was read as so many seconds gets its unit.
  const isSeconds = /^[1-9]\d*$/.test(typed) && action.values[0] === Number(typed) * SECOND;
  const value = isSeconds ? counted(Number(typed), SECONDS) : typed;
  const texts = otherKind ? [...others].map((other) => otherKind.label(other)) : [value];
  return escapeText(shorten(listed(texts, 'and'), LONGEST_DETAIL));
}

/** Leaves an empty line after each long sentence, so that what follows it is not overlooked. */
export function spaced(lines: readonly string[]): string[] {
  const isLong = (line: string, at: number) => line.length > LONG_SENTENCE && lines[at + 1];
  return lines.map((line, at) => (isLong(line, at) && !line.startsWith('>') ? `${line}\n` : line));
}

/** Runs the groups of lines together, with an empty line before and after each that is tall. */
export function paragraphs(groups: readonly (readonly string[])[]): string[] {
  const filled = groups.filter(({ length }) => length > 0);
  return filled.flatMap((lines, at) => {
    const before = filled[at - 1]?.length;
    return before && Math.max(before, lines.length) >= TALL ? ['', ...lines] : lines;
  });
}

export function inBrackets(detail: string): string {
  return detail && ` (${detail})`;
}

export function nothingMatched({ kind, definition }: Task): string {
  return `No ${kind.name} matched, so ${code(definition.word)} has nothing to do.`;
}
