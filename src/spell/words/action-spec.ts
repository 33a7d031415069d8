import type { ActionCall, OpenOptions } from './call.js';
import type { Awaitable } from './context.js';
import type { ItemOf } from './kind.js';
import type { Permission } from './needs.js';
import type { WordSpec } from './specs.js';
import type { ValueOf, ValueRef } from './values.js';

/** A sentence that says what is wrong, or nothing. */
export type Objection = string | false | null | undefined;

/** Names a refinement in an action's `refinements`, and so types the action's options. */
export interface Refinement<Word extends string = string, Value = unknown> {
  readonly word: Word;
  /** For types only. */
  readonly gives?: Value;
}

type OptionsOf<R> = R extends readonly (infer Each)[]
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

type ArgsOf<P> = {
  readonly [Name in keyof P]: P[Name] extends { value: infer V }
    ? ValueOf<V> | (P[Name] extends { optional: true } ? undefined : never)
    : never;
};

/** How `channels category:Help private create:x` is read. */
interface Site {
  /** The type that yields the place, if the spell names none. */
  readonly type: string;
  /** The filter whose value is the place. */
  readonly filter?: string;
  /** The kinds of place that may stand for the whole object, as in `#help create:x`. */
  readonly kinds?: readonly string[];
  /** The filters that say what the thing is like. They reach the action as options. */
  readonly like?: readonly string[];
}

/** How an action is typed and how the core treats it. */
export interface ActionTraits {
  /** How a report begins: "Banned". A `$` stands for the value or the second object. */
  readonly done?: string;
  /** Rank is not checked. */
  readonly harmless?: boolean;
  /** When to ask first: over so many targets (10), for any not named one by one, or always. */
  readonly confirm?: number | 'unnamed' | 'always';
  /** The most targets that one spell may give it. */
  readonly most?: number;
  /** The word that takes it back, where the two do not share a `state`. Its rules hold for an undo. */
  readonly opposite?: string;
  /** It also works on users who are not in the server. */
  readonly reachesAbsent?: boolean;
  /** It shows what its targets hold. Answers do unless they say otherwise. */
  readonly reveals?: boolean;
  /** It leaves out what the answer's readers cannot all see, in place of asking or refusing. */
  readonly passesHidden?: boolean;
  /** `with` takes exactly one item. */
  readonly withOne?: boolean;
  /** Doing it twice does no harm, so it is tried again after a crash. */
  readonly repeatable?: boolean;
  /** Each use stands alone, as a warning does, and does not replace the one before. */
  readonly stacks?: boolean;
  /** Every use counts, as points do, so a ward repeats it for each event of a burst, and any one can be undone. */
  readonly addsUp?: boolean;
  /** @internal Its work is to reverse the casts, or the changes, that it is given. */
  readonly undoes?: true | 'changes';
  /** @internal The clauses after it run only if its set has something in it, or nothing. */
  readonly condition?: 'something' | 'nothing';
  /** Its end lifts a restriction or takes back a grant, so `for:` ends it whoever cast it. */
  readonly alwaysEnds?: boolean;
  /** Discord ends it by itself, so `for:` needs no timer. */
  readonly endsItself?: boolean;
  /** The end of a `for:` is not announced. */
  readonly endsQuietly?: boolean;
  /** It wants the opposite of what it reads. The rules of the words that share its `state` hold. */
  readonly toggles?: boolean;
  /** It makes one new thing of its kind, and its target is the place for that. */
  readonly site?: Site;
  /** @internal A type that may stand before an action with `params`, and selects nothing: `cases import`. */
  readonly topic?: string;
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
  /** What the caster must read and confirm, however few the targets. */
  asks?(call: C): Awaitable<Objection>;
  /** @internal What an action with `params` changes, which lets it be undone. */
  targets?(call: C): Awaitable<readonly Item[]>;
  /** Why this target is left alone. */
  skip?(target: Item, call: C): Awaitable<Objection>;

  /** Other words whose effect this use has too. A rule that denies one of them holds for it. */
  alsoDoes?(call: C): readonly (string | false)[];
  /**
   * Why this state cannot be written just now. Unlike `skip`, it holds for an undo too, and the
   * end of a `for:` waits until it has passed.
   */
  obstacle?(target: Item, state: NoInfer<State>, call: C): Awaitable<Objection>;
  /**
   * Whether a `for:` on a member still holds when they have left, or were `removed`, and come back.
   * By default it does, unless they were removed and its end would give them something.
   */
  outlastsLeaving?(call: C, removed: boolean): boolean;
  /** Whether a member is told of this case even where the server has not made that the rule. */
  tells?(call: C): boolean;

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
  /**
   * The kind of what `apply` makes. It returns that thing's id, which is then what `reverse` is
   * handed, and what `it` means in the next clause.
   */
  readonly makes?: string;
  /** This use replaces what an earlier one made, so a ward does it at each event of a burst. */
  replaces?(call: C): boolean;
  /** The permissions of this use, where they depend on its value. They add to `permission`. */
  needs?(call: C): { readonly caster: readonly Permission[]; readonly bot: readonly Permission[] };
  reverse?(target: Item, remembered: NoInfer<State>, call: C): unknown;
  /** What to keep of a target that is destroyed, for those who could read its channel. */
  transcript?(target: Item): TranscriptEntry;

  /** Does the work of `write` or `apply` for many targets in one request. */
  readonly batch?: {
    readonly size: number;
    /** Targets of one group go together. One without a group goes alone. */
    group(target: Item, call: C): string | false | undefined;
    /** Resolves to the targets that failed, if any. `states` has the one wanted for each target. */
    apply(
      targets: readonly Item[],
      call: C,
      states: readonly NoInfer<State>[],
    ): Promise<readonly Item[] | undefined>;
    /** It writes whatever `states` say, so it serves for an undo too. */
    readonly reverses?: boolean;
  };

  answer?(items: readonly Item[], call: C): unknown;
  run?(items: readonly Item[], call: C): unknown;
  /** This use of `run` only shows things, so it needs no permission and is not journalled. */
  shows?(call: C): boolean;
}

interface TranscriptEntry {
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

export type PlainAction = {
  // A method, so that an author may annotate the objects with their own types.
  action(options: OpenOptions, ...objects: never[]): unknown;
}['action'];
