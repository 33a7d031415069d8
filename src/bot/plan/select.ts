import type { Use } from '../../spell/read/spell.js';
import {
  type Clause,
  isTests,
  type Spell,
  type SpellObject,
  typeOf,
  usesIn,
} from '../../spell/read/spell.js';
import { type Selecting, select } from '../../spell/run/select.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { counted } from '../../spell/syntax/text.js';
import { itemsOf, type Kind, THINGS } from '../../spell/words/kind.js';
import type { WordHost } from '../model/cast-facts.js';
import type { Shown } from '../model/task.js';
import { Forbidden, type Rights } from '../permit/rights.js';
import { isMet, steeredBy } from './conditions.js';

const MOST_HELD = 1_000_000;
const CHANNELS = { name: 'channels', singular: 'channel' };

/** A clause, with what each of its objects stands for. */
export interface Selected {
  readonly clause: Clause;
  readonly things: readonly unknown[];
  /** Whether the caster pointed at the targets one by one. */
  readonly named: boolean;
  /** The clause before its places were filled. Several may come from one. */
  readonly typed?: Clause;
  /** The messages that its filled text shows. */
  readonly shows?: readonly Shown[];
  /** Why its filled text cannot be used. */
  readonly unfit?: string;
  /** Fills `{it.…}`, once the things have been made. */
  readonly fillLate?:
    | ((madeBy: (maker: Use) => Promise<readonly unknown[]>) => Promise<void>)
    | undefined;
}

/** Selects every clause before any acts, so that each works on a fixed set. */
export async function selectAll(
  host: WordHost,
  rights: Rights,
  spell: Spell,
  isWard: boolean,
): Promise<Selected[]> {
  const selector = new Selector(host, rights);
  const found = new Map<SpellObject, unknown>();
  const selected: Selected[] = [];
  for (const [at, clause] of spell.entries()) {
    const { condition } = clause.action.definition.spec;
    const previous = selected.at(-1);
    for (const object of clause.objects) {
      if (!found.has(object)) found.set(object, await selector.select(object, previous?.things[0]));
      // A ward whose first object is empty has not been set off, whatever follows.
      const isFirst = found.size === 1 && !previous && !condition;
      if (isWard && isFirst && itemsOf(found.get(object)).length === 0) return [];
    }
    const things = clause.objects.map((object) => found.get(object));
    checkSize(found.values());
    const named = isNamed(clause.objects[0], previous);
    if (condition && !isMet(host, clause, things[0])) {
      return [...selected, { clause: steeredBy(clause, spell.slice(at + 1)), things, named }];
    }
    selected.push({ clause, things, named });
  }
  return selected;
}

/** One object, of what may be seen. */
export function selectOne(host: WordHost, rights: Rights, object: SpellObject): Promise<unknown> {
  return new Selector(host, rights).select(object, undefined);
}

function checkSize(things: Iterable<unknown>): void {
  const held = [...new Set(things)].reduce((sum: number, it) => sum + itemsOf(it).length, 0);
  if (held <= MOST_HELD) return;
  throw new Refusal(
    `The sets of one spell can hold at most ${counted(MOST_HELD, THINGS)} together.`,
  );
}

function isNamed(object: SpellObject | undefined, previous: Selected | undefined): boolean {
  if (!object) return false;
  if (object === previous?.clause.objects[0]) return previous.named;
  const widens = object.steps.some(
    (step) => !isTests(step) && (step.definition.plain || step.definition.spec.gives),
  );
  const spec = typeOf(object)?.definition.spec;
  if (widens) return false;
  // Without a type word, the object is a run of mentions.
  if (!spec) return true;
  return Boolean(spec.standsFor === 'previous' ? previous?.named : spec.pointed);
}

/** Keeps from the caster what Discord hides, and what a rule or permission withholds. */
class Selector implements Selecting {
  /** Why channels were left out, by their ids. */
  readonly #objections = new Map<string, string>();
  /** How many things the object names one by one. */
  #expected = 0;
  #reachedAny = false;

  constructor(
    private readonly host: WordHost,
    private readonly rights: Rights,
  ) {}

  get vocabulary() {
    return this.host.vocabulary;
  }

  contextOf(tome: string) {
    return this.host.contextOf(tome);
  }

  spares(use: Use) {
    return this.host.spares?.(use);
  }

  async select(object: SpellObject, previous: unknown): Promise<unknown> {
    this.#objections.clear();
    this.#reachedAny = false;
    this.#expected = Array.isArray(object.source) ? object.source.length : 0;
    const thing = await select(object, this, previous);
    const [objection] = this.#objections.values();
    if (objection && !this.#reachedAny) throw new Forbidden(objection);
    if (objection) {
      const channels = counted(this.#objections.size, CHANNELS);
      this.host.note(`This is not everything: I left out ${channels}. ${objection}`);
    }
    return thing;
  }

  admit(thing: unknown, declared: Kind | undefined, object: SpellObject): unknown {
    const items = itemsOf(thing);
    const kind = declared ?? this.vocabulary.kindOf(items[0]);
    const { past } = this.host;
    // What the spell points at is taken as it is now, though it may be newer than the event.
    const isSet =
      typeOf(object)?.definition.spec.pointed === undefined && !Array.isArray(object.source);
    const there = past && kind && isSet ? items.filter((item) => past.has(item, kind)) : items;
    const admitted = kind?.channel ? this.#inReach(there, kind, object) : there;
    if (kind && this.#expected > admitted.length && this.#objections.size === 0) {
      const missing = `I could not find ${counted(this.#expected - admitted.length, kind)} that you named.`;
      if (admitted.length === 0) throw new Refusal(missing);
      this.host.note(missing);
    }
    this.#expected = 0;
    return admitted.length === items.length ? thing : admitted;
  }

  #inReach(items: readonly unknown[], kind: Kind, object: SpellObject): unknown[] {
    const verdicts = new Map<string, boolean>();
    return items.filter((item) => {
      const id = kind.channel?.(item) as string;
      if (!verdicts.has(id)) verdicts.set(id, this.#reaches(id, kind, object));
      return verdicts.get(id);
    });
  }

  /** A channel that is hidden from the caster is left out in silence, as if it did not exist. */
  #reaches(channelId: string, kind: Kind, object: SpellObject): boolean {
    if (!this.rights.membersSee(channelId, Boolean(kind.written))) return false;
    const objection = this.#objectionIn(channelId, kind, object);
    if (objection) this.#objections.set(channelId, objection);
    else this.#reachedAny = true;
    return !objection;
  }

  #objectionIn(channelId: string, kind: Kind, object: SpellObject): string | undefined {
    if (!this.host.server.bot.sees(channelId, Boolean(kind.written))) {
      return `I need View Channel${kind.written ? ' and Read Message History' : ''} in <#${channelId}>.`;
    }
    for (const { definition, kind: served } of usesIn(object)) {
      if (served && served !== kind) continue;
      const objection = this.rights.objection(definition, definition.permissions, channelId);
      if (objection) return objection;
    }
    return undefined;
  }
}
