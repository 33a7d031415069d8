import type { Objection } from './action-spec.js';
import type { Call } from './call.js';
import type { Awaitable, Context, Json } from './context.js';
import type { FieldValue, Kind, KindRef } from './kind.js';
import type { Permission } from './needs.js';
import type { ValueRef } from './values.js';

export type FieldReader<Item = unknown> = (item: Item) => Awaitable<FieldValue>;

/** How `set:` writes a field. */
export interface FieldWriter<Item = unknown, S = unknown> {
  /** It gives JSON, and null for no value. */
  readonly value: ValueRef;
  readonly permission: Permission | readonly Permission[];
  readonly botPermission?: Permission | readonly Permission[];
  /** The `state` of an action that sets the same thing. */
  readonly state?: string;
  /** The word that has the same effect. A rule that denies it holds for `set:` too. */
  alsoDoes?(value: Json): string;
  /** Why the field of this item cannot have that value. */
  skip?(item: Item, value: Json, call: Call<string, S>): Objection;
  /** The state that an undo writes back, where that is more than the field's value. */
  read?(item: Item, call: Call<string, S>): Json;
  /** The state that the value leads to, where that is not the value itself. */
  want?(item: Item, value: Json, call: Call<string, S>): Json;
  write(item: Item, state: Json, call: Call<string, S> & { readonly auditReason: string }): unknown;
}

/** A field's writer in one cast, with its defaults filled in. */
export interface WritableField {
  readonly name: string;
  readonly state: string;
  readonly needs: { readonly caster: readonly Permission[]; readonly bot: readonly Permission[] };
  /** Throws a `Refusal` that says what was wanted. */
  parse(text: string): Promise<Json>;
  alsoDoes(value: Json): string | false;
  skip(item: unknown, value: Json): Objection;
  read(item: unknown): Promise<Json>;
  want(item: unknown, value: Json): Json;
  write(item: unknown, state: Json, auditReason: string): unknown;
}

/** A field that a tome adds to a kind. Its calls have the field's name as their `value`. */
export interface FieldSpec<Item = unknown, S = unknown> {
  readonly kind: KindRef;
  /** For fields that each server makes for itself, as counters are: their names. */
  names?(call: Context): Iterable<string>;
  /** The action whose value makes such a field. A spell may read one that it, or a saved spell, will make. */
  readonly madeBy?: string;
  /** What reading it takes. Such a field is shown in a public channel only if it is named. */
  readonly permission?: Permission | { of(call: Call<string, S>): Permission | undefined }['of'];
  /** Reads one item. With neither this nor `open`, the kind's own field of that name is read. */
  read?(item: Item): FieldValue;
  /** For a field that takes the call, or some preparing. It runs once for each word that reads it. */
  open?(call: Call<string, S>): Awaitable<FieldReader<Item>>;
  readonly set?: FieldWriter<Item, S>;
}

export interface AddedField extends FieldSpec {
  readonly name: string;
  readonly kind: string;
  readonly tome: string;
}

/** A kind's fields in this cast: its own, and those that tomes add. */
export interface Fields {
  /**
   * Those that the caster may read. If everyone reads the channel, which is this one unless told,
   * those that take a permission are left out.
   */
  names(kind: Kind, channelId?: string): string[];
  /** The field's name as it is spelt. It refuses an unknown one, and one that the caster may not read. */
  check(kind: Kind, name: string): string;
  /** Those that the spell has named, as in `sort:` or `where:`. */
  named(kind: Kind): string[];
  /** Whether the kind has the field, whoever may read it. */
  has(kind: Kind, name: string): boolean;
  /** Reads one item's field. It refuses as `check` does, and only a field with `open` gives a promise. */
  reader(kind: Kind, name: string): FieldReader;
  /** It refuses a field that cannot be written, and leaves permissions to the action's `needs`. */
  writer(kind: Kind, name: string): WritableField;
  /** The names of those that can be written. */
  writable(kind: Kind): string[];
  /** The field's value for each of the items. It refuses as `check` does. */
  values(kind: Kind, name: string, items: readonly unknown[]): Promise<FieldValue[]>;
}

declare module './context.js' {
  interface Context {
    readonly fields: Fields;
  }
}
