import { parseDuration } from '../../time/duration.js';
import { SpellError } from './errors.js';
import { withoutPlaces } from './places.js';

/** One of the values that commas separate. */
export interface Part {
  readonly text: string;
  readonly quoted: boolean;
}

/** Besides spaces, the invisible marks that come along when text is copied. */
const SPACE = /[\s\u200b\u200e\u200f\u2060]/;
/** Phones close a quote with whichever mark they like, so any of a family closes any other. */
const QUOTE_FAMILIES = ['"“”„‟＂', "'‘’‚", '«»', '「」'];
const MENTION = /^(<(@[!&]?|#)\d{15,20}>|\d{15,20}|[@#][^\s@#].*)$/;
const MESSAGE_LINK =
  /^<?https:\/\/(?:\w+\.)?discord(?:app)?\.com\/channels\/(\d+|@me)\/(\d+)(?:\/(\d+))?>?$/;
const GLUED_MENTION = /<(?:@[!&]?|#)\d{15,20}>/y;
const FIELD_AND_SIGN = /[\p{L}\p{N}_-]+(?:[<>!]?=|[<>~])/uy;

export function isMention(text: string): boolean {
  return MENTION.test(text) || MESSAGE_LINK.test(text);
}

export function parseLink(text: string): [server: string, channel: string, message?: string] | [] {
  const [, server, channel, message] = MESSAGE_LINK.exec(text) ?? [];
  return server && channel ? [server, channel, message] : [];
}

/** The spelling under which a word is looked up. */
export function normalise(word: string): string {
  if (/^[a-z-]*$/.test(word)) return word;
  return word
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\p{Pd}\u2212]/gu, '-');
}

/** The word that a run of text begins with, without its value. */
export function nameOf(text: string): string {
  return normalise(text.split(/[:：]/, 1)[0] ?? '');
}

/** Takes a whole spell out of its backticks or code block. */
export function unwrap(spell: string): string {
  const text = spell.trim();
  if (!text.startsWith('`')) return text;
  const block = /^```(?:(?:te?xt|arcana|sh|bash|js|ts)\n)?(.*)```$/s.exec(text);
  return ((block ?? /^``(.*)``$/s.exec(text) ?? /^`([^`]*)`$/.exec(text))?.[1] ?? text).trim();
}

/** Writes text so that it is read back as one value, if any of the quote marks can hold it. */
export function quote(text: string): string | undefined {
  const pairs = ['""', "''", '``', '````', '``````', '«»', '「」'];
  return pairs
    .map((pair) => pair.slice(0, pair.length / 2) + text + pair.slice(pair.length / 2))
    .find((quoted) => new Scanner(quoted).soleQuote() === text);
}

/** A cursor over the text of a spell. It knows quotes and colons, but no words. */
export class Scanner {
  at = 0;

  constructor(readonly text: string) {}

  /** A cursor at the same place, for looking ahead. */
  fork(): Scanner {
    const ahead = new Scanner(this.text);
    ahead.at = this.at;
    return ahead;
  }

  /** Moves to the next token, and says whether there is one. */
  more(): boolean {
    while (this.at < this.text.length && this.#isSpace(this.at)) this.at++;
    return this.at < this.text.length;
  }

  /** The next run of text. Mentions need no space between them. */
  peek(): string {
    this.more();
    GLUED_MENTION.lastIndex = this.at;
    if (this.text[this.at] === '<' && GLUED_MENTION.test(this.text)) {
      return this.text.slice(this.at, GLUED_MENTION.lastIndex);
    }
    let end = this.at;
    while (!this.#isBoundary(end)) end++;
    return this.text.slice(this.at, end);
  }

  take(): string {
    const run = this.peek();
    this.at += run.length;
    return run;
  }

  /** Takes the text up to a space or a colon. */
  name(): string {
    const start = this.at;
    let end = start + 1;
    while (!this.#isBoundary(end) && !this.#isColon(end)) end++;
    this.at = end;
    return this.text.slice(start, end);
  }

  /** Takes a colon, if one is next. */
  colon(): boolean {
    const found = this.#isColon(this.at);
    if (found) this.at++;
    return found;
  }

  get atSpace(): boolean {
    return this.#isBoundary(this.at);
  }

  /** Takes `a`, `"a b"` or `a,"b c"`. */
  parts(): Part[] {
    const parts = [this.#part()];
    while (this.text[this.at] === ',') {
      const afterComma = ++this.at;
      const listGoesOn = this.more() && (parts.at(-1)?.quoted || this.text[this.at] === '<');
      if (!listGoesOn || !(this.#opensQuote() || this.text[this.at] === '<')) this.at = afterComma;
      parts.push(this.#part());
    }
    return parts;
  }

  /** Passes over a word and its value. */
  skipWord(): void {
    this.name();
    if (this.colon() && this.more()) this.parts();
  }

  /** Takes `10m`, `10 m` or `"2 hours"`, if one is next. A minus sign is kept, to be refused. */
  duration(): string | undefined {
    this.more();
    const ahead = this.fork();
    let text = ahead.quoted() ?? ahead.take();
    if (/^[\d.]+$/.test(text)) text += ` ${ahead.take()}`;
    text = text.replace(/[,;:.!]$/, '');
    if (parseDuration(text.replace(/^\p{Pd}/u, '')) === undefined) return undefined;
    this.at = ahead.at;
    return text;
  }

  /** Takes a quoted text, if one is next and is closed. */
  quoted(): string | undefined {
    return this.#opensQuote() ? this.#untilClosed() : undefined;
  }

  rest(): string {
    this.more();
    const rest = this.text.slice(this.at);
    this.at = this.text.length;
    return rest;
  }

  /** What stands between the quotes, if the whole text is one quoted value. */
  soleQuote(): string | undefined {
    const text = this.quoted();
    return this.at === this.text.length ? text : undefined;
  }

  #part(): Part {
    const start = this.at;
    if (this.#opensQuote()) {
      const text = this.#untilClosed();
      if (text !== undefined) return { text, quoted: true };
      throw new SpellError(
        'open-quote',
        { start, end: start + this.peek().length },
        'This quote is never closed.',
        'End the value with the same mark, followed by a space.',
      );
    }
    FIELD_AND_SIGN.lastIndex = start;
    if (FIELD_AND_SIGN.test(this.text)) {
      this.at = FIELD_AND_SIGN.lastIndex;
      // The quotes of `topic="two words"` hold it together, and stay in its text.
      if (!this.#isBoundary(this.at + 1)) this.quoted();
    }
    while (!this.#isBoundary(this.at) && this.text[this.at] !== ',') this.at++;
    return { text: this.text.slice(start, this.at), quoted: false };
  }

  #untilClosed(): string | undefined {
    const { text, at } = this;
    const family = QUOTE_FAMILIES.find((marks) => marks.includes(text.charAt(at)));
    const width = family ? 1 : (/^`{1,3}/.exec(text.slice(at, at + 3))?.[0].length ?? 1);
    if (text.startsWith('``', at) && this.#isBoundary(at + 2) && !text.includes('``', at + 2)) {
      this.at += 2;
      return '';
    }
    for (let end = at + width; end < text.length; end++) {
      const closes = family
        ? family.includes(text.charAt(end))
        : text.startsWith('`'.repeat(width), end);
      if (closes && (this.#isBoundary(end + width) || text[end + width] === ',')) {
        this.at = end + width;
        const value = text.slice(at + width, end);
        return family ? value : withoutPlaces(value);
      }
    }
    return undefined;
  }

  #opensQuote(): boolean {
    const mark = this.text[this.at];
    return mark !== undefined && (mark === '`' || QUOTE_FAMILIES.some((it) => it.includes(mark)));
  }

  #isColon(at: number): boolean {
    if (at >= this.text.length) return false;
    const mark = this.text.charCodeAt(at);
    return mark === 0x3a || mark === 0xff1a;
  }

  #isBoundary(at: number): boolean {
    return at >= this.text.length || this.#isSpace(at);
  }

  #isSpace(at: number): boolean {
    const mark = this.text.charCodeAt(at);
    return mark === 32 || ((mark < 32 || mark > 126) && SPACE.test(this.text.charAt(at)));
  }
}
