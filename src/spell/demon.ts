import { language } from './declare/language.js';
import { check } from './read/check.js';
import { read } from './read/reader.js';
import { type Spell, type Token, type Use, usesOf } from './read/spell.js';
import { bind, guard, type Host, hasValues, type TomeCall } from './read/values/bind.js';
import { parseSettings } from './read/values/settings.js';
import { HostFields } from './run/fields.js';
import { actionCall, checkAction, optionsOf, othersOf } from './run/options.js';
import { itemsFor, select } from './run/select.js';
import { unwrap } from './syntax/scanner.js';
import type { AnyCall, OpenOptions } from './words/call.js';
import type { Json } from './words/context.js';
import { isPromise } from './words/context.js';
import type { Definition } from './words/definition.js';
import { builtIn, type Tome } from './words/tome.js';
import { Vocabulary } from './words/vocabulary.js';

const NEVER_ABORTED = new AbortController().signal;

/** Reads spells and runs them, with no bot. Casts share nothing, so many may run at once. */
export class Demon {
  readonly #tomes: Tome[] = [builtIn(language)];
  #vocabulary = new Vocabulary(this.#tomes);

  /** Learns the tomes' words. If one of them is taken, it learns nothing and throws. */
  assimilate(...tomes: Tome[]): this {
    try {
      this.#vocabulary.learn(tomes);
    } catch {
      this.#vocabulary = new Vocabulary(this.#tomes);
      // Only a vocabulary that is made whole lets a built-in word give way. It throws otherwise.
      this.#vocabulary = new Vocabulary([...this.#tomes, ...tomes]);
    }
    this.#tomes.push(...tomes);
    return this;
  }

  get definitions(): readonly Definition[] {
    return this.#vocabulary.definitions.filter(({ tome }) => tome !== language.name);
  }

  /** Resolves to what the last action returned. Rejects with a `SpellError` before any word runs. */
  async cast(text: string): Promise<unknown> {
    const vocabulary = this.#vocabulary;
    const dialect = { vocabulary, chat: false };
    const { tokens } = read(text.includes('`') ? unwrap(text) : text, dialect);
    const spell = check(tokens, dialect);
    const host = new LibraryHost(vocabulary);
    if (tokens.some((token) => host.mustPrepare(token))) await host.prepare(spell);

    let result: unknown;
    let things: unknown[] = [];
    let selected: readonly unknown[] = [];
    for (const { objects, action, refinements } of spell) {
      const earlier = things;
      things = [];
      for (const object of objects) {
        const known = selected.indexOf(object);
        things.push(known >= 0 ? earlier[known] : await select(object, host, earlier[0]));
      }
      selected = objects;
      let options = optionsOf(refinements, host);
      if (isPromise(options)) options = await options;
      result = perform(action, things, options as OpenOptions, host);
      if (isPromise(result)) result = await result;
    }
    return result;
  }
}

class LibraryHost implements Host {
  readonly #fields = new HostFields(this);
  #now: number | undefined;
  #settings: Map<string, unknown> | undefined;

  constructor(readonly vocabulary: Vocabulary) {}

  contextOf(tome: string): TomeCall {
    this.#now ??= Date.now();
    const settings = this.#settings?.get(tome) ?? {};
    return {
      now: this.#now,
      timezone: 'UTC',
      signal: NEVER_ABORTED,
      note() {},
      settings,
      fields: this.#fields,
    } as never;
  }

  /** Most plain words have nothing to prepare, and a spell of them is spared the wait. */
  mustPrepare({ definitions }: Token): boolean {
    return definitions.some(
      ({ plain, spec, tome }) => !plain || spec.guards || this.#hasSettings(tome),
    );
  }

  #hasSettings(name: string): boolean {
    return this.vocabulary.tome(name)?.hasSettings ?? false;
  }

  /** Settings have their defaults here. */
  async prepare(spell: Spell): Promise<void> {
    const uses = usesOf(spell);
    for (const { definition } of uses.filter((use) => this.#hasSettings(use.definition.tome))) {
      const tome = this.vocabulary.tome(definition.tome) as Tome;
      const call = this.contextOf(tome.name) as AnyCall;
      const { values } = await parseSettings(tome, this.vocabulary, call, () => undefined);
      this.#settings = new Map(this.#settings).set(tome.name, values);
    }
    for (const use of uses) if (hasValues(use)) await bind(use, this);
    for (const use of uses) if (use.definition.spec.guards) await guard(use, this);
    for (const clause of spell) await checkAction(clause, this);
  }
}

function perform(action: Use, things: unknown[], options: OpenOptions, host: Host): unknown {
  const { plain, spec, lambda } = action.definition;
  if (plain) return (lambda as (...args: unknown[]) => unknown)(options, ...things);
  const call = actionCall(action, host, options);
  const items = itemsFor(action, things[0]);
  const whole = spec.answer ?? spec.run;
  return whole ? whole(items, call) : changeEach(action, items, othersOf(action, things), call);
}

/** Resolves to the targets that were changed. */
async function changeEach(action: Use, targets: unknown[], others: unknown[], shared: AnyCall) {
  const { spec } = action.definition;
  const changed = new Set<unknown>();
  for (const target of targets) {
    for (const other of others) {
      const call = { ...shared, other };
      if (await spec.skip?.(target, call)) continue;
      if (spec.write) {
        const wanted = (await spec.want?.(target, call)) as Json;
        if (JSON.stringify(wanted) === JSON.stringify(await spec.read?.(target, call))) continue;
        await spec.write(target, wanted, call);
      } else await spec.apply?.(target, call);
      changed.add(target);
    }
  }
  return [...changed];
}
