import { Refusal } from '../../syntax/errors.js';
import { code, shorten } from '../../syntax/text.js';

/** Not one inside a link or a longer name. */
const ID = /(?<![\p{L}\p{N}/])\d{15,20}(?![\p{L}\p{N}/])/gu;
/** `1.32099E+18`, or `1,320,990,470,569,980,000` */
const AS_NUMBER =
  /(?<![\p{L}\p{N}])\d(?:[.,]\d+)?e\+?1[4-9](?![\p{L}\p{N}])|(?<!\d)\d{1,3}(?:[,.]\d{3}){5,6}(?!\d)/iu;
/** A spreadsheet keeps 15 digits of a number. */
const ENDS_IN_ZEROS = /^\d{15}0{2,}$/;
/** Best first: an export of messages has `id` as well as `author-id`. */
const ID_HEADINGS = [
  /^(discord|user|member|account|author|target)[ _-]?(user)?[ _-]?ids?$/i,
  /^ids?$/i,
];
/** `#1` numbers a line, and `#,name,id` heads a table. */
const COMMENT = /^\s*(?:\/\/|#(?:\s+[^\s,;|]|#|\p{L}|\d{15}))/u;
const REMARK = /^\s*```|^[^\p{L}\p{N}]*$|^\W*total\b/iu;
const ROUNDED = 'Export the ids again, from a column that is formatted as text.';

interface Row {
  readonly line: number;
  readonly text: string;
}

/**
 * The ids of a list or a table. It refuses whatever would leave one out or take a wrong one.
 * `exists` vouches for an id that only looks rounded.
 */
export function idsInFile(text: string, exists: (id: string) => boolean): string[] {
  const lines = text.split('\n').map((each, at) => ({ line: at + 1, text: each }));
  const first = lines.findIndex(
    (row) => !COMMENT.test(row.text) && (/\d{12}/.test(row.text) || AS_NUMBER.test(row.text)),
  );
  if (first < 0) throw new Refusal('It holds no ids.');
  const heading = lines.slice(0, first);
  const body = lines.slice(first);
  const column = idColumn(heading, body);
  const hasColumns = heading.some((row) => /\p{L}"?[,;\t]"?\p{L}/u.test(row.text));
  const ids = (column ?? body).flatMap((row) => idsOf(row, !column && hasColumns));

  // Now and then a true id ends in zeros too.
  const rounded = ids.filter((id) => ENDS_IN_ZEROS.test(id) && !exists(id));
  if (rounded.length > ids.length / 10) {
    throw new Refusal(`A spreadsheet has rounded ids such as ${rounded[0]}. ${ROUNDED}`);
  }
  return ids;
}

function idsOf({ line, text }: Row, hasColumns: boolean): string[] {
  if (COMMENT.test(text)) return [];
  const ids = text.match(ID) ?? [];
  const rest = text.replace(ID, '');
  const where = `Line ${line}, ${code(shorten(text.trim(), 60))},`;
  if (AS_NUMBER.test(rest))
    throw new Refusal(`${where} has an id that a spreadsheet has rounded. ${ROUNDED}`);
  if (ids.length === 0 && !REMARK.test(text)) throw new Refusal(`${where} holds no id.`);
  if (ids.length < 2) return ids;
  if (hasColumns || /\p{L}/u.test(rest)) {
    throw new Refusal(`${where} holds several ids. Head the right column \`id\`, or keep only it.`);
  }
  if (/\d{5}/.test(rest)) throw new Refusal(`${where} holds a number that is no id.`);
  return ids;
}

/** The cells under a heading such as `User ID`, if there is one. */
function idColumn(heading: readonly Row[], body: readonly Row[]): Row[] | undefined {
  for (const name of ID_HEADINGS) {
    for (const { text, line } of heading) {
      const mark = [...'\t;,|'].find((each) => text.includes(each));
      const names = mark ? (tableOf([{ text, line }], mark)[0]?.cells ?? []) : [];
      const at = names.findIndex((cell) => name.test(cell));
      if (!mark || at < 0) continue;
      return tableOf([...heading.slice(line), ...body], mark)
        .filter(({ cells }) => cells.join() !== names.join())
        .map((row) => ({ line: row.line, text: row.cells[at] || withoutIds(row.cells) }));
    }
  }
  return undefined;
}

/** Stands for a row whose id is missing, so that it is refused unless it is blank. */
function withoutIds(cells: readonly string[]): string {
  return cells.join(' ').replace(ID, 'id');
}

/** A cell in quotes may hold the mark, and line breaks. */
function tableOf(rows: readonly Row[], mark: string): { line: number; cells: string[] }[] {
  const cell = new RegExp(`(?: *"((?:[^"]|"")*)"|([^${mark}\\n]*))([${mark}\\n])`, 'gy');
  const table = [];
  let line = rows[0]?.line ?? 1;
  let cells: string[] = [];
  for (const [, quoted, bare, end] of `${rows.map(({ text }) => text).join('\n')}\n`.matchAll(
    cell,
  )) {
    cells.push(quoted ?? bare ?? '');
    if (end !== '\n') continue;
    table.push({ line, cells: cells.map((it) => it.trim()) });
    line += cells.join('').split('\n').length;
    cells = [];
  }
  return table;
}
