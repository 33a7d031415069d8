import type { Objection } from './action-spec.js';
import type { Call } from './call.js';
import type { Awaitable, Context, Json } from './context.js';
import type { FieldValue, Kind, KindRef } from './kind.js';
import type { Permission } from './needs.js';
import type { ValueRef } from './values.js';

export type FieldReader<Item = unknown> = (item: Item) => Awaitable<FieldValue>;

/** How `set:` writes a field. */
export interface FieldWriter<Item = unknown, S = unknown> {
  readonly value: ValueRef;
  readonly permission: Permission | readonly Permission[];
  readonly botPermission?: Permission | readonly Permission[];
  /** Why the field of this item cannot have that value. Null stands for none. */
  skip?(item: Item, value: Json, call: Call<string, S>): Objection;
  write(item: Item, value: Json, call: Call<string, S> & { readonly auditReason: string }): unknown;
}

/** A field that a tome adds to a kind. Its calls have the field's name as their `value`. */
export interface FieldSpec<Item = unknown, S = unknown> {
  readonly kind: KindRef;
  /** For fields that each server makes for itself, as counters are: their names. */
  names?(call: Context): Iterable<string>;
  /** What reading it takes. Such a field is shown in a public channel only if it is named. */
  readonly permission?: Permission | { of(call: Call<string, S>): Permission | undefined }['of'];
  /** Runs once in a cast. Without it, the kind's own field of that name is read. */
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
  /** The field's value for each of the items. It refuses as `check` does. */
  values(kind: Kind, name: string, items: readonly unknown[]): Promise<FieldValue[]>;
}

declare module './context.js' {
  interface Context {
    readonly fields: Fields;
  }
}
