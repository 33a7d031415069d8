import type { Clause, Named, Token, Use } from './spell.js';
import type { Dialect } from './token-writer.js';

export interface Situation extends Dialect {
  /** What each mention points at, by its text. */
  readonly named?: ReadonlyMap<string, Named> | undefined;
  /** The kind of `this`. */
  readonly subject?: string | undefined;
  /** The kind of `here`. */
  readonly place?: string | undefined;
}

/** The tokens of a spell, and how far they have been read. */
export interface Cursor {
  readonly tokens: readonly Token[];
  readonly situation: Situation;
  at: number;
  previous: Clause | undefined;
  /** The actions so far that make something, newest first. */
  makers: readonly Use[];
}
