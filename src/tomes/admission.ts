import type { Tome } from '../spell/words/tome.js';
import { Vocabulary } from '../spell/words/vocabulary.js';

/** A version of the tome in a file. A file has one running version at a time. */
interface Applicant {
  readonly tomeFile: unknown;
  readonly tome: Tome;
}

export interface Admission<T> {
  admitted: T[];
  /** Why each of the others does not fit. A version that was simply replaced is not here. */
  refused: Map<T, unknown>;
}

/**
 * Chooses versions that make a valid vocabulary together with `fixed`. A running version gives way
 * only to a new one from its own file, or when a tome that it needs has gone.
 */
export function admit<T extends Applicant>(
  fixed: readonly Tome[],
  running: readonly T[],
  fresh: readonly T[],
): Admission<T> {
  let admitted: T[] = [];
  const hasRival = (one: T, others: readonly T[]) =>
    others.some(({ tomeFile }) => tomeFile === one.tomeFile);
  const joinedBy = (group: T[]) => [...admitted.filter((one) => !hasRival(one, group)), ...group];
  const objectionTo = (group: T[]): unknown => {
    try {
      new Vocabulary([...fixed, ...joinedBy(group).map(({ tome }) => tome)]);
      return undefined;
    } catch (error) {
      return error;
    }
  };
  const admitFrom = (waiting: readonly T[]): void => {
    const group = waiting.length > 0 && groupsOf(waiting).find((some) => !objectionTo(some));
    if (!group) return;
    admitted = joinedBy(group);
    admitFrom(waiting.filter((one) => !group.includes(one)));
  };
  const stranded = () => running.filter((one) => !hasRival(one, admitted));

  admitFrom(running);
  // What a stranded tome needs may come back in a new version, as when a file is renamed.
  admitFrom([...stranded().filter((one) => !hasRival(one, fresh)), ...fresh]);
  admitFrom(stranded());

  const refused = [...stranded(), ...fresh.filter((one) => !admitted.includes(one))];
  return { admitted, refused: new Map(refused.map((one) => [one, objectionTo([one])])) };
}

/** All at once is the usual case; pairs are for tomes that need each other or trade words. */
function groupsOf<T>(waiting: readonly T[]): T[][] {
  const pairs = waiting.flatMap((one, at) => waiting.slice(at + 1).map((other) => [one, other]));
  return [[...waiting], ...waiting.map((one) => [one]), ...pairs];
}

/** The shipped tomes that have an owner's copy. Of a file's versions, the last one counts. */
export function replacedAmong<T extends Applicant>(versions: readonly T[]): T[] {
  const latest = [...new Map(versions.map((one) => [one.tomeFile, one])).values()];
  return latest.filter(({ tome }) => latest.some((other) => isCopyOf(tome, other.tome)));
}

/** Whether an owner has copied a shipped file to change it, and not just chosen the same name. */
function isCopyOf(shipped: Tome, copy: Tome): boolean {
  if (!shipped.builtIn || copy.builtIn || shipped.fileName !== copy.fileName) return false;
  const names = namesIn(shipped);
  const shared = names.filter((name) => namesIn(copy).includes(name));
  return shared.length > names.length / 2;
}

function namesIn({ definitions, events, fields }: Tome): string[] {
  return [
    ...definitions.map(({ word }) => word),
    ...[...events, ...fields].map(({ name }) => name),
  ];
}
