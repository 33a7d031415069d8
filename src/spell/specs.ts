import type { ActionCall, Awaitable, Call, Json, OpenOptions, TypeCall } from './call.js';
import type { Definition } from './definition.js';
import type { ItemOf } from './kind.js';
import type { Needs } from './needs.js';
import type { ValueOf, ValueRef, ValueType } from './values.js';

/** A sentence that says what is wrong, or nothing. */
export type Objection = string | false | null | undefined;

/**
 * The compiler tries a spec before it has typed an unannotated `parse`, and so before it has
 * inferred `V`. This lets that first try pass.
 */
type InlineValueType = { [Field in keyof ValueType]: ValueType[Field] };

export interface About {
  readonly description?: string;
  /** Whole spells, without the prefix. */
  readonly examples?: readonly string[];
  readonly aliases?: readonly string[];
  /** What people may try instead. These do not cast, but errors and the grimoire lead here. */
  readonly synonyms?: readonly string[];
}

interface WordSpec<V> extends About, Needs {
  readonly value?: V | InlineValueType;
  /** Read in place of a value that the caster leaves out. */
  readonly default?: string;
}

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
  readonly standsFor?: Spec['standsFor'];
}

export interface FilterSpec<K, V, S, P = undefined> extends WordSpec<V> {
  readonly kind?: K;
  /** Runs once in a cast, before the first test, and `test` is handed what it returns. */
  prepare?(call: Call<ValueOf<V>, S, ItemOf<K>>): Awaitable<P>;
  /** With `a,b` it is asked once for each value. */
  test(
    item: ItemOf<K>,
    call: Call<ValueOf<V>, S, ItemOf<K>>,
    prepared: NoInfer<P>,
  ): Awaitable<unknown>;
  /** Whatever is older than an item that fails also fails, so it is a hint even after `last:`. */
  readonly recent?: boolean;
}

export interface SelectorSpec<K, G, V, S> extends WordSpec<V> {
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

export interface RefinementSpec<V> extends WordSpec<V> {
  /** Which actions take it without listing it. */
  fits?(action: Definition): boolean;
  /** It may stand anywhere in its clause. */
  readonly floats?: boolean;
}

/** Names a refinement in an action's `refinements`, and so types the action's options. */
export interface Refinement<Word extends string = string, Value = unknown> {
  readonly word: Word;
  /** For types only. */
  readonly gives?: Value;
}

export type OptionsOf<R> = R extends readonly (infer Each)[]
  ? {
      readonly [One in Each as One extends Refinement<infer Word> ? Word : never]?: One extends {
        gives?: infer Value;
      }
        ? Value
        : never;
    }
  : unknown;

export interface Param {
  readonly value: ValueRef;
  readonly optional?: boolean;
  /** Typed as `name:value`. */
  readonly named?: boolean;
  /** Takes the rest of the line as it was typed. */
  readonly rest?: boolean;
  /** With `rest`: a closing `preview` is part of the value too. */
  readonly verbatim?: boolean;
  /** Takes everything up to the next word or mention, so `friday 17:00` needs no quotes. */
  readonly phrase?: boolean;
}

export type ArgsOf<P> = {
  readonly [Name in keyof P]: P[Name] extends { value: infer V }
    ? ValueOf<V> | (P[Name] extends { optional: true } ? undefined : never)
    : never;
};

/** How an action is typed and how the core treats it. */
export interface ActionTraits {
  /** How a report begins: "Banned". A `$` stands for the value or the second object. */
  readonly done?: string;
  /** Rank is not checked. */
  readonly harmless?: boolean;
  /** When to ask first: over so many targets (10), for any not named one by one, or always. */
  readonly confirm?: number | 'unnamed' | 'always';
  /** It also works on users who are not in the server. */
  readonly reachesAbsent?: boolean;
  /** It shows what its targets hold. Answers do unless they say otherwise. */
  readonly reveals?: boolean;
  /** `with` takes exactly one item. */
  readonly withOne?: boolean;
  /** Doing it twice does no harm, so it is tried again after a crash. */
  readonly repeatable?: boolean;
  /** Each use stands alone, as a warning does, and does not replace the one before. */
  readonly stacks?: boolean;
  /** @internal Its work is to reverse the casts that it is given. */
  readonly undoes?: boolean;
  /** Its end lifts a restriction or takes back a grant, so `for:` ends it whoever cast it. */
  readonly alwaysEnds?: boolean;
  /** Discord ends it by itself, so `for:` needs no timer. */
  readonly endsItself?: boolean;
  /** When the action comes first, text after its targets is its text value or its reason. */
  readonly freeText?: boolean;
  /** The object when none is typed, or a function that makes it from a number and mentions. */
  readonly implied?:
    | string
    | ((number: string | undefined, mentions: readonly string[]) => string | undefined);
}

/**
 * An action has one of four bodies:
 * - `read`, `want` and `write` set one piece of a target's state, and can be undone;
 * - `apply` does something to one target, and can be undone if it has `reverse`;
 * - `answer` looks at all the items and changes nothing;
 * - `run` changes something in one go, with no undo.
 */
export interface ActionBody<Item, C, State> {
  /** Refuses the spell before any word runs, for a value or option that is out of range. */
  check?(call: C): Awaitable<Objection>;
  /** Why this target is left alone. */
  skip?(target: Item, call: C): Awaitable<Objection>;

  read?(target: Item, call: C): Awaitable<State>;
  want?(target: Item, call: C): Awaitable<NoInfer<State>>;
  write?(target: Item, state: NoInfer<State>, call: C): unknown;
  /** Actions that set the same piece of state (`lock`, `unlock`) give it the same name. */
  readonly state?: string | { name(call: C): string }['name'];
  /** The reason for skipping a target that is in the wanted state: "already banned". */
  readonly already?: string;

  /** What `reverse` will need. It is stored before `apply` runs. */
  remember?(target: Item, call: C): Awaitable<State>;
  apply?(target: Item, call: C): unknown;
  reverse?(target: Item, remembered: NoInfer<State>, call: C): unknown;
  /** What to keep of a target that is destroyed, for those who could read its channel. */
  transcript?(target: Item): TranscriptEntry;

  /** Does the work of `write` or `apply` for many targets in one request. */
  readonly batch?: {
    readonly size: number;
    /** Targets of one group go together. One without a group goes alone. */
    group(target: Item, call: C): string | false | undefined;
    /** Resolves to the targets that failed, if any. */
    apply(targets: readonly Item[], call: C): Promise<readonly Item[] | undefined>;
  };

  answer?(items: readonly Item[], call: C): unknown;
  run?(items: readonly Item[], call: C): unknown;
  /** This use of `run` only shows things, so it needs no permission and is not journalled. */
  shows?(call: C): boolean;
}

export interface TranscriptEntry {
  readonly authorId: string;
  readonly author: string;
  readonly sentAt: number;
  readonly text: string;
}

export interface ActionSpec<K, W, V, R, P, State, S>
  extends WordSpec<V>,
    ActionTraits,
    ActionBody<
      ItemOf<K>,
      ActionCall<ValueOf<V>, S, ItemOf<K>, ItemOf<W>, OptionsOf<R>, ArgsOf<P>>,
      State
    > {
  readonly kind?: K;
  /** The kind of a second object. Each target is paired with each of its items. */
  readonly with?: W;
  readonly refinements?: R;
  /** Positional values. An action that has them takes no objects. */
  readonly params?: P | { readonly [name: string]: Param };
}

/** Every category's fields, as the core reads them. */
export interface Spec
  extends WordSpec<ValueRef>,
    ActionTraits,
    ActionBody<unknown, unknown, Json>,
    Pick<TypeSpec<unknown, unknown, unknown>, 'scope' | 'pointed'>,
    Pick<RefinementSpec<unknown>, 'fits' | 'floats'> {
  get?(call: unknown): unknown;
  prepare?(call: unknown): unknown;
  test?(item: unknown, call: unknown, prepared: unknown): unknown;
  select?(items: unknown, call: unknown): unknown;
  /** The type takes its kind from the subject, the channel or the clause before. */
  readonly standsFor?: 'subject' | 'place' | 'previous';
  readonly value?: ValueRef;
  readonly recent?: boolean;
  readonly newest?: boolean;
  readonly gives?: string | undefined;
  readonly with?: string | undefined;
  readonly refinements?: readonly string[] | undefined;
  readonly params?: Readonly<Record<string, Param>>;
}

export type PlainAction = {
  // A method, so that an author may annotate the objects with their own types.
  action(options: OpenOptions, ...objects: never[]): unknown;
}['action'];
