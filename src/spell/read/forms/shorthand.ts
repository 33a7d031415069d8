import { SpellError } from '../../syntax/errors.js';
import { nameOf, normalise } from '../../syntax/scanner.js';
import { code, exampleOf } from '../../syntax/text.js';
import type { Definition } from '../../words/definition.js';
import { takes } from '../../words/vocabulary.js';
import type { Token } from '../spell.js';
import type { TokenWriter } from '../token-writer.js';
import type { ShortForm } from './free-text.js';
import { readFreeText } from './free-text.js';

const NUMBER = /^#?\d[\d,]*$/;

/** An action that comes first in its clause, as in `ban @x spam`, `purge 20 @x` or `slowmode 30s`. */
export class Shorthand implements ShortForm {
  readonly definition: Definition;
  readonly #targets: Token[] = [];
  #number: string | undefined;

  constructor(
    readonly reader: TokenWriter,
    readonly action: Token,
  ) {
    const { definitions } = action;
    this.definition = (definitions.find(({ spec }) => spec.implied) ??
      definitions[0]) as Definition;
  }

  get isPointed(): boolean {
    return this.#targets.length > 0;
  }

  get wantsText(): boolean {
    const { freeText, value } = this.definition.spec;
    return Boolean(freeText) && value === 'text' && !this.action.parts;
  }

  read(): void {
    const opensSpell = !this.reader.reading.tokens.some((token) => token.name === 'then');
    this.#readTargets();
    const hasNumber = this.#number !== undefined;
    if (!this.isPointed && !hasNumber && this.#objectFollows()) return;

    // In a later clause, an action with no target acts on those of the clause before.
    const isListed = opensSpell && !hasNumber && this.#takeAttached();
    const isImplied = isListed || ((opensSpell || hasNumber) && this.#implyObject());
    if (this.definition.spec.freeText && (this.isPointed || isImplied)) readFreeText(this);
  }

  isOwnRefinement(run: string): boolean {
    return /[:：]/.test(run) && this.takes(nameOf(run));
  }

  takes(word: string): boolean {
    const refinement = this.reader.meaningOf(word);
    if (refinement?.category !== 'refinement') return false;
    // `kick @x for:1h` must be refused, not taken as a reason.
    return word === 'for' || this.action.definitions.some((it) => takes(it, refinement));
  }

  #readTargets(): void {
    const { reader } = this;
    const { scanner } = reader;
    while (scanner.more()) {
      const run = scanner.peek();
      const { length } = reader.reading.tokens;
      if (this.#mayOpenList(run) ? reader.readTargets() : reader.readMention())
        this.#targets.push(...reader.reading.tokens.slice(length));
      else if (this.isOwnRefinement(run)) reader.readToken();
      else if (reader.floats(run) && !this.isPointed) reader.readToken();
      else if (this.#wantsNumber(run)) this.#number = scanner.take();
      else if (this.#wantsValue(run)) this.#readValue();
      else return;
    }
  }

  /** After a target, and in the text of `say`, a quoted or bulleted mention is just text. */
  #mayOpenList(run: string): boolean {
    const mayBeText = this.isPointed || (this.wantsText && Boolean(this.definition.spec.implied));
    return !mayBeText || /^[<\d,;]/.test(run);
  }

  /** With no target typed, an attached list holds the targets. The role in `grant @Role` is none. */
  #takeAttached(): boolean {
    const { reader, action } = this;
    const { with: second, implied } = this.definition.spec;
    const isSecond = ({ name }: Token) => second && !action.parts && /^<?(@&|#)/.test(name);
    if (!this.#targets.every(isSecond) || (this.wantsText && implied)) return false;
    const type = reader.dialect.attached?.(action.definitions);
    if (type) reader.add(type.word, action.start, undefined, [type]);
    return type !== undefined;
  }

  #wantsNumber(run: string): boolean {
    const counts = typeof this.definition.spec.implied === 'function';
    return counts && this.#number === undefined && NUMBER.test(run);
  }

  #wantsValue(run: string): boolean {
    const type = this.reader.dialect.vocabulary.valueTypeOf(this.definition);
    if (!type || this.action.parts || this.wantsText) return false;
    return !this.reader.knows(run) || Boolean(type.keywords?.includes(normalise(run)));
  }

  /** `slowmode 5 minutes` must not be five seconds with a reason. */
  #readValue(): void {
    const { scanner } = this.reader;
    const duration = scanner.duration();
    this.action.parts = duration ? [{ text: duration, quoted: true }] : scanner.parts();
  }

  #objectFollows(): boolean {
    const { reader } = this;
    const ahead = reader.scanner.fork();
    // `ban yes members bots` has an object too.
    while (reader.meaningOf(ahead.peek())?.category === 'refinement') ahead.take();
    const run = ahead.peek();
    return reader.meaningOf(run)?.category === 'type' || Boolean(reader.ritualNamed(nameOf(run)));
  }

  /** Puts the object that the action stands for in the place of what was typed, if there is one. */
  #implyObject(): boolean {
    const { reader, action } = this;
    const object = this.#impliedObject();
    if (!object && this.#number !== undefined) {
      const message = `${code(action.name)} cannot take a number with these targets.`;
      throw new SpellError('value', action, message, exampleOf(this.definition));
    }
    if (!object) return false;
    const { tokens } = reader.reading;
    for (const target of this.#targets) tokens.splice(tokens.indexOf(target), 1);
    reader.include(object, reader.span(action.start));
    return true;
  }

  #impliedObject(): string | undefined {
    const { implied } = this.definition.spec;
    const mentions = this.#targets.map((token) => token.name);
    if (typeof implied === 'function') return implied(this.#number, mentions);
    return this.isPointed ? undefined : implied;
  }
}
