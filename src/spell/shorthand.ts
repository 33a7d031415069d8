import { parseDuration } from '../time/duration.js';
import type { Definition } from './definition.js';
import { SpellError } from './errors.js';
import type { Reader } from './reader.js';
import { isMention, nameOf, normalise, type Part, Scanner } from './scanner.js';
import type { Token } from './spell.js';
import { code, exampleOf } from './text.js';
import { takes } from './vocabulary.js';

/** After these, "3 days" tells a story and sets no length. */
const NARRATIVE = /^(of|in|ago|old)$/i;

/** Reads what follows an action that comes first: `ban @x spam`, `purge 20 @x`, `slowmode 30s`. */
export function readShorthand(reader: Reader, action: Token): void {
  new Shorthand(reader, action).read();
}

class Shorthand {
  readonly #scanner: Scanner;
  readonly #tokens: Token[];
  readonly #opensSpell: boolean;
  /** The meanings that the shorthand may be of; they agree on how they are typed. */
  readonly #definition: Definition;
  readonly #mentions: Token[] = [];

  constructor(
    private readonly reader: Reader,
    private readonly action: Token,
  ) {
    this.#scanner = reader.scanner;
    this.#tokens = reader.reading.tokens;
    this.#opensSpell = !this.#tokens.some((token) => token.name === 'then');
    const { definitions } = action;
    this.#definition = (definitions.find(({ spec }) => spec.implied) ??
      definitions[0]) as Definition;
  }

  read(): void {
    const { implied, freeText } = this.#definition.spec;
    const counts = typeof implied === 'function';
    let number: string | undefined;
    while (this.#scanner.more()) {
      const run = this.#scanner.peek();
      if (this.reader.readMention()) this.#mentions.push(this.#tokens.at(-1) as Token);
      else if (this.#isOwnRefinement(run)) this.reader.readToken();
      else if (this.#floats(run) && this.#mentions.length === 0) this.reader.readToken();
      else if (counts && !number && /^#?\d[\d,]*$/.test(run)) number = this.#scanner.take();
      else if (this.#wantsValue(run)) this.action.parts = this.#scanner.parts();
      else break;
    }
    const pointed = this.#mentions.length > 0;
    if (!pointed && number === undefined && this.#objectFollows()) return;

    const isImplied = (this.#opensSpell || number !== undefined) && this.#imply(number);
    if (freeText && (pointed || isImplied)) this.#readFreeText(pointed);
  }

  /** Supplies the object that the action stands for when it is given none. */
  #imply(number: string | undefined): boolean {
    const { implied } = this.#definition.spec;
    const names = this.#mentions.map((token) => token.name);
    const object = typeof implied === 'function' ? implied(number, names) : !names[0] && implied;
    if (!object && number !== undefined) {
      const message = `${code(this.action.name)} cannot take a number with these targets.`;
      throw new SpellError('value', this.action, message, exampleOf(this.#definition));
    }
    if (!object) return false;
    for (const mention of this.#mentions) this.#tokens.splice(this.#tokens.indexOf(mention), 1);
    this.reader.include(object, this.reader.span(this.action.start));
    return true;
  }

  #objectFollows(): boolean {
    const ahead = new Scanner(this.#scanner.text);
    ahead.at = this.#scanner.at;
    // `ban yes members bots` has an object too.
    while (this.#categoryOf(ahead.peek()) === 'refinement') ahead.take();
    const run = ahead.peek();
    return this.#categoryOf(run) === 'type' || this.reader.ritualNamed(nameOf(run)) !== undefined;
  }

  #wantsValue(run: string): boolean {
    const type = this.reader.dialect.vocabulary.valueTypeOf(this.#definition);
    if (!type || this.action.parts || this.#takesText()) return false;
    return !this.reader.knows(run) || Boolean(type.keywords?.includes(normalise(run)));
  }

  #takesText(): boolean {
    const { freeText, value } = this.#definition.spec;
    return Boolean(freeText) && value === 'text' && !this.action.parts;
  }

  #readFreeText(pointed: boolean): void {
    const scanner = this.#scanner;
    if (!this.#takesText()) this.#readDuration();
    if (!pointed && this.#readsAsWords()) return;

    const start = scanner.at;
    let text = '';
    let end = start;
    while (scanner.more()) {
      const run = scanner.peek();
      const closes = scanner.text.slice(scanner.at + run.length).trim() === '';
      if (this.#isOwnRefinement(run) || (this.#floats(run) && this.#onlyWordsFollow())) {
        this.reader.readToken();
      } else {
        if (closes || /^\p{Pd}/u.test(run)) this.#refuseNearMiss(run);
        text += scanner.text.slice(end, scanner.at) + this.#takeText(text === '');
      }
      end = scanner.at;
    }
    text = text.trim();
    if (text === '') return;
    const parts: Part[] = [{ text: new Scanner(text).soleQuote() ?? text, quoted: true }];
    if (this.#takesText()) this.action.parts = parts;
    else this.reader.add('reason', start, parts);
  }

  /** Quotes around the text keep whatever is in them from being read as a word. */
  #takeText(first: boolean): string {
    const scanner = this.#scanner;
    const start = scanner.at;
    try {
      if (first && scanner.parts()[0]?.quoted) return scanner.text.slice(start, scanner.at);
    } catch {
      // An apostrophe that begins a sentence opens no quote.
    }
    scanner.at = start;
    return scanner.take();
  }

  #readDuration(): void {
    const scanner = this.#scanner;
    if (!scanner.more()) return;
    const start = scanner.at;
    let text = scanner.take();
    if (/^[\d.]+$/.test(text) && this.#definition.reversible) {
      text += ` ${scanner.take()}`;
      const end = scanner.at;
      if (NARRATIVE.test(scanner.peek())) text = '';
      scanner.at = end;
    } else if (/^["“”]/.test(text)) {
      scanner.at = start;
      text = new Scanner(this.#takeText(true)).soleQuote() ?? '';
    }
    if (parseDuration(text.replace(/^\p{Pd}/u, '')) === undefined) scanner.at = start;
    else this.reader.add('for', start, [{ text, quoted: true }]);
  }

  /** With no target typed, `lock text` or `lock 10m #general` must not lock this channel. */
  #readsAsWords(): boolean {
    const run = this.#scanner.peek();
    const category = this.#categoryOf(run);
    const goesOn = nameOf(run) === 'then' || (category === 'refinement' && !this.#takesText());
    if (goesOn) return true;
    if (!isMention(run) && category !== 'selector' && category !== 'type') return false;
    const { at } = this.#scanner;
    throw new SpellError(
      'order',
      this.reader.span(at, at + run.length),
      `I cannot tell whether ${code(run)} picks the targets or is just text.`,
      'Put the targets straight after the action, or the text in quotes.',
    );
  }

  /** A slip in a closing `preview`, or a `--flag`, must not become the reason of a real ban. */
  #refuseNearMiss(run: string): void {
    const { vocabulary } = this.reader.dialect;
    const name = nameOf(run);
    const bare = name.replace(/^-+|[.!?,]+$/g, '').replace(/=.*/, '');
    const [meant] = vocabulary.nearest(bare, ['refinement']);
    const isFlag = name.startsWith('-') && meant !== undefined;
    if (!meant || !(isFlag || (this.#floats(meant) && bare !== 'review'))) return;
    const { at } = this.#scanner;
    throw new SpellError(
      'unknown-word',
      this.reader.span(at, at + run.length),
      `I don't know the word ${code(run)}.`,
      `Did you mean ${code(meant)}? If it is part of the text, put the text in quotes.`,
    );
  }

  #onlyWordsFollow(): boolean {
    const ahead = new Scanner(this.#scanner.text);
    ahead.at = this.#scanner.at;
    ahead.take();
    while (ahead.more() && this.#isOwnRefinement(ahead.peek())) {
      ahead.name();
      ahead.colon();
      ahead.more();
      ahead.parts();
    }
    return !ahead.more();
  }

  #isOwnRefinement(run: string): boolean {
    const [refinement] = this.reader.dialect.vocabulary.lookUp(nameOf(run));
    if (refinement?.category !== 'refinement' || !/[:：]/.test(run)) return false;
    // `kick @x for:1h` must be refused, not taken as a reason.
    return refinement.word === 'for' || this.action.definitions.some((it) => takes(it, refinement));
  }

  #floats(run: string): boolean {
    return Boolean(this.reader.dialect.vocabulary.lookUp(normalise(run))[0]?.spec.floats);
  }

  #categoryOf(run: string): string | undefined {
    return this.reader.dialect.vocabulary.lookUp(nameOf(run))[0]?.category;
  }
}
