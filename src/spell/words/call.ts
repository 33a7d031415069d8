import type { Context } from './context.js';
import type { Kind } from './kind.js';

/** The last argument of a word's functions. */
export interface Call<Value = unknown, Settings = unknown, Item = unknown> extends Context {
  readonly value: Value;
  /** This server's values of the tome's settings. */
  readonly settings: Settings;
  /** The kind of the things that the word works on. */
  readonly kind: Kind<Item>;
  /** For a filter: it stands after `not`. The core still turns the verdict round. */
  readonly negated?: boolean;
}

export interface TypeCall<Value = unknown, Settings = unknown> extends Call<Value, Settings> {
  /**
   * The values of the filters that every selected item has to pass, by word, so that a type can
   * read less. The filters still run.
   */
  readonly hints: Readonly<Record<string, readonly unknown[] | undefined>>;
  /** The filters that follow the type, wherever they stand, apart from those after `not`. */
  readonly filters: readonly string[];
}

/** What refinements have written. The bot adds those that serve every action. */
// biome-ignore lint/suspicious/noEmptyInterface: filled by declaration merging
export interface Options {}

export interface ActionCall<
  Value = unknown,
  Settings = unknown,
  Item = unknown,
  Other = unknown,
  Own = unknown,
  Args = unknown,
> extends Call<Value, Settings, Item> {
  readonly options: Options & Own;
  /** The second object of an action that declares `with`, one item at a time. */
  readonly other: Other;
  /** The values of the action's `params`. */
  readonly args: Args;
}

/** An action's options as the core handles them. */
export type OpenOptions = Options & Record<string, unknown>;

/** One shape serves every word at run time; the public types show each word its part. */
export type AnyCall = {
  -readonly [Key in
    | 'value'
    | 'kind'
    | 'hints'
    | 'filters'
    | 'options'
    | 'other'
    | 'args']: (TypeCall &
    ActionCall<unknown, unknown, unknown, unknown, OpenOptions, Record<string, unknown>>)[Key];
} & Context & { readonly settings: unknown };
