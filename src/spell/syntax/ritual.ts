import { parseDuration } from '../../time/duration.js';
import { Refusal } from './errors.js';
import { spellOf, withPlainBraces } from './places.js';
import { isMention, type Part, Scanner } from './scanner.js';

/** A spell, or a piece of one, that stands where its name is typed. */
export interface Ritual {
  readonly name: string;
  readonly params: readonly string[];
  /** With a `$param` wherever a value goes. */
  readonly spell: string;
  readonly description?: string | undefined;
  /** The member who last saved it. A tome's rituals have none. */
  readonly editorId?: string;
  readonly tome?: string;
  /** Its `{type.field}` places are filled. Not so in a stored one that is older than they are. */
  readonly fills?: boolean;
}

const PLACE = /\$([\p{L}][\p{L}\p{N}_]*)/gu;
/** Values that mean something else in quotes, and can be no action or selector. */
const POINTERS = /^(me|here|this)$/i;
/** No backticks: after `later` or `ward`, text in those would be a spell. */
const QUOTE_MARKS = ['""', "''", '«»', '「」'];

export function placesIn(spell: string): string[] {
  return [...spell.matchAll(PLACE)].map(([, name = '']) => name.toLowerCase());
}

/** Replaces each `$name`. Where `fill` returns nothing, it stays. */
export function fillParams(text: string, fill: (name: string) => string | undefined): string {
  return text.replace(PLACE, (place, name: string) => fill(name.toLowerCase()) ?? place);
}

/** The ritual's text with its places filled. Each argument is quoted, so it can only be a value. */
export function expand(ritual: Ritual, args: readonly (readonly Part[])[]): string {
  const own = ritual.tome ? ritual.spell : spellOf(ritual);
  if (ritual.params.length === 0) return own;
  // An argument can neither bring a place of its own nor complete one.
  const spell = own.replace(/\{(?=[\p{L}\p{N}_.-]*\$)/gu, withPlainBraces);
  const plain = (part: Part): Part => ({ ...part, text: withPlainBraces(part.text) });
  const bound = new Map(ritual.params.map((param, at) => [param, args[at]?.map(plain) ?? []]));
  const argAt = (text: string) => (text[0] === '$' ? bound.get(text.slice(1).toLowerCase()) : null);
  const fill = (text: string) =>
    fillParams(text, (name) =>
      bound
        .get(name)
        ?.map((part) => part.text)
        .join(','),
    );
  const write = (part: Part): string => {
    const arg = part.quoted ? undefined : argAt(part.text);
    if (arg) return writeArgument(arg);
    const text = fill(part.text);
    return part.quoted || text !== part.text ? quoted(text) : text;
  };

  const scanner = new Scanner(spell);
  const tokens: string[] = [];
  while (scanner.more()) {
    const start = scanner.at;
    const head = /^[\p{L}\p{N}-]+[:：]/u.exec(scanner.peek())?.[0] ?? '';
    scanner.at += head.length;
    const parts = scanner.parts();
    const typed = spell.slice(start, scanner.at);
    tokens.push(fill(typed) === typed ? typed : head + parts.map(write).join(','));
  }
  return tokens.join(' ');
}

function writeArgument(parts: readonly Part[]): string {
  const whole = parts.map((part) => part.text).join(',');
  // Left bare, the commas of `a,b` mean what they would have meant in the place itself.
  if (parts.length > 1 && /^[^\s"'`\p{Pi}\p{Pf}\p{Ps}＂:：]+$/u.test(whole)) {
    if (parts.every((part) => !part.quoted)) return whole;
  }
  return parts.map((part) => (isInert(part) ? part.text : quoted(part.text))).join(',');
}

function isInert({ text, quoted: wasQuoted }: Part): boolean {
  if (wasQuoted || /[\s"'`]/.test(text)) return false;
  const isAmount = /^\d+$/.test(text) || parseDuration(text) !== undefined;
  return isMention(text) || POINTERS.test(text) || isAmount;
}

function quoted(text: string): string {
  const written = QUOTE_MARKS.map(([open, close]) => `${open}${text}${close}`).find(
    (candidate) => new Scanner(candidate).soleQuote() === text,
  );
  if (written === undefined) throw new Refusal('That value has too many kinds of quote mark.');
  return written;
}
