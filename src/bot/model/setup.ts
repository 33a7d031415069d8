import type { Ritual } from '../../spell/syntax/ritual.js';
import type { Part } from '../../spell/syntax/scanner.js';

// The sections of the store that the way of a cast reads.
export const RITUALS = 'rituals';
export const LISTS = 'lists';
export const RULES = 'rules';
export const CHANNEL_REFINEMENTS = 'refinements';

export interface StoredList {
  readonly name: string;
  /** Differs after each change. */
  readonly revision: string;
  readonly entries: readonly string[];
  /** A rising number for each entry, so that an undo puts one back where it stood. */
  readonly places: readonly number[];
}

/** A refinement that a channel applies to every spell. */
export interface ChannelRefinement {
  readonly word: string;
  readonly parts?: readonly Part[] | undefined;
  /** As it is shown. */
  readonly text: string;
  readonly setterId: string;
}

/** What one server has set up. It is read from memory, and cannot be changed through this. */
export interface ServerSetup {
  readonly prefix: string;
  readonly timezone: string;
  readonly logChannelId: string | undefined;
  isDisabled(tome: string): boolean;
  /** House tomes cannot be disabled, and no rule lends their permissions. */
  isHouse(tome: string): boolean;
  /** The things of one section by name, such as the rituals. */
  saved<Value>(section: string): ReadonlyMap<string, Value>;
  readonly ritual: (name: string) => Ritual | undefined;
}
