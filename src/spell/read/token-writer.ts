import type { Span } from '../syntax/errors.js';
import { SpellError } from '../syntax/errors.js';
import type { Ritual } from '../syntax/ritual.js';
import type { Part } from '../syntax/scanner.js';
import { isMention, nameOf, normalise, Scanner } from '../syntax/scanner.js';
import { JOINTS } from '../syntax/spelling.js';
import type { Definition } from '../words/definition.js';
import type { Vocabulary } from '../words/vocabulary.js';
import { pastedList } from './forms/pasted-list.js';
import type { Token } from './spell.js';

const MOST_WORDS = 200;
const NO_VALUES = { parts: undefined, args: undefined };

export interface Dialect {
  readonly vocabulary: Vocabulary;
  /** Chat has mentions, the forms of other bots, and `then` between clauses. */
  readonly chat: boolean;
  ritual?(name: string): Ritual | undefined;
  /** The type that yields the things listed in an attached file, for an action of these meanings. */
  attached?: ((action: readonly Definition[]) => Definition | undefined) | undefined;
}

export interface Reading {
  readonly tokens: Token[];
  /** The rituals that were expanded. */
  readonly rituals: Ritual[];
  /** The unquoted reason of an action with no typed target. It may be the name of the target. */
  looseReason?: Token;
}

/** Looks at a spell's text and adds its tokens. The readers of the special forms build on it. */
export abstract class TokenWriter {
  readonly scanner: Scanner;

  constructor(
    text: string,
    readonly dialect: Dialect,
    readonly reading: Reading,
    /** Text that the caster did not type is blamed on the word that stands for it. */
    protected readonly origin?: Span,
  ) {
    this.scanner = new Scanner(text);
  }

  /** Reads the next word with its values, or the next mention. */
  abstract readToken(): void;

  /** Reads text in place of something that the caster typed. */
  abstract include(text: string, origin: Span): void;

  /** Takes a list of ids and mentions, however it was pasted, or else one name or link. */
  readTargets(): boolean {
    const { scanner } = this;
    const list = pastedList(scanner.text, scanner.at);
    if (!list) return this.readMention();
    for (const { start, end } of list.targets) {
      const name = scanner.text.slice(start, end);
      this.#push({ ...this.span(start, end), name, mention: true, definitions: [], ...NO_VALUES });
    }
    scanner.at = list.end;
    return true;
  }

  /** Takes the next token if it is a mention, an id or a link. */
  readMention(): boolean {
    const { scanner } = this;
    const start = scanner.at;
    const run = scanner.peek();
    const quoted = /^[@#]["“”]/.test(run);
    const text = /^[^,]*/.exec(run)?.[0] ?? '';
    if (!isMention(text)) return false;
    scanner.at += quoted ? 1 : text.length;
    const name = quoted ? run.charAt(0) + (scanner.parts()[0]?.text ?? '') : text;
    this.#push({ ...this.span(start), name, mention: true, definitions: [], ...NO_VALUES });
    if (scanner.text[scanner.at] === ',') scanner.at++;
    return true;
  }

  add(
    name: string,
    start: number,
    parts?: readonly Part[],
    definitions = this.dialect.vocabulary.lookUp(name),
  ): Token {
    return this.#push({
      start: this.origin?.start ?? start,
      end: this.origin?.end ?? this.scanner.at,
      name,
      mention: false,
      definitions,
      parts,
      args: undefined,
    });
  }

  span(start: number, end = this.scanner.at): Span {
    return this.origin ?? { start, end };
  }

  /** Whether this run of text begins with a word, a joint or a ritual. */
  knows(run: string): boolean {
    const name = nameOf(run);
    const isWord = this.dialect.vocabulary.lookUp(name).length > 0;
    return isWord || JOINTS.includes(name) || this.ritualNamed(name) !== undefined;
  }

  /** The first meaning of the word that this run of text begins with. */
  meaningOf(run: string): Definition | undefined {
    return this.dialect.vocabulary.lookUp(nameOf(run))[0];
  }

  /** Whether the run is a word, such as `preview`, that may stand anywhere. */
  floats(run: string): boolean {
    return Boolean(this.dialect.vocabulary.lookUp(normalise(run))[0]?.spec.floats);
  }

  ritualNamed(name: string): Ritual | undefined {
    return this.dialect.ritual?.(name) ?? this.dialect.vocabulary.ritual(name);
  }

  #push(token: Token): Token {
    if (this.reading.tokens.push(token) <= MOST_WORDS) return token;
    const message = `A spell can have at most ${MOST_WORDS} words.`;
    throw new SpellError('limit', token, message, 'Cast it in parts.');
  }
}
