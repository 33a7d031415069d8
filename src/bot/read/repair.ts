import { editsFor } from '../../spell/hints/edits/index.js';
import type { Named, Use } from '../../spell/read/spell.js';
import { SpellError } from '../../spell/syntax/errors.js';
import { isMention, type Part } from '../../spell/syntax/scanner.js';
import type { WordHost } from '../model/cast-facts.js';
import { doesNoMore } from './judge.js';
import { bindValues, readAndCheck } from './prepare.js';

const MOST_TRIES = 120;
const MOST_EDITS = 5;
const LONGEST_SPELL = 400;

/** A spell that checks, a few likely edits away from the one that did not. It is only suggested. */
export async function repair(
  host: WordHost,
  text: string,
  error: SpellError,
): Promise<string | undefined> {
  return text.length > LONGEST_SPELL
    ? undefined
    : new Search(host, text).mend(text, error, MOST_EDITS);
}

class Search {
  readonly #named = new Map<string, Named>();
  readonly #tried: Set<string>;

  constructor(
    private readonly host: WordHost,
    private readonly mistaken: string,
  ) {
    this.#tried = new Set([mistaken]);
  }

  /** Tries every single edit before it builds on any. */
  async mend(wrong: string, why: SpellError, editsLeft: number): Promise<string | undefined> {
    if (editsLeft === 0) return undefined;
    const failures = new Map<string, SpellError>();
    for (const guess of editsFor(wrong, why, this.host.vocabulary)) {
      if (this.#tried.has(guess) || this.#tried.size > MOST_TRIES) continue;
      this.#tried.add(guess);
      try {
        if (await this.#isFaithful(guess)) return guess;
      } catch (error) {
        if (!(error instanceof SpellError)) throw error;
        failures.set(guess, error);
      }
    }
    for (const [guess, fault] of failures) {
      const mended = await this.mend(guess, fault, editsLeft - 1);
      if (mended) return mended;
    }
    return undefined;
  }

  /** Throws what casting the spell would throw. */
  async #isFaithful(text: string): Promise<boolean> {
    const { spell, uses } = await readAndCheck(this.host, text, { named: this.#named });
    const cheap = uses.filter((use) => !this.#namesMember(use));
    await bindValues(this.host, cheap);
    return doesNoMore(this.host, this.mistaken, text, spell);
  }

  /** A name that the caster gave as a member is not looked up, as each try would cost a request. */
  #namesMember({ definition, parts = [] }: Use): boolean {
    const wantsMember = this.host.vocabulary.valueTypeOf(definition)?.kind === 'members';
    const isTypedName = ({ text }: Part) =>
      !isMention(text) && !text.includes(' ') && this.mistaken.includes(`:${text}`);
    return wantsMember && parts.some(isTypedName);
  }
}
