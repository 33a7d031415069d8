import type { Block, Links } from '../../dsl/index.js';
import type { ActionSpec, Param, PlainAction, Refinement } from '../words/action-spec.js';
import type { Call, OpenOptions } from '../words/call.js';
import type { Awaitable, Json } from '../words/context.js';
import type { RefinementSpec } from '../words/definition.js';
import type { EventSpec } from '../words/event.js';
import type { FieldSpec } from '../words/field.js';
import type { Events, TomeContext } from '../words/hooks.js';
import type { ItemOf, Kind, KindRef, KindSpec } from '../words/kind.js';
import type { Guard, Needs } from '../words/needs.js';
import type { FilterSpec, SelectorSpec, TypeSpec } from '../words/specs.js';
import type { ValueOf, ValueRef, ValueType } from '../words/values.js';
import type { Selection } from './selection.js';

type Kinded = KindRef | readonly KindRef[] | undefined;
type Valued = ValueRef | undefined;

/** The block that may follow a word's function. */
export interface WordBuilder {
  describe(description: string): void;
  /** A whole spell, without the prefix. */
  example(spell: string): void;
  alias(word: string): void;
}

/** A description, or a block that gives one with examples and aliases. */
export type Described = string | Block<WordBuilder>;

// Methods, so that an author may annotate the parameters with their own types.
type PlainSelector<Item, S> = {
  select(all: unknown extends Item ? never : Item[], call: Call<undefined, S>): unknown;
}['select'];
type PlainRefinement<S> = {
  refine(options: OpenOptions, call: Call<undefined, S>): unknown;
}['refine'];

/**
 * Defines words. `S` is the tome's settings, and `C` the kind of the chapter. The forms that take
 * a spec come last, as the compiler explains a mistake by the last form that it tried.
 */
export interface ChapterBuilder<S, C extends Kinded = undefined> {
  /** A word that yields things. */
  type(word: string, get: (call: Call<undefined, S>) => unknown, about?: Described): void;
  type<const K extends Kinded = C, const V extends Valued = undefined>(
    word: string,
    spec: TypeSpec<K, V, S>,
    about?: Described,
  ): void;

  /** A selector that tests one item. `not`, `or` and `a,b` work on it. */
  filter(word: string, test: FilterSpec<C, undefined, S>['test'], about?: Described): void;
  filter<const K extends Kinded = C, const V extends Valued = undefined, P = undefined>(
    word: string,
    spec: FilterSpec<K, V, S, P>,
    about?: Described,
  ): void;

  /** A selector that takes the whole set and returns the next. */
  selector(word: string, select: PlainSelector<ItemOf<C>, S>, about?: Described): void;
  selector<
    const K extends Kinded = C,
    const G extends KindRef | undefined = undefined,
    const V extends Valued = undefined,
  >(word: string, spec: SelectorSpec<K, G, V, S>, about?: Described): void;

  action(word: string, act: PlainAction, about?: Described): void;
  action<
    const K extends Kinded = C,
    const W extends KindRef | undefined = undefined,
    const V extends Valued = undefined,
    const R extends readonly (Refinement | string)[] | undefined = undefined,
    const P extends Readonly<Record<string, Param>> | undefined = undefined,
    State extends Json = Json,
  >(word: string, spec: ActionSpec<K, W, V, R, P, State, S>, about?: Described): void;

  /** An option. List what this returns in an action's `refinements`. */
  refinement<const Word extends string, const V extends Valued = undefined>(
    word: Word,
    spec: RefinementSpec<V>,
    about?: Described,
  ): Refinement<Word, V extends undefined ? true : ValueOf<V>>;
  refinement<const Word extends string>(
    word: Word,
    write: PlainRefinement<S>,
    about?: Described,
  ): Refinement<Word>;

  /** The words inside take their kind and needs from the chapter, unless they give their own. */
  chapter<const K extends Kinded = C>(
    shared: Needs & { readonly kind?: K },
    block: Block<TomeBuilder<S, K>>,
  ): void;
}

/** The steps of a ritual that is put together in code. */
export interface RitualBuilder {
  /** Adds a clause: an object, then an action with its refinements. */
  cast(object: string | Selection, verb?: string): void;
  /** Adds a clause whose object is this type, narrowed by the block. */
  pick(type: string, narrow: Block<Links<Selection>>, verb?: string): void;
}

export interface TomeBuilder<S = unknown, C extends Kinded = undefined>
  extends ChapterBuilder<S, C> {
  /** A sort of thing that words can take and give. */
  kind<Item>(name: string, spec: KindSpec<Item>): Kind<Item>;
  /** Adds a field to a kind, or lets `set:` write one that it has. */
  field<const K extends KindRef>(
    name: string,
    spec: FieldSpec<ItemOf<K>, S> & { readonly kind: K },
  ): void;
  /** Declares an event for wards. Tell of each one with `fire`. */
  event(name: string, spec: EventSpec): void;
  /** A sort of value that words and settings can take. */
  value<Value>(name: string, type: ValueType<Value>): ValueType<Value>;
  /** A condition for a word's or a chapter's `guards`. */
  guard(refusal: string, test: (call: Call<unknown, S>) => Awaitable<boolean>): Guard;
  /** A ritual that every server has. `usage` is its name and parameters: `'hush who'`. */
  ritual(
    usage: string,
    spell: string | Selection | Block<RitualBuilder>,
    description?: string,
  ): void;
  /** Runs before the tome goes live. A function that it returns runs when the tome unloads. */
  setup(run: (context: TomeContext<S>) => unknown): void;
  on<Event extends keyof Events & string>(
    event: Event,
    listener: (
      context: TomeContext<S>,
      ...args: Events[Event] extends unknown[] ? Events[Event] : never
    ) => unknown,
  ): void;
  /** Repeats a task, as often as a duration such as `'10m'` says. */
  every(interval: string, task: (context: TomeContext<S>) => unknown): void;
}
