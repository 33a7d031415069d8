import { TomeError } from '../syntax/errors.js';
import type { Ritual } from '../syntax/ritual.js';
import { nearestOf } from '../syntax/spelling.js';
import { code } from '../syntax/text.js';
import type { Category, Definition } from './definition.js';
import type { EventDefinition } from './event.js';
import type { AddedField } from './field.js';
import type { Kind } from './kind.js';
import { clash } from './names/clash.js';
import { type KeptName, OldBeforeNew } from './names/old-before-new.js';
import type { Tome } from './tome.js';
import { BUILT_IN_VALUES, choice, type ValueRef, type ValueType } from './values.js';

export const FROM_LIST = '-in';
const NONE: readonly Definition[] = [];

/** The words of some tomes, known to agree with each other. */
export class Vocabulary {
  readonly #definitions: Definition[] = [];
  readonly #tomes = new Map<string, Tome>();
  readonly #words = new Map<string, Definition[]>();
  readonly #synonyms = new Map<string, Definition[]>();
  readonly #kinds = new Map<string, Kind>();
  readonly #values = new Map(Object.entries(BUILT_IN_VALUES));
  readonly #rituals = new Map<string, Ritual>();

  readonly #fields: AddedField[] = [];
  readonly #events = new Map<string, EventDefinition>();
  /** The tomes whose settings a field may read. */
  readonly tomesWithFields: string[] = [];
  readonly tomesWithSecrets: Tome[] = [];

  readonly #given: readonly Tome[];
  readonly #serverRituals: readonly string[];
  readonly #standIns: ReadonlyMap<Tome, Tome>;
  readonly #kept: readonly KeptName[];
  readonly #forServers = new Map<string, Vocabulary>();

  constructor(tomes: readonly Tome[] = [], serverRituals: readonly string[] = []) {
    const settlement = new OldBeforeNew(tomes, serverRituals);
    this.#given = tomes;
    this.#serverRituals = serverRituals;
    this.#standIns = settlement.giveWay();
    this.#kept = settlement.kept;
    this.learn(tomes.map((tome) => this.formOf(tome)));
  }

  /** The tome as it is here: a built-in one may have given up names to an owner's. */
  formOf(tome: Tome): Tome {
    return this.#standIns.get(tome) ?? tome;
  }

  /** The vocabulary of a server, where a stored ritual keeps its name from a newer built-in word. */
  beside(rituals: ReadonlyMap<string, unknown>): Vocabulary {
    if (rituals.size === 0) return this;
    const contested = [...rituals.keys()].filter((name) => this.#isContested(name));
    if (contested.length === 0) return this;
    const key = contested.join(' ');
    const vocabulary = this.#forServers.get(key) ?? new Vocabulary(this.#given, contested);
    this.#forServers.set(key, vocabulary);
    return vocabulary;
  }

  /** The names that owners' tomes and the server's rituals have kept from the bot. */
  get kept(): KeptName[] {
    const owned = this.tomes.filter((tome) => !tome.builtIn);
    const others = owned.flatMap(({ name: tome, definitions, rituals }): KeptName[] => [
      ...definitions
        .flatMap(({ word, aliases }) => [word, ...aliases])
        .map((name) => ({ what: 'word' as const, name, tome })),
      ...rituals.map(({ name }) => ({ what: 'ritual' as const, name, tome })),
    ]);
    for (const name of this.#serverRituals) others.push({ what: 'ritual', name, tome: undefined });
    return [...this.#kept, ...others.filter(({ name }) => this.#listFilters(name).length > 0)];
  }

  /**
   * Takes time only for the new words. Throws a `TomeError` that blames the later of two tomes that
   * disagree, after which this vocabulary is of no use.
   */
  learn(tomes: readonly Tome[]): void {
    for (const tome of tomes) this.#add(tome);
    for (const tome of tomes) {
      for (const definition of tome.definitions) this.#checkReferences(definition);
      this.#checkSettings(tome);
      for (const { name, kind } of [...tome.fields, ...tome.events]) {
        if (this.#kinds.has(kind)) continue;
        throw new TomeError(
          `"${name}" names the kind "${kind}", which no tome defines.`,
          tome.declaredAt,
        );
      }
    }
  }

  get tomes(): readonly Tome[] {
    return [...this.#tomes.values()];
  }

  get definitions(): readonly Definition[] {
    return this.#definitions;
  }

  /** A filter that takes a value is also found with `-in` after its name, and then takes a list. */
  lookUp(name: string): readonly Definition[] {
    const words = this.#words.get(name);
    if (words || !name.endsWith(FROM_LIST)) return words ?? NONE;
    const isRitual = this.#rituals.has(name) || this.#serverRituals.includes(name);
    return isRitual ? NONE : this.#listFilters(name);
  }

  fieldsAddedTo(kind: Kind): AddedField[] {
    return this.#fields.filter((field) => field.kind === kind.name);
  }

  get events(): ReadonlyMap<string, EventDefinition> {
    return this.#events;
  }

  /** The words that people mean when they type this. */
  meantBy(name: string): readonly Definition[] {
    return this.#synonyms.get(name) ?? NONE;
  }

  tome(name: string): Tome | undefined {
    return this.#tomes.get(name);
  }

  ritual(name: string): Ritual | undefined {
    return this.#rituals.get(name);
  }

  get kinds(): Kind[] {
    return [...this.#kinds.values()];
  }

  kind(name: string | undefined): Kind | undefined {
    return name === undefined ? undefined : this.#kinds.get(name);
  }

  /** The name of the tome that defines the kind. */
  tomeOf(kind: Kind): string {
    return this.tomes.find(({ kinds }) => kinds.includes(kind))?.name ?? '';
  }

  /** The kind of something that a plain word has yielded. */
  kindOf(thing: unknown): Kind | undefined {
    return this.kinds.find((kind) => kind.is?.(thing));
  }

  valueType(ref: ValueRef | undefined): ValueType | undefined {
    if (typeof ref === 'string') return this.#values.get(ref);
    return Array.isArray(ref) ? choice(ref) : (ref as ValueType | undefined);
  }

  /** The type of a word's own value. That of an action with a second object names such items. */
  valueTypeOf(definition: Definition): ValueType | undefined {
    const { spec } = definition;
    return this.valueType(spec.value ?? (this.kind(spec.with)?.value as ValueRef | undefined));
  }

  /** The words that a mistyped one may have been meant as, likeliest first. */
  nearest(name: string, categories?: readonly Category[]): string[] {
    const fits = (word: string) => {
      const category = this.lookUp(word)[0]?.category;
      return category !== undefined && (categories?.includes(category) ?? true);
    };
    const meant = this.meantBy(name).map((definition) => definition.word);
    const stem = name.endsWith(FROM_LIST) && name.slice(0, -FROM_LIST.length);
    const fromList = stem ? this.nearest(stem).map((word) => word + FROM_LIST) : [];
    return [...new Set([...meant, ...nearestOf(name, this.#words.keys()), ...fromList])].filter(
      fits,
    );
  }

  #listFilters(name: string): readonly Definition[] {
    if (!name.endsWith(FROM_LIST)) return NONE;
    return this.#words.get(name.slice(0, -FROM_LIST.length))?.filter(takesList) ?? NONE;
  }

  #isContested(name: string): boolean {
    return this.#words.has(name) || this.#rituals.has(name) || this.#listFilters(name).length > 0;
  }

  #add(tome: Tome): void {
    const claim = <T>(map: Map<string, T>, what: string, name: string, item: T) => {
      if (map.has(name)) {
        throw new TomeError(
          `The ${what} "${name}" exists already. Give that of ${tome.name} another name.`,
          tome.declaredAt,
        );
      }
      map.set(name, item);
    };
    claim(this.#tomes, 'tome', tome.name, tome);
    for (const kind of tome.kinds) claim(this.#kinds, 'kind', kind.name, kind);
    for (const [name, type] of tome.values) {
      const isKept = this.#kept.some((it) => it.what === 'value type' && it.name === name);
      if (isKept && this.#values.get(name) === BUILT_IN_VALUES[name]) this.#values.delete(name);
      claim(this.#values, 'value type', name, type);
    }
    for (const event of tome.events) claim(this.#events, 'event', event.name, event);
    this.#fields.push(...tome.fields);
    if (Object.values(tome.settings).some(({ secret }) => secret)) this.tomesWithSecrets.push(tome);
    if (tome.hasSettings && tome.fields.length > 0) this.tomesWithFields.push(tome.name);
    for (const definition of tome.definitions) {
      this.#definitions.push(definition);
      for (const name of [definition.word, ...definition.aliases]) this.#define(name, definition);
      for (const name of definition.synonyms) {
        this.#synonyms.set(name, [...this.meantBy(name), definition]);
      }
    }
    for (const ritual of tome.rituals) {
      if (this.#words.has(ritual.name)) throw shadowing(ritual, ritual.declaredAt);
      claim(this.#rituals, 'ritual', ritual.name, ritual);
    }
  }

  #define(name: string, definition: Definition): void {
    const ritual = this.#rituals.get(name);
    if (ritual) throw shadowing(ritual, definition.declaredAt);
    const others = this.#words.get(name) ?? NONE;
    const rival = others.find((other) => clash(other, definition));
    if (rival) {
      const served = rival.kinds.length > 0 ? ` for ${rival.kinds.join(', ')}` : '';
      throw new TomeError(
        `The tome ${definition.tome} cannot define "${name}": the tome ${rival.tome} has it ` +
          `already (${rival.category}${served}). Choose another word, or another kind.`,
        definition.declaredAt,
      );
    }
    this.#words.set(name, [...others, definition]);
  }

  #checkReferences({ word, kinds, spec, declaredAt }: Definition): void {
    const refuse = (what: string, name: unknown, known: Iterable<string>): never => {
      throw new TomeError(
        `${code(word)} names the ${what} "${name}", which no tome defines. ` +
          `Define it, or use one of: ${[...known].join(', ') || 'none'}.`,
        declaredAt,
      );
    };
    for (const kind of [...kinds, spec.gives, spec.with]) {
      if (kind !== undefined && !this.#kinds.has(kind)) refuse('kind', kind, this.#kinds.keys());
    }
    for (const ref of [spec.value, ...Object.values(spec.params ?? {}).map((it) => it.value)]) {
      if (ref !== undefined && !this.valueType(ref)) refuse('value type', ref, this.#values.keys());
    }
    for (const name of spec.refinements ?? []) {
      if (this.lookUp(name)[0]?.category === 'refinement') continue;
      if (this.#serverRituals.includes(name)) continue;
      const known = this.definitions.filter(({ category }) => category === 'refinement');
      refuse('refinement', name, new Set(known.map((definition) => definition.word)));
    }
  }

  #checkSettings(tome: Tome): void {
    for (const [name, { value }] of Object.entries(tome.settings)) {
      if (this.valueType(value)) continue;
      const known = [...this.#values.keys()].join(', ');
      throw new TomeError(`The setting "${name}" needs a value type: ${known}.`, tome.declaredAt);
    }
  }
}

function shadowing({ name, tome }: Ritual, declaredAt: Error | undefined): TomeError {
  return new TomeError(`The ritual "${name}" of ${tome} shadows a word. Rename one.`, declaredAt);
}

/** Whether the action takes the refinement. */
export function takes(action: Definition, refinement: Definition): boolean {
  if (action.spec.refinements?.includes(refinement.word)) return true;
  if (refinement.spec.fits) return refinement.spec.fits(action);
  const sameTome = action.tome === refinement.tome;
  return refinement.plain ? action.plain || sameTome : action.plain && sameTome;
}

export function serves(definition: Definition, kind: Kind | undefined): boolean {
  return !kind || definition.kinds.length === 0 || definition.kinds.includes(kind.name);
}

export function takesList(definition: Definition): boolean {
  const { spec } = definition;
  return spec.test !== undefined && spec.value !== undefined;
}
