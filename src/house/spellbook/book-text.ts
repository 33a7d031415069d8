import { SpellError } from '../../spell/syntax/errors.js';
import { Scanner } from '../../spell/syntax/scanner.js';

/** One spell of a book, with the lines that continue it. */
export interface Line {
  /** Where it begins in the file, from 1. */
  readonly number: number;
  /** The channel in which it counts as typed, as it was written: `#mod-log`. */
  readonly channel?: string | undefined;
  readonly spell: string;
}

/** Twice the limit of a spell, since a name may be longer than its mention. */
export const LONGEST_LINE = 8000;
/** A word that a value follows. */
export const WORD = /^[\p{L}\p{N}-]+[:：]/u;
const INDENT = '    ';
const INDENTED = /^[^\S\n]/;
const ONE_INDENT = /^(?:\t|\s{1,4})/;
const COMMENT = /^\s*\/\//;
const FENCE = /^```[\w-]*\s*$/;
const CHANNEL = /^(<#[^<>\n]+>|#["“”][^\n]+?["“”]|#[^\s:：]+)[:：]\s*/;
/** What comes along when text is copied, or when two files are joined. */
const INVISIBLE_START = /^[\uFEFF\u200b\u200e\u200f\u2060]+/;

/** The spells of a book. They may have one of the prefixes. */
export function readBook(text: string, prefixes: readonly string[]): Line[] {
  const spells: { number: number; text: string }[] = [];
  let blanks = '';
  for (const [at, row] of rowsOf(text).entries()) {
    const last = spells.at(-1);
    if (row.trim() === '') {
      blanks += '\n';
      continue;
    }
    const continues = last && INDENTED.test(row);
    // Within quotes, blank lines and slashes are text.
    const isText = continues && (blanks || COMMENT.test(row)) && endsInQuote(last.text);
    if (isText) last.text += `${blanks}\n${row.replace(ONE_INDENT, '')}`;
    else if (COMMENT.test(row) || FENCE.test(row)) continue;
    else if (continues) last.text += `\n${row.replace(ONE_INDENT, '')}`;
    else spells.push({ number: at + 1, text: row });
    blanks = '';
  }
  return spells.map(({ number, text }) => ({ number, ...splitLine(text.trim(), prefixes) }));
}

/** The line as it stands in a file. */
export function writeLine({ channel, spell }: Omit<Line, 'number'>): string {
  const rows = spell.split(/\r\n?|\n/).map((row) => (row.trim() === '' ? '' : INDENT + row));
  const indented = rows.join('\n').trimStart();
  return channel ? `${channel}: ${indented}` : indented;
}

/** What is the same for two lines that differ only in their spacing or their style of quotes. */
export function gistOf(line: string): string {
  // Between entries, spacing has a meaning.
  const words = line.length <= LONGEST_LINE && !line.startsWith('add-to') && wordsOf(line);
  return words ? JSON.stringify(words) : line;
}

/** Without an indent that all of them have. */
function rowsOf(text: string): string[] {
  const rows = text.split(/\r\n?|\n/).map((row) => row.replace(INVISIBLE_START, ''));
  const indent = rows
    .filter((row) => row.trim() !== '')
    .reduce((least, row) => Math.min(least, row.search(/\S/)), Number.POSITIVE_INFINITY);
  return rows.map((row) => row.slice(indent));
}

function splitLine(text: string, prefixes: readonly string[]): Omit<Line, 'number'> {
  const [head = '', channel] = CHANNEL.exec(text) ?? [];
  const spell = text.slice(head.length);
  // A prefix such as `w` must not eat the start of `ward`.
  const prefix = prefixes.find((it) => spell.startsWith(it) && !/\p{L}$/u.test(it)) ?? '';
  return { channel, spell: spell.slice(prefix.length).trim() };
}

function endsInQuote(spell: string): boolean {
  return spell.length <= LONGEST_LINE && wordsOf(spell) === undefined;
}

/** Each word with its values. Undefined if a quote is left open. */
function wordsOf(spell: string): unknown[] | undefined {
  const scanner = new Scanner(spell);
  const words: unknown[] = [];
  try {
    while (scanner.more()) {
      const word = WORD.exec(scanner.peek())?.[0] ?? '';
      scanner.at += word.length;
      words.push([word, scanner.parts()]);
    }
    return words;
  } catch (error) {
    if (error instanceof SpellError) return undefined;
    throw error;
  }
}
