import { Refusal } from '../../spell/syntax/errors.js';
import { quote, Scanner } from '../../spell/syntax/scanner.js';
import { code, shorten } from '../../spell/syntax/text.js';

const LONGEST_ENTRY = 500;
const SEPARATOR = /,(?=\s|$)|\n|$/g;
/** A comment, a code fence, or Excel's note of its separator. */
const NO_ENTRY = /^(#\s|#+$|```\w*$|sep=.?$)/;
const CODE_BLOCK = /^```(?:te?xt)?\n(.*)```$/s;
/** An entry that needs no quotes: it opens none, and holds no separator. */
const BARE = /^[^\s,"'`\p{Pi}\p{Pf}\p{Ps}＂」$](?:(?!,\s).)*$/u;

/** The entries that follow `add-to NAME`. A code block gives one a line. */
export function typedEntries(text: string): string[] {
  const block = CODE_BLOCK.exec(text)?.[1];
  if (block !== undefined) return linesOf(block);
  const entries: string[] = [];
  const scanner = new Scanner(text);
  while (scanner.more()) {
    const start = scanner.at;
    const quoted = scanner.quoted();
    SEPARATOR.lastIndex = scanner.at;
    const end = SEPARATOR.exec(text)?.index ?? text.length;
    const isWhole = quoted !== undefined && text.slice(scanner.at, end).trim() === '';
    entries.push(
      isWhole
        ? quoted.replace(/\s*\n\s*/g, ' ')
        : text
            .slice(start, end)
            .replace(/\s*\n\s*/g, ' ')
            .trim(),
    );
    scanner.at = end + 1;
  }
  return entries.filter((entry) => entry.trim() !== '');
}

/** A file's entries, one a line. */
export function entriesInFile({ name, text }: { name: string; text: string }): string[] {
  const lines = linesOf(text).filter((line) => !NO_ENTRY.test(line));
  if (/\.json$/i.test(name))
    throw new Refusal(
      `I cannot read ${code(shorten(name, 60))}: I need plain text, with one entry a line.`,
    );
  if (!/\.[ct]sv$/i.test(name)) return lines;
  return lines.map((line) => soleCell(line, name)).filter(Boolean);
}

function linesOf(text: string): string[] {
  return text
    .split(/[\n\r\u2028\u2029]/)
    .map((line) => line.replace(/^\u200b+|\u200b+$/g, '').trim())
    .filter(Boolean);
}

/** A spreadsheet quotes some cells, and pads a row with empty ones. */
function soleCell(line: string, file: string): string {
  const [, quoted, bare] =
    /^(?:"((?:[^"]|"")*)"|(?!")([^,;\t]*))[,;\s]*$/.exec(line.slice(0, 2 * LONGEST_ENTRY + 100)) ??
    [];
  const cell = quoted?.replaceAll('""', '"') ?? bare;
  if (cell !== undefined) return cell.trim();
  throw new Refusal(
    `${code(shorten(file, 60))} has several columns or a cell of several lines, as in ${code(shorten(line, 60))}. Keep one, or save it as .txt.`,
  );
}

/** The entry as it is typed after `add-to NAME`, anywhere in a line. Every stored entry has this form. */
export function writtenEntry(entry: string): string | undefined {
  // At the end of a spell, a last word may be taken for `preview`.
  const isBare = BARE.test(entry) && !/[\s,]$|preview(:\S*)?$/i.test(entry.normalize('NFKC'));
  return isBare ? entry : quote(entry);
}

export function checkEntry(entry: string): void {
  const refuse = (why: string) =>
    new Refusal(`The entry ${code(shorten(entry, 60))} ${why}. Nothing was added.`);
  if (entry.length > LONGEST_ENTRY) throw refuse(`has over ${LONGEST_ENTRY} characters`);
  if (/[\0\p{Cs}]/u.test(entry)) throw refuse('is not text');
  if (writtenEntry(entry) === undefined) throw refuse('has too many kinds of quote mark');
}
