import type { Call, TypeCall } from './call.js';
import type { Awaitable } from './context.js';
import type { ItemOf } from './kind.js';
import type { Needs } from './needs.js';
import type { ValueOf, ValueType } from './values.js';

/**
 * The compiler tries a spec before it has typed an unannotated `parse`, and so before it has
 * inferred `V`. This lets that first try pass.
 */
type InlineValueType = { [Field in keyof ValueType]: ValueType[Field] };

interface About {
  readonly description?: string;
  /** Whole spells, without the prefix. */
  readonly examples?: readonly string[];
  readonly aliases?: readonly string[];
  /** What people may try instead. These do not cast, but errors and the grimoire lead here. */
  readonly synonyms?: readonly string[];
}

export interface WordSpec<V> extends About, Needs {
  readonly value?: V | InlineValueType;
  /** Read in place of a value that the caster leaves out. */
  readonly default?: string;
  /**
   * Its value is not shown as markdown, so `{type.field}` places in it are filled with no escapes.
   * A value of another type than text takes places only if its word says this.
   */
  readonly plainText?: boolean;
  /** It looks at `this` without being given it, so an offer treats it as if it had been. */
  readonly readsThis?: boolean;
}

/** A type may take its kind from the spell's subject, its channel or the clause before. */
export type StandsFor = 'subject' | 'place' | 'previous' | 'made';

export interface TypeSpec<K, V, S> extends WordSpec<V> {
  readonly kind?: K;
  /**
   * The items, oldest first. A long history may instead yield pages, newest first, and is then
   * read no further than the spell needs.
   */
  get(
    call: TypeCall<ValueOf<V>, S>,
  ): Awaitable<readonly ItemOf<K>[]> | AsyncIterable<readonly ItemOf<K>[]>;
  /**
   * Filters that say where to look, and so apply wherever they stand. `not` before one of them
   * needs the word `widest` in the same object.
   */
  readonly scope?: { readonly words: readonly string[]; readonly widest?: string };
  /** The type stands for one thing that the caster has pointed at, as a mention does. */
  readonly pointed?: boolean;
  /** @internal */
  readonly standsFor?: StandsFor;
}

interface Searching {
  /**
   * It looks at what messages say, and so passes by the bot's answers and moderators' spells.
   * That is the default for a selector that needs the Message Content intent.
   */
  readonly searches?: boolean;
}

export interface FilterSpec<K, V, S, P = undefined> extends WordSpec<V>, Searching {
  readonly kind?: K;
  /** Runs once in a cast, before the first test, and `test` is handed what it returns. */
  prepare?(call: Call<ValueOf<V>, S, ItemOf<K>>): Awaitable<P>;
  /** With `a,b` it is asked once for each value. */
  test(
    item: ItemOf<K>,
    call: Call<ValueOf<V>, S, ItemOf<K>>,
    prepared: NoInfer<P>,
  ): Awaitable<unknown>;
  /** One test for many values, where that is quicker than `test` for each. It is kept for a list. */
  anyOf?(
    values: readonly ValueOf<V>[],
    call: Call<undefined, S, ItemOf<K>>,
  ): Awaitable<(item: ItemOf<K>) => unknown>;
  /** Whatever is older than an item that fails also fails, so it is a hint even after `last:`. */
  readonly recent?: boolean;
}

export interface SelectorSpec<K, G, V, S> extends WordSpec<V>, Searching {
  readonly kind?: K;
  /** The kind that comes out, where it differs. */
  readonly gives?: G;
  select(
    items: readonly ItemOf<K>[],
    call: Call<ValueOf<V>, S, ItemOf<K>>,
  ): Awaitable<readonly ItemOf<[G] extends [undefined] ? K : G>[]>;
  /** The selector looks only at as many of the newest items as its value says. */
  readonly newest?: boolean;
}
