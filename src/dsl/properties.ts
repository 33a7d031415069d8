import { admitOne, admitWhole } from './admission.js';
import { type Block, build } from './block.js';
import { DslError } from './error.js';
import type { Configurator, Read, Values } from './inference.js';
import type { Property, Schema } from './schema.js';

interface Entry {
  kind: string;
  record: Properties;
}

/**
 * A record whose values obey a schema. The methods that take a property's name accept any value
 * and check it at run time; `configure` offers the same changes with static types.
 */
export class Properties<S extends Schema = Schema> {
  readonly #schema: ReadonlyMap<string, Property>;
  /** A scalar's value, a set's `Set`, or the `Map` of a map or of entries. */
  readonly #held = new Map<string, unknown>();

  constructor(schema: S) {
    this.#schema = new Map(Object.entries(schema));
  }

  /** Replaces a scalar, a whole set (from an array) or a whole map (from an object). */
  set(name: keyof S & string, value: unknown): void {
    const property = this.#property(name, 'scalar', 'set', 'map');
    this.#held.set(name, admitWhole(name, property, value));
  }

  add(name: keyof S & string, value: unknown): void {
    const admitted = admitOne(name, this.#property(name, 'set'), value);
    this.#current<Set<unknown>>(name).add(admitted);
  }

  /** Takes a value out of a set, and says whether it was there. */
  remove(name: keyof S & string, value: unknown): boolean {
    const admitted = admitOne(name, this.#property(name, 'set'), value);
    return this.#current<Set<unknown>>(name).delete(admitted);
  }

  /** Forgets the value, so that the default applies again. */
  reset(name: keyof S & string): void {
    this.#property(name);
    this.#held.delete(name);
  }

  /** A frozen copy of one property, which later changes do not touch. */
  get<Name extends keyof S & string>(name: Name): Read<S[Name]> {
    return this.#snapshot(name) as Read<S[Name]>;
  }

  /** A frozen copy of every property. */
  read(): Values<S> {
    const pairs = [...this.#schema.keys()].map((name) => [name, this.#snapshot(name)]);
    return Object.freeze(Object.fromEntries(pairs));
  }

  /** Runs a block against the schema's setters, adders and kinds of entry. */
  configure(block: Block<Configurator<S>>): this {
    const methods = [...this.#schema].flatMap(([name, property]) => this.#methods(name, property));
    const names = methods.map(([name]) => name);
    const clash = names.find((name, index) => names.indexOf(name) !== index);
    if (clash) throw new DslError(`The schema uses the name "${clash}" twice. Rename one.`);
    build(Object.fromEntries(methods) as Configurator<S>, block);
    return this;
  }

  #methods(name: string, property: Property): [string, unknown][] {
    if (property.shape === 'entries') {
      return Object.entries(property.kinds()).map(([kind, schema]) => [
        kind,
        (key: string, block: Block<unknown> = () => {}) => {
          this.#entry(name, key, kind, schema).configure(block);
        },
      ]);
    }
    const setter: [string, unknown] = [name, (value: unknown) => this.set(name, value)];
    if (property.shape === 'scalar' || !property.singular) return [setter];
    const add = (value: unknown) => this.add(name, value);
    const put = (key: string, value: unknown) => {
      this.#current<Map<string, unknown>>(name).set(key, admitOne(name, property, value));
    };
    return [setter, [property.singular, property.shape === 'set' ? add : put]];
  }

  #entry(name: string, key: string, kind: string, schema: Schema): Properties {
    const entries = this.#current<Map<string, Entry>>(name);
    const entry = entries.get(key) ?? { kind, record: new Properties(schema) };
    if (entry.kind !== kind) {
      throw new DslError(`"${key}" in "${name}" is already of kind ${entry.kind}, not ${kind}.`);
    }
    entries.set(key, entry);
    return entry.record;
  }

  #snapshot(name: string): unknown {
    switch (this.#property(name).shape) {
      case 'scalar':
        return this.#current(name);
      case 'set':
        return Object.freeze([...this.#current<Set<unknown>>(name)]);
      case 'map':
        return frozenTable([...this.#current<Map<string, unknown>>(name)]);
      case 'entries':
        return frozenTable(
          [...this.#current<Map<string, Entry>>(name)].map(([key, { kind, record }]) => [
            key,
            Object.freeze({ kind, values: record.read() }),
          ]),
        );
    }
  }

  #current<Held>(name: string): Held {
    if (!this.#held.has(name)) this.#held.set(name, initial(name, this.#property(name)));
    return this.#held.get(name) as Held;
  }

  /** Finds a property, which must have one of the given shapes if any are given. */
  #property<Shape extends Property['shape']>(name: string, ...shapes: Shape[]) {
    const property = this.#schema.get(name);
    if (!property) {
      const known = [...this.#schema.keys()].join(', ') || 'none';
      throw new DslError(`There is no property "${name}". Known: ${known}.`);
    }
    if (shapes.length > 0 && !shapes.some((shape) => shape === property.shape)) {
      throw new DslError(`"${name}" is not a ${shapes.join(' or ')}.`);
    }
    return property as Extract<Property, { shape: Shape }>;
  }
}

function initial(name: string, property: Property): unknown {
  if (property.shape === 'entries') return new Map();
  if (property.default) return admitWhole(name, property, property.default());
  if (property.shape === 'scalar') return undefined;
  return property.shape === 'set' ? new Set() : new Map();
}

/** Has no prototype, so that an absent key such as "constructor" reads as absent. */
function frozenTable(pairs: [string, unknown][]): object {
  return Object.freeze(Object.setPrototypeOf(Object.fromEntries(pairs), null));
}
