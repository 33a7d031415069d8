import type { ValueOf, ValueRef } from './values.js';

export interface Setting {
  readonly value: ValueRef;
  readonly description?: string;
  /** As it would be typed in chat. */
  readonly default?: string | readonly string[];
  /** A set of values, changed with `add` and `remove`. */
  readonly many?: boolean;
  /** Such as an API key. It is never shown, logged or exported, and the message that sets it is deleted. */
  readonly secret?: boolean;
}

export type Settings = Readonly<Record<string, Setting>>;

export type SettingsOf<S> = {
  readonly [Name in keyof S]: S[Name] extends { value: infer V }
    ? S[Name] extends { many: true }
      ? readonly ValueOf<V>[]
      : ValueOf<V> | (S[Name] extends { default: string } ? never : undefined)
    : never;
};
