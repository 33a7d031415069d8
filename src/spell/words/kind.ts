import type { ItemCard } from './card.js';
import type { Awaitable, Context, Intent } from './context.js';

/** Kind names and their items. Merge into it to let other tomes name your kind with types. */
// biome-ignore lint/suspicious/noEmptyInterface: filled by declaration merging
export interface Kinds {}

export type FieldValue = string | number | boolean | Date | null | undefined;

export interface KindSpec<Item> {
  /** A lasting id, under which the journal remembers the item. */
  id(item: Item): string;
  /** Plain text that names the item. `name:` and `match:` test it. Defaults to the id. */
  label?(item: Item): string;
  /** What `name:` and `match:` test, where that is more than the label. */
  names?(item: Item): readonly string[];
  /** `name:` must match a whole name, as a part of one could delete too much. */
  readonly wholeNames?: boolean;
  /** The item's line in a list, as markdown: escape users' text. Defaults to the label. */
  line?(item: Item): string;
  /** A field that counts something, such as `members`. A list adds it to each line. */
  readonly listedWith?: string;
  /** What `show` draws, for the readers of that channel. Defaults to a plain card of the fields. */
  card?(item: Item, call: Context, channelId: string): Awaitable<ItemCard>;
  /** An item stands for so many of something, which `tally` and `chart` then count. */
  readonly weight?: { readonly unit: string; of(item: Item): number };
  /** What `sort:`, `tally` and `export` see. */
  readonly fields?: Readonly<Record<string, (item: Item) => FieldValue>>;
  /** Finds items again by id, leaving out those that are gone. Undo needs it. */
  find?(ids: readonly string[], context: Context): Awaitable<readonly Item[]>;
  /** The word for one item. Defaults to the kind's name without its last "s". */
  readonly singular?: string;
  /** The id of the channel that holds the item. Sight and permissions are checked there. */
  channel?(item: Item): string;
  /** @internal The channel that an item is about, which the readers of its card must see. */
  tellsOf?(item: Item): string | null;
  /** The items show what was written in their channel, so reading them needs its history. */
  readonly written?: boolean;
  /** The items are the staff's business, so the bot asks before it shows them to everyone. */
  readonly confidential?: boolean;
  /** Selectors on this kind need this intent, unless they declare another or `'none'`. */
  readonly intent?: Intent;
  /** Recognises items that a word without a kind has yielded. */
  is?(thing: unknown): boolean;
  /** The value type that names one item, which lets `grant:Member` stand for `@Member grant`. */
  readonly value?: string;
  /** What an item means to a word that serves only that other kind, as a link means its message. */
  readonly standsFor?: {
    readonly kind: string;
    of(item: Item, context: Context): Awaitable<unknown>;
    /** An action follows this only from `this`, so that a listed set is never acted on by a slip. */
    readonly onlyAsThis?: boolean;
  };
}

export interface Kind<Item = unknown> extends KindSpec<Item> {
  readonly name: string;
  readonly singular: string;
  readonly fields: Readonly<Record<string, { field(item: Item): FieldValue }['field']>>;
  label(item: Item): string;
  names(item: Item): readonly string[];
}

export type KindRef = keyof Kinds | (string & {}) | { readonly name: string };

export type ItemOf<Ref> = Ref extends readonly (infer Each)[]
  ? ItemOf<Each>
  : Ref extends Kind<infer Item>
    ? Item
    : Ref extends keyof Kinds
      ? Kinds[Ref]
      : unknown;

export function defineKind<Item>(name: string, spec: KindSpec<Item>): Kind<Item> {
  const label = spec.label ?? spec.id;
  return {
    singular: name.replace(/s$/, ''),
    names: (item) => [label(item)],
    // Where the name is the key, `name:1` must not take 10 as well.
    wholeNames: !spec.label,
    ...spec,
    fields: { name: label, ...spec.fields },
    name,
    label,
  };
}

function describe(thing: unknown): string {
  if (typeof thing !== 'object' || thing === null) return String(thing);
  const { name } = thing as { name?: unknown };
  if (typeof name === 'string') return name;
  return thing.toString === Object.prototype.toString ? JSON.stringify(thing) : String(thing);
}

/** Stands in where no word has declared a kind. */
export const THINGS: Kind = defineKind('things', { id: describe, wholeNames: false });

/** A plain word may yield anything; words with a kind always see an array. */
export function itemsOf(thing: unknown): unknown[] {
  if (Array.isArray(thing)) return thing;
  if (thing instanceof Map || thing instanceof Set) return [...thing.values()];
  return thing === undefined || thing === null ? [] : [thing];
}

/** When the thing came to be, or to the server: the first of its kind's fields that is a time. */
export function timeOf(item: unknown, kind: Kind): number | undefined {
  for (const read of Object.values(kind.fields)) {
    const value = read(item);
    if (value instanceof Date) return value.getTime();
  }
  return undefined;
}
