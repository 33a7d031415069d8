/** A type that is checked at run time. Its name completes "must be ...", as in "a number". */
export interface ValueType<Value = unknown> {
  readonly name: string;
  readonly test: ((value: unknown) => value is Value) | ((value: unknown) => boolean);
}

export const types = Object.freeze({
  string: { name: 'a string', test: (value: unknown) => typeof value === 'string' },
  number: { name: 'a number', test: (value: unknown): value is number => Number.isFinite(value) },
  boolean: { name: 'true or false', test: (value: unknown) => typeof value === 'boolean' },
});

interface Options<Value, Whole> {
  /** Called when the property is first needed and has not been set. */
  default?(): Whole;
  /** Applied to each value once it has passed the type's test. */
  transform?(value: Value): Value;
}

interface CollectionOptions<Value, Whole, Singular> extends Options<Value, Whole> {
  /** The name of the builder method that adds one value. */
  singular?: Singular;
}

export interface Scalar<Value = unknown> extends Options<Value, Value> {
  shape: 'scalar';
  type: ValueType<Value>;
}

export interface SetOf<Value = unknown, Singular extends string = string>
  extends CollectionOptions<Value, readonly Value[], Singular> {
  shape: 'set';
  type: ValueType<Value>;
}

export interface MapOf<Value = unknown, Singular extends string = string>
  extends CollectionOptions<Value, Readonly<Record<string, Value>>, Singular> {
  shape: 'map';
  type: ValueType<Value>;
}

export interface EntriesOf<Kinds = Readonly<Record<string, Schema>>> {
  shape: 'entries';
  kinds(): Kinds;
}

export type Property = Scalar | SetOf | MapOf | EntriesOf;
export type Schema = { readonly [name: string]: Property };

/** One value. Without a default, it reads as `undefined` until it is set. */
export function scalar<Value>(
  type: ValueType<Value>,
  options: NoInfer<Options<Value, Value> & { default(): Value }>,
): Scalar<Value> & { default(): Value };
export function scalar<Value>(
  type: ValueType<Value>,
  options?: NoInfer<Options<Value, Value>>,
): Scalar<Value>;
export function scalar(type: ValueType, options?: Options<unknown, unknown>): Scalar {
  return { ...options, shape: 'scalar', type };
}

/** Distinct values, in the order of their first mention. */
export function setOf<Value, Singular extends string = never>(
  type: ValueType<Value>,
  options?: CollectionOptions<NoInfer<Value>, readonly NoInfer<Value>[], Singular>,
): SetOf<Value, NoInfer<Singular>> {
  return { ...options, shape: 'set', type };
}

/** Values under string keys. */
export function mapOf<Value, Singular extends string = never>(
  type: ValueType<Value>,
  options?: CollectionOptions<NoInfer<Value>, Readonly<Record<string, NoInfer<Value>>>, Singular>,
): MapOf<Value, NoInfer<Singular>> {
  return { ...options, shape: 'map', type };
}

/** Named records of several kinds. The kinds come from a function so that a schema can nest itself. */
export function entriesOf<Kinds extends Record<string, Schema>>(
  kinds: () => Kinds,
): EntriesOf<Kinds> {
  return { shape: 'entries', kinds };
}
