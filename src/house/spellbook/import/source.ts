import { Refusal } from '../../../spell/syntax/errors.js';
import { normalise } from '../../../spell/syntax/scanner.js';
import { code, shorten } from '../../../spell/syntax/text.js';
import type { Call } from '../../../spell/words/call.js';
import { type Line, readBook } from '../book-text.js';

const MOST_BYTES = 8_000_000;
const MOST_LINES = 5000;
/** The first line of a code block may name its language. A spell has more words than one. */
const LANGUAGE = /^[\w-]*\n/;

/** The lines of the book that came with the spell: in a code block, or as a file. */
export async function linesGiven({ cast }: Call, block: string | undefined): Promise<Line[]> {
  if (block !== undefined && !/\s/.test(block)) {
    throw new Refusal(
      `${code(shorten(block, 40))} is neither \`replace\` nor a book in a code block.`,
    );
  }
  const files = (await cast.attached?.files(MOST_BYTES)) ?? [];
  const [text, another] = [
    ...files.map((file) => file.text),
    block?.replace(LANGUAGE, '') ?? [],
  ].flat();
  if (text === undefined) {
    throw new Refusal('Attach the book as a text file, or put it in a code block below the spell.');
  }
  if (another !== undefined) throw new Refusal('I import one book at a time.');
  const lines = readBook(text, [cast.setup.prefix, '!']);
  // With `replace`, the wrong file would remove everything.
  if (lines.length === 0) throw new Refusal('That book has no spell in it.');
  if (lines.length > MOST_LINES) {
    throw new Refusal(`A book can have at most ${MOST_LINES.toLocaleString('en')} spells.`);
  }
  return lines;
}

export function isReplace(text: string | undefined): boolean {
  return normalise(text ?? '') === 'replace';
}
