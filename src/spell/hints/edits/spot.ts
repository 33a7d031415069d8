import { nameOf, normalise } from '../../syntax/scanner.js';
import { JOINTS } from '../../syntax/spelling.js';
import type { Category, Definition } from '../../words/definition.js';
import type { Vocabulary } from '../../words/vocabulary.js';

/** Guesses at what was meant, each as the runs of a whole spell. */
export type Edit = (spot: Spot) => string[][];

/** A spell cut into runs of text around the one that is wrong. */
export class Spot {
  constructor(
    readonly before: readonly string[],
    readonly run: string,
    readonly after: readonly string[],
    readonly vocabulary: Vocabulary,
  ) {}

  get name(): string {
    return nameOf(this.run);
  }

  get previous(): string {
    return this.before.at(-1) ?? '';
  }

  /** The spell with these runs in place of the wrong one. */
  with(...runs: string[]): string[] {
    return [...this.before, ...runs, ...this.after];
  }

  /** The spell with these runs in place of the wrong one and the one before it. */
  withBoth(...runs: string[]): string[] {
    return [...this.before.slice(0, -1), ...runs, ...this.after];
  }

  meaningsOf(run: string): readonly Definition[] {
    return this.vocabulary.lookUp(nameOf(run));
  }

  is(run: string, category: Category): boolean {
    return this.meaningsOf(run)[0]?.category === category;
  }

  follows(category: Category): boolean {
    return this.before.some((run) => this.is(run, category));
  }

  knows(run: string): boolean {
    return this.meaningsOf(run).length > 0 || JOINTS.includes(normalise(run));
  }

  /** The types that yield what a word works on. */
  typesFor(run: string): string[] {
    const kinds = this.meaningsOf(run).flatMap((definition) => definition.kinds);
    return kinds.filter((kind) => this.is(kind, 'type'));
  }
}

/** What follows the colon. */
export function valueIn(run: string): string {
  return /[:：](.*)/s.exec(run)?.[1] ?? '';
}

/** The run with another word in front of its value. */
export function renamed(run: string, word: string): string {
  return valueIn(run) ? `${word}:${valueIn(run)}` : word;
}
