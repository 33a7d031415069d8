import { type Expected, type ExpectedParam, expect } from '../../spell/hints/expect.js';
import { namesList } from '../../spell/read/meaning.js';
import { useOf } from '../../spell/read/spell.js';
import { callOf } from '../../spell/read/values/bind.js';
import type { Ritual } from '../../spell/syntax/ritual.js';
import { nameOf, normalise, quote } from '../../spell/syntax/scanner.js';
import { fold } from '../../spell/syntax/text.js';
import type { Definition } from '../../spell/words/definition.js';
import type { ValueType } from '../../spell/words/values.js';
import { choice } from '../../spell/words/values.js';
import { FROM_LIST, takesList } from '../../spell/words/vocabulary.js';
import { whyClosed } from '../lend/terms.js';
import type { WordHost } from '../model/cast-facts.js';
import { allOffers, usageOfOffer } from '../model/offer.js';
import { RITUALS } from '../model/setup.js';
import { unavailable } from '../permit/availability.js';
import { neededFor, Rights } from '../permit/rights.js';

export const MOST_CHOICES = 25;
/** The last token, which may be a value whose quote is still open. */
const LAST_TOKEN = /(?:[\w-]+:["“][^"”]*|\S*)$/;
const VERBS_SHOWN = 10;
const LONGEST_TOKEN = 200;

export interface Completion {
  /** What replaces the last token. */
  readonly token: string;
  readonly description?: string | undefined;
}

export interface Completions {
  /** The text before the last token. */
  readonly head: string;
  readonly choices: readonly Completion[];
}

/** What can come next in a spell, of the things that this caster may use and see. */
export async function complete(host: WordHost, text: string): Promise<Completions> {
  const { vocabulary, server } = host;
  const { ritual } = host.setup;
  const typed = LAST_TOKEN.exec(text.slice(-LONGEST_TOKEN))?.[0] ?? '';
  const head = text.slice(0, text.length - typed.length);
  const expected = expect(head, {
    vocabulary,
    chat: true,
    ritual,
    place: server.hereKind,
  });
  const suggestions = new Suggestions(host, await Rights.of(host, [server.caster]), expected);

  const choices = new Map<string, Completion>();
  for (const choice of suggestions.completing(typed)) {
    if (!choices.has(choice.token)) choices.set(choice.token, choice);
    if (choices.size === MOST_CHOICES) break;
  }
  return { head, choices: [...choices.values()] };
}

/** The expected words and values that the caster may use. */
class Suggestions {
  constructor(
    private readonly host: WordHost,
    private readonly rights: Rights,
    private readonly expected: Expected,
  ) {}

  completing(typed: string): Iterable<Completion> {
    if (this.expected.param) return this.#paramValues(this.expected.param, typed);
    return typed.includes(':') ? this.#wordValues(typed) : this.#words(normalise(typed));
  }

  #words(start: string): Completion[] {
    const { words, verbs = [], joints, opens } = this.expected;
    const others = [...joints, ...(opens ? this.#rituals() : [])];
    const second = this.#spellings(verbs, start);
    // Only the first choices are shown, so both sorts get a share of them.
    const first = this.#spellings(words, start);
    const room = MOST_CHOICES - Math.min(second.length, VERBS_SHOWN);
    const rest = others.filter(({ token }) => token.startsWith(start));
    const offered = opens ? this.#offers().filter(({ token }) => token.startsWith(start)) : [];
    return [...offered, ...first.slice(0, room), ...second, ...rest];
  }

  #spellings(definitions: readonly Definition[], start: string): Completion[] {
    const { setup, server, vocabulary } = this.host;
    // Only the first are shown, and most spells are about Discord's own things.
    const rank = ({ tome, kinds }: Definition) =>
      server.isDiscord(vocabulary.kind(kinds[0]), null) ? 0 : setup.isHouse(tome) ? 2 : 1;
    const ranked = this.expected.opens
      ? definitions.toSorted((a, b) => rank(a) - rank(b))
      : definitions;
    return ranked.flatMap((definition) => {
      const { word, aliases, spec, description } = definition;
      const name = [word, ...aliases].find((it) => it.startsWith(start));
      const fromList = `${word}${FROM_LIST}:`;
      // It is offered once the word itself is typed, or it would crowd out the others.
      const takesOne =
        takesList(definition) && start.startsWith(word) && fromList.startsWith(start);
      const needsValue = spec.value && spec.default === undefined;
      const choices: Completion[] = name
        ? [{ token: needsValue ? `${name}:` : name, description }]
        : [];
      if (takesOne && this.#lists().length > 0)
        choices.push({ token: fromList, description: 'The same, for any entry of a list' });
      return choices.length > 0 && this.#mayUse(definition) ? choices : [];
    });
  }

  #wordValues(typed: string): Iterable<Completion> {
    const { vocabulary } = this.host;
    const meanings = vocabulary.lookUp(nameOf(typed));
    const { words, verbs = [] } = this.expected;
    const definition = meanings.find((it) => words.includes(it) || verbs.includes(it));
    if (!definition) return [];
    const type = namesList(nameOf(typed), definition)
      ? choice(this.#lists())
      : vocabulary.valueTypeOf(definition);
    if (!type) return [];
    const lastComma = type.keepsCommas ? 0 : typed.lastIndexOf(',');
    const cut = Math.max(typed.indexOf(':'), lastComma) + 1;
    return this.#values(definition, type, typed.slice(0, cut), typed.slice(cut));
  }

  #paramValues({ definition, type, lead }: ExpectedParam, typed: string): Iterable<Completion> {
    return this.#values(definition, type, lead, typed.slice(lead.length));
  }

  *#values(
    definition: Definition,
    type: ValueType,
    lead: string,
    typed: string,
  ): Generator<Completion> {
    if (!this.#mayUse(definition)) return;
    const call = callOf(useOf(definition, { start: 0, end: 0 }, this.expected.kind), this.host);
    const start = fold(typed.replace(/^["“@#]+/, ''));
    for (const values of [type.keywords, type.suggest?.(call, start)]) {
      for (const value of values ?? []) {
        if (!fold(value).startsWith(start)) continue;
        const written = /[\s,]|^["'`]/.test(value) ? quote(value) : value;
        if (written) yield { token: lead + written, description: definition.description };
      }
    }
  }

  /** Their names are for those who may list them. */
  #lists(): string[] {
    const { server, lists } = this.host;
    return server.caster.lacks(['ManageGuild']).length === 0 ? [...(lists?.keys() ?? [])] : [];
  }

  /** They come first, as they are what most members have come for. */
  #offers(): Completion[] {
    const { setup, server } = this.host;
    return allOffers(setup)
      .filter((offer) => !whyClosed(offer, server))
      .map((offer) => ({ token: offer.name, description: usageOfOffer(offer) }));
  }

  #rituals(): Completion[] {
    const { setup, vocabulary } = this.host;
    const saved = setup.saved<Ritual>(RITUALS).values();
    const shipped = vocabulary.tomes
      .filter(({ name }) => !setup.isDisabled(name))
      .flatMap((tome) => tome.rituals);
    return [...saved, ...shipped].map(({ name, description, spell }) => ({
      token: name,
      description: description ?? spell,
    }));
  }

  #mayUse(definition: Definition): boolean {
    const { host, rights, expected } = this;
    const { category, kinds, spec } = definition;
    const own = host.vocabulary.kind(kinds[0]);
    const kind = category === 'type' || spec.params ? own : (expected.kind ?? own);
    const use = { definition, kind };
    const needed = spec.shows ? [] : neededFor(definition, host.server.isDiscord(kind, null));
    return !unavailable(host, use) && !rights.objectionTo(use, needed);
  }
}
