import { type Finder, finderOf } from './finder.js';
import { undisguised } from './look-alikes.js';
import type { Reading } from './reading.js';
import { type SpelledOut, spellingsOf, tokens } from './spellings.js';

/** An entry as it is looked for. A space at an end asks for a word to end there. */
function needleOf(entry: string): string | undefined {
  const written = entry.trim();
  const words = tokens(undisguised(written.replace(/^\*+|(?<!\*)\*+$/g, ''))).trim();
  if (words === '') return undefined;
  return (written.startsWith('*') ? '' : ' ') + words + (written.endsWith('*') ? '' : ' ');
}

const lettersOf = (needle: string) => needle.replace(/[ ']/g, '');

/**
 * Whole words and phrases, found through disguises. A `*` at either end of an entry leaves that
 * end open. A search costs about the same however many entries there are.
 */
export class Words {
  readonly #needles: ReadonlySet<string>;
  readonly #find: Finder;
  #findSpelledOut: ((found: SpelledOut) => boolean) | undefined;

  /** An entry with nothing to see in it, or nothing but `*`, matches nothing. */
  constructor(entries: Iterable<string>) {
    this.#needles = new Set([...entries].flatMap((entry) => needleOf(entry) ?? []));
    this.#find = finderOf([...this.#needles]);
  }

  /** Looks in a message, as `readMessage` gives it, or in a string without markup. */
  foundIn(text: string | Reading): boolean {
    const { lines, spelledOut } = typeof text === 'string' ? spellingsOf([text]) : text.spellings;
    if (this.#find(lines)) return true;
    if (spelledOut.length === 0) return false;
    this.#findSpelledOut ??= spelledOutFinder(this.#needles);
    return spelledOut.some(this.#findSpelledOut);
  }
}

/** Letters that were set apart show no ends of words, so a needle's spaces cannot be looked for. */
function spelledOutFinder(needles: Iterable<string>): (found: SpelledOut) => boolean {
  const byLetters = new Map<string, string[]>();
  for (const needle of needles) {
    const letters = lettersOf(needle);
    if (letters !== '') byLetters.set(letters, [...(byLetters.get(letters) ?? []), needle]);
  }
  const find = finderOf([...byLetters.keys()]);
  return ({ letters, breaks }) =>
    find(letters, (found, end) =>
      (byLetters.get(found) ?? []).some(
        (needle) =>
          (!needle.startsWith(' ') || breaks.has(end - found.length)) &&
          (!needle.endsWith(' ') || breaks.has(end)),
      ),
    );
}
