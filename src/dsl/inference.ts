import type { Block } from './block.js';
import type { EntriesOf, MapOf, Scalar, SetOf } from './schema.js';

/** A frozen read of every property of a schema. */
export type Values<S> = { readonly [Name in keyof S]: Read<S[Name]> };

export type Read<P> =
  P extends Scalar<infer Value>
    ? Value | (P extends { default(): unknown } ? never : undefined)
    : P extends EntriesOf<infer Kinds>
      ? { readonly [key: string]: Entry<Kinds> }
      : Whole<P>;

type Entry<Kinds> = {
  [Kind in keyof Kinds]: { readonly kind: Kind; readonly values: Values<Kinds[Kind]> };
}[keyof Kinds];

type Whole<P> =
  P extends Scalar<infer Value>
    ? Value
    : P extends SetOf<infer Value>
      ? readonly Value[]
      : P extends MapOf<infer Value>
        ? Readonly<Record<string, Value>>
        : never;

/** What a block sees of a schema: a setter for each property, its adders, and its kinds of entry. */
export type Configurator<S> = Setters<S> & Adders<S> & Openers<S[keyof S]>;

type Setters<S> = {
  [Name in keyof S as S[Name] extends { shape: 'entries' } ? never : Name]: (
    value: Whole<S[Name]>,
  ) => void;
};

type Adders<S> = { [Name in keyof S as SingularOf<S[Name]>]: Adder<S[Name]> };

type SingularOf<P> = P extends { shape: 'set' | 'map'; singular?: string }
  ? NonNullable<P['singular']>
  : never;

type Adder<P> =
  P extends SetOf<infer Value>
    ? (value: Value) => void
    : P extends MapOf<infer Value>
      ? (key: string, value: Value) => void
      : never;

type Openers<P> = {
  [Kind in KindOf<P>]: (key: string, block?: Block<Configurator<SchemaOf<P, Kind>>>) => void;
};

type KindOf<P> = P extends EntriesOf<infer Kinds> ? keyof Kinds : never;

type SchemaOf<P, Kind> = P extends EntriesOf<infer Kinds> ? Kinds[Kind & keyof Kinds] : never;
