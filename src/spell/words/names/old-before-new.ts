import type { Ritual } from '../../syntax/ritual.js';
import type { Definition } from '../definition.js';
import type { Tome } from '../tome.js';
import { BUILT_IN_VALUES, type ValueRef, type ValueType } from '../values.js';
import { clash, isToldByKind } from './clash.js';
import { ReservedNames } from './released-names.js';

/** Goes before the name of a built-in tome or kind that has had to give up its own. */
const OWN_MARK = 'arcana-';

/** A name that stays an owner's, although the bot has come to use it too. */
export interface KeptName {
  readonly what: 'word' | 'ritual' | 'kind' | 'value type' | 'tome';
  readonly name: string;
  /** The tome that keeps it. A server's ritual has none. */
  readonly tome: string | undefined;
  /** What the built-in one is called instead, if it is still to be had. */
  readonly instead?: string;
}

/**
 * Makes the built-in tomes give up each name that is newer than the release and that an owner's
 * tome or a server's ritual has. Tomes never change, so those that give way are copied.
 */
export class OldBeforeNew {
  readonly kept: KeptName[] = [];
  readonly #owners: readonly Tome[];
  readonly #builtIn: readonly Tome[];
  readonly #reserved: ReservedNames;
  readonly #ownersWords = new Map<string, Definition[]>();
  readonly #ownersRituals = new Map<string, string | undefined>();
  readonly #kindNames = new Map<string, string>();
  /** Built-in words hold these themselves, as their names now mean the owner's. */
  readonly #namelessValues = new Map<string, ValueType>();
  readonly #lostWords = new Set<string>();

  constructor(tomes: readonly Tome[], serverRituals: readonly string[]) {
    this.#owners = tomes.filter((tome) => !tome.builtIn);
    this.#builtIn = tomes.filter((tome) => tome.builtIn);
    this.#reserved = new ReservedNames(this.#owners.map((tome) => tome.fileName));
    for (const name of serverRituals) this.#ownersRituals.set(name, undefined);
    for (const tome of this.#owners) this.#noteNamesOf(tome);
    for (const tome of this.#builtIn) this.#settleKindsAndValues(tome);
    this.#settleValues(Object.entries(BUILT_IN_VALUES));
  }

  /** The built-in tomes that have changed, each with what stands in its place. */
  giveWay(): Map<Tome, Tome> {
    const withFewerWords = this.#builtIn.map((tome) => this.#yieldNames(tome));
    const settled = withFewerWords.map((tome) => this.#withoutLostWords(tome));
    const pairs = this.#builtIn.map((tome, at) => [tome, settled[at] as Tome] as const);
    return new Map(pairs.filter(([before, after]) => before !== after));
  }

  /** Whether the text holds a word that no longer has its built-in meaning. */
  #isSpoilt(spell: string): boolean {
    return spell.split(/[\s:]+/).some((word) => this.#lostWords.has(word));
  }

  #noteNamesOf(tome: Tome): void {
    for (const { name } of tome.rituals) this.#ownersRituals.set(name, tome.name);
    for (const definition of tome.definitions) {
      for (const name of [definition.word, ...definition.aliases]) {
        this.#ownersWords.set(name, [...(this.#ownersWords.get(name) ?? []), definition]);
      }
    }
  }

  #settleKindsAndValues(tome: Tome): void {
    for (const { name } of tome.kinds) {
      const owner = this.#owners.find(({ kinds }) => kinds.some((kind) => kind.name === name));
      if (!owner || this.#reserved.kinds.has(name)) continue;
      this.#kindNames.set(name, OWN_MARK + name);
      this.#keep({ what: 'kind', name, tome: owner.name, instead: OWN_MARK + name });
    }
    this.#settleValues(tome.values);
  }

  #settleValues(values: Tome['values']): void {
    for (const [name, type] of values) {
      const owner = this.#owners.find((tome) => tome.values.some(([own]) => own === name));
      if (!owner || this.#reserved.values.has(name)) continue;
      this.#namelessValues.set(name, type);
      this.#keep({ what: 'value type', name, tome: owner.name });
    }
  }

  #yieldNames(tome: Tome): Tome {
    const name = this.#nameFor(tome);
    const settings = Object.entries(tome.settings).map(([key, it]) => [key, this.#withValue(it)]);
    return altered(tome, {
      name,
      definitions: tome.definitions.flatMap((it) => this.#yieldWord(this.#repoint(it, name))),
      rituals: tome.rituals
        .filter((ritual) => !this.#yieldsRitual(ritual))
        .map((ritual) => altered(ritual, { tome: name })),
      kinds: tome.kinds.map((kind) =>
        altered(kind, {
          name: this.#kindName(kind.name),
          standsFor: kind.standsFor && this.#withKind(kind.standsFor),
          value: this.#valueRef(kind.value as ValueRef | undefined) as string | undefined,
        }),
      ),
      values: tome.values.filter(([own]) => !this.#namelessValues.has(own)),
      fields: tome.fields.map((field) => altered(this.#withKind(field), { tome: name })),
      events: tome.events.map((event) => altered(this.#withKind(event), { tome: name })),
      settings: altered(tome.settings, Object.fromEntries(settings)),
    });
  }

  #nameFor({ name }: Tome): string {
    const owner = this.#owners.find((tome) => tome.name.toLowerCase() === name);
    if (!owner || this.#reserved.tomes.has(name)) return name;
    this.#keep({ what: 'tome', name: owner.name, tome: owner.name, instead: OWN_MARK + name });
    return OWN_MARK + name;
  }

  /** Points a word at what its tome, kinds and value types are now called. */
  #repoint(definition: Definition, tome: string): Definition {
    const { spec, kinds } = definition;
    const params = Object.entries(spec.params ?? {}).map(([key, it]) => [key, this.#withValue(it)]);
    return altered(definition, {
      tome,
      kinds: kinds.map((kind) => this.#kindName(kind)),
      spec: altered(this.#withValue(spec), {
        gives: spec.gives && this.#kindName(spec.gives),
        with: spec.with && this.#kindName(spec.with),
        params: spec.params && altered(spec.params, Object.fromEntries(params)),
      }),
    });
  }

  /** What is left of a word. One that shares its name by kind gives up only the owner's kinds. */
  #yieldWord(definition: Definition): Definition[] {
    const names: string[] = [];
    let { kinds } = definition;
    for (const name of [definition.word, ...definition.aliases]) {
      if (this.#goesToRitual(name)) continue;
      const rivals = (this.#ownersWords.get(name) ?? []).filter(
        (rival) => clash(rival, definition) && this.#wasFree(name, rival, definition),
      );
      for (const { tome } of rivals) this.#keep({ what: 'word', name, tome });
      if (rivals.length === 0) {
        names.push(name);
        continue;
      }
      const left = this.#kindsLeft(name, definition, rivals);
      if (left.length === 0) {
        if (!this.#reserved.words.has(name)) this.#lostWords.add(name);
      } else if (name === definition.word) {
        names.push(name);
        kinds = left;
      }
    }
    const [word, ...aliases] = names;
    // Actions read a refinement under its first name, so an alias cannot take its place.
    if (!word || (word !== definition.word && definition.category === 'refinement')) return [];
    return [altered(definition, { word, aliases, kinds })];
  }

  /** Whether the release let an owner define this. */
  #wasFree(name: string, rival: Definition, builtIn: Definition): boolean {
    const served = this.#reserved.words.get(name);
    if (!served) return true;
    if (served.length === 0 || !isToldByKind(rival, builtIn)) return false;
    return rival.kinds.length > 0 && !rival.kinds.some((kind) => served.includes(kind));
  }

  #kindsLeft(name: string, builtIn: Definition, rivals: readonly Definition[]): string[] {
    if (rivals.some((rival) => !isToldByKind(rival, builtIn) || rival.kinds.length === 0))
      return [];
    const served = builtIn.kinds.length > 0 ? builtIn.kinds : this.#reserved.words.get(name);
    return (served ?? []).filter((kind) => !rivals.some(({ kinds }) => kinds.includes(kind)));
  }

  #goesToRitual(name: string): boolean {
    if (!this.#ownersRituals.has(name) || this.#reserved.words.has(name)) return false;
    this.#keep({ what: 'ritual', name, tome: this.#ownersRituals.get(name) });
    this.#lostWords.add(name);
    return true;
  }

  #yieldsRitual({ name }: Ritual): boolean {
    const [rival] = this.#ownersWords.get(name) ?? [];
    if (!rival || this.#reserved.words.has(name)) return this.#goesToRitual(name);
    this.#keep({ what: 'word', name, tome: rival.tome });
    this.#lostWords.add(name);
    return true;
  }

  /** A built-in action or ritual must not take the owner's word for the one that it meant. */
  #withoutLostWords(tome: Tome): Tome {
    if (this.#lostWords.size === 0) return tome;
    const definitions = tome.definitions.map((definition) => {
      const { spec, examples } = definition;
      const refinements = spec.refinements?.filter((name) => !this.#lostWords.has(name));
      return altered(definition, {
        spec: altered(spec, { refinements }),
        examples: examples.filter((example) => !this.#isSpoilt(example)),
      });
    });
    const rituals = tome.rituals.filter(({ spell }) => !this.#isSpoilt(spell));
    return altered(tome, { definitions, rituals });
  }

  #kindName(name: string): string {
    return this.#kindNames.get(name) ?? name;
  }

  #withKind<T extends { readonly kind: string }>(holder: T): T {
    return altered(holder, { kind: this.#kindName(holder.kind) } as Partial<T>);
  }

  #valueRef(ref: ValueRef | undefined): ValueRef | undefined {
    return (typeof ref === 'string' && this.#namelessValues.get(ref)) || ref;
  }

  #withValue<T extends { readonly value?: ValueRef }>(holder: T): T {
    return altered(holder, { value: this.#valueRef(holder.value) } as Partial<T>);
  }

  #keep(kept: KeptName): void {
    const isSame = ({ what, name, tome }: KeptName) =>
      what === kept.what && name === kept.name && tome === kept.tome;
    if (!this.kept.some(isSame)) this.kept.push(kept);
  }
}

/** A copy with the changes, or the thing itself if they change nothing. */
function altered<T extends object>(
  thing: T,
  changes: { [Key in keyof T]?: T[Key] | undefined },
): T {
  const differs = Object.entries(changes).some(
    ([key, value]) => !isAlike(thing[key as keyof T], value),
  );
  return differs
    ? Object.assign(Object.create(Object.getPrototypeOf(thing)), thing, changes)
    : thing;
}

function isAlike(one: unknown, other: unknown): boolean {
  if (!Array.isArray(one) || !Array.isArray(other)) return one === other;
  return one.length === other.length && one.every((item, at) => item === other[at]);
}
