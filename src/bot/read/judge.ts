import {
  type Clause,
  isTests,
  type Spell,
  type SpellObject,
  type Test,
  typeOf,
  type Use,
  usesIn,
  usesOf,
} from '../../spell/read/spell.js';
import { isMention, nameOf } from '../../spell/syntax/scanner.js';
import { parseDuration } from '../../time/duration.js';
import type { CastFacts } from '../model/cast-facts.js';
import { namesSomething } from './prepare.js';
import { TypedWords } from './typed-words.js';

const EVERYTHING = /^(all|every|everything)$/;
/** After an action, these ask for its end. */
const ENDING = /^(off|stop|end|lift|reset)$/;
/** A count, a duration, a mention or `word:value`. */
const AIMS = /^[-(]?\.?\d|^<?[@#]|^[\w-]+[:=][^\s/]/;
/** Each name that is looked up may cost a request. */
const MOST_NAMES = 3;

/**
 * Whether a repaired spell does no more than the mistaken one named. People paste hints unread, so
 * a spell that changes something may hold no guess that could widen it. One that only shows may.
 */
export async function doesNoMore(
  facts: CastFacts,
  mistaken: string,
  repaired: string,
  spell: Spell,
): Promise<boolean> {
  const changing = spell.filter(({ action }) => !action.definition.spec.answer);
  if (changing.length === 0) return true;
  const judge = new Judge(facts, mistaken, repaired, spell);
  if (!judge.keepsLimits() || !judge.keepsClauses(changing)) return false;
  for (const clause of changing) if (!(await judge.allows(clause))) return false;
  return true;
}

class Judge {
  readonly #typed: TypedWords;
  readonly #offered: TypedWords;

  constructor(
    private readonly facts: CastFacts,
    private readonly mistaken: string,
    private readonly repaired: string,
    private readonly spell: Spell,
  ) {
    this.#typed = new TypedWords(mistaken, facts.vocabulary);
    this.#offered = new TypedWords(repaired, facts.vocabulary);
  }

  /** Whatever held the spell back still does: a question, `preview`, `not`, `for:` or `max:`. */
  keepsLimits(): boolean {
    const [typed, offered] = [this.#typed, this.#offered];
    const previews = usesOf(this.spell).some(({ definition }) => definition.spec.floats);
    const options = typed.known.filter(
      (it) => it.category === 'refinement' && it.word !== 'reason',
    );
    return (
      !typed.mayAsk &&
      (previews || !typed.mayPreview) &&
      offered.negations >= typed.negations &&
      offered.count('or') <= typed.count('or') &&
      options.every((option) => offered.known.includes(option))
    );
  }

  /** In `members ban then @x`, a new `then` has cut the action off from its target. */
  keepsClauses(changing: readonly Clause[]): boolean {
    if (this.#offered.count('then') <= this.#typed.count('then')) return true;
    const isAimed = ({ objects }: Clause) => Array.isArray(objects[0]?.source);
    return changing.length === this.spell.length && changing.every(isAimed);
  }

  async allows(clause: Clause): Promise<boolean> {
    if (this.#isGuess(clause.action)) return false;
    for (const object of clause.objects) {
      if (!this.#allowsType(object, clause)) return false;
      for (const step of object.steps) {
        for (const test of isTests(step) ? step : [{ use: step, negated: false }]) {
          if (!(await this.#allowsSelector(test, clause))) return false;
        }
      }
    }
    const reason = clause.refinements.find(({ definition }) => definition.word === 'reason');
    return !reason || this.#allowsReason(reason, clause);
  }

  /** A word that the repair wrote. Those of a ritual or of an implied object are not its own. */
  #isGuess(use: Use): boolean {
    return this.#isWritten(use) && !this.#typed.says(use.definition);
  }

  #isWritten({ definition, start, end }: Use): boolean {
    const [name = ''] = this.repaired.slice(start, end).split(/\s/);
    return this.facts.vocabulary.lookUp(nameOf(name)).includes(definition);
  }

  #allowsType(object: SpellObject, { action, refinements }: Clause): boolean {
    const type = typeOf(object);
    if (!type || !this.#isWritten(type)) return true;
    const { known, names, runs } = this.#typed;
    if (this.#isGuess(type)) {
      if (known.some(({ category }) => category === 'type')) return false;
      // `idle:1d delete` does not say whether channels or threads are to go.
      const meanings = this.facts.vocabulary.lookUp(action.definition.word);
      const usual = meanings.find(({ spec }) => spec.implied) ?? meanings[0];
      if (action.definition !== usual) return false;
    }
    if (!isWholeKind(object) || names.some((name) => EVERYTHING.test(name))) return true;
    // Everything of a kind is offered only where no more than a spelling was mended.
    return (
      known.includes(type.definition) &&
      runs.length === this.#offered.runs.length &&
      ![...usesIn(object), ...refinements].some((use) => this.#isGuess(use))
    );
  }

  async #allowsSelector({ use, negated }: Test, { action }: Clause): Promise<boolean> {
    const { word, spec } = use.definition;
    const value = use.parts?.[0]?.text ?? '';
    if (!this.#isGuess(use)) {
      // `older:7` is no more likely to mean minutes than days, and minutes would take far more.
      const gainsUnit =
        this.#isWritten(use) && parseDuration(value) && !this.mistaken.includes(value);
      return !gainsUnit || (Boolean(spec.recent) && !negated);
    }
    if (spec.gives || isMention(value)) return true;
    if (negated || value === '') return false;
    if (word === 'name') return Boolean(use.kind?.wholeNames);
    // A bare count, time or text narrows a history. For other things it could mean anything.
    if (!action.kind?.written) return false;
    return word !== 'contains' || !(await this.#holdsName(value, ['@', '#']));
  }

  async #allowsReason(reason: Use, { action, objects }: Clause): Promise<boolean> {
    const text = reason.parts?.map((part) => part.text).join(',') ?? '';
    if (!this.repaired.includes(text) || this.#typed.valuesOf(reason.definition).includes(text)) {
      // It comes from a ritual, or was typed as the reason.
      return true;
    }

    const [object] = objects;
    const isPointed = !object || (object.steps.length === 0 && !isWholeKind(object));
    const takesText = isPointed && action.definition.spec.freeText;
    if (takesText && this.#typed.runs.includes(`"${text}"`)) return true;
    if (!takesText && !this.#typed.says(reason.definition)) return false;
    // `wards delete reason:old links`
    if (object && isWholeKind(object)) return false;
    const words = text.split(/\s+/);
    if (words.some((word) => AIMS.test(word))) return false;
    const { vocabulary } = this.facts;
    const name = nameOf(text);
    // `@x ban list` and `@x timeout remove` give no reason.
    const meanings = [...vocabulary.lookUp(name), ...vocabulary.meantBy(name)];
    const isWord = meanings.some(({ category }) => category !== 'refinement');
    if (isWord || ENDING.test(name)) return false;
    return !(await this.#holdsName(text, action.kind?.channel ? ['@', '#'] : ['@']));
  }

  async #holdsName(text: string, marks: readonly string[]): Promise<boolean> {
    const names = new Set([text, ...text.split(/[\s,]+/).slice(0, MOST_NAMES)]);
    const mentions = marks.flatMap((mark) => [...names].map((name) => mark + name));
    return namesSomething(this.facts.server, mentions);
  }
}

/** `members`, or `messages authors`: nothing says which. */
function isWholeKind(object: SpellObject): boolean {
  const type = typeOf(object);
  if (!type || type.parts) return false;
  const { pointed, standsFor, scope } = type.definition.spec;
  const narrows = ({ definition: { word, spec } }: Use) => !spec.gives && word !== scope?.widest;
  return !pointed && !standsFor && !usesIn(object).slice(1).some(narrows);
}
