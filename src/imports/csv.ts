import { createHash } from 'node:crypto';
import { pipeline } from 'node:stream/promises';
import { CsvError, parse } from 'csv-parse';
import { Refusal } from '../spell/syntax/errors.js';
import { listed } from '../spell/syntax/text.js';
import { MINUTE, parseDuration } from '../time/duration.js';
import { inSlices } from '../time/pacing.js';
import type { Reading } from './case-row.js';
import { atPlace, idOf, optionalId, quoted, required, textOf } from './cells.js';
import { type Column, findHeader, type Header } from './csv-header.js';
import { deedOf, notesOnDeed, OUR_DEEDS, plain } from './deeds.js';
import type { FileText } from './file-text.js';
import { RoundingCheck } from './rounding-check.js';
import { type DayOrder, orderShownBy, timeOf } from './times.js';

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

const NOTHING = /^(-+|—|n\/a|#n\/a|na|nan|null|none|\\n)$/i;
const NEVER = /^(never|permanent|forever|indefinite|0)$/i;
const YES = ['true', 'yes', 'y', 't', '1', 'x', 'pardoned', 'hidden'];
const NO = ['false', 'no', 'n', 'f', '0'];

export async function readCsv(
  text: FileText,
  serverId: string,
  take: (reading: Reading) => void,
): Promise<string> {
  const header = findHeader(text.head);
  const rows = await rowsBelow(header, text);
  const table = new Table(header, serverId);
  await inSlices(rows, (some) => {
    for (const row of some) table.survey(row);
  });
  table.rounding.conclude();
  await inSlices(rows, (some) => {
    for (const row of some) take(atPlace(`Line ${row.line}`, () => table.read(row)));
  });
  return 'CSV';
}

/** Without empty rows, comments, and the header where it is repeated. */
async function rowsBelow(header: Header, text: FileText): Promise<Row[]> {
  const rows: Row[] = [];
  let line = 1;
  const parser = parse({
    delimiter: header.delimiter,
    record_delimiter: ['\r\n', '\n', '\r'],
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
    on_record(cells: string[]) {
      const filled = cells.filter(Boolean);
      const isComment = filled.length === 1 && /^(#|```)/.test(filled[0] ?? '');
      const isHeader = header.cells.every((cell, at) => cell === cells[at]);
      const isData = line > header.linesAbove + 1 && filled.length > 0 && !isComment && !isHeader;
      if (isData) rows.push({ line, cells });
      line += 1 + (cells.join().match(/\r\n?|\n/g)?.length ?? 0);
      return null;
    },
  });
  try {
    await pipeline(text.pieces(), parser.resume());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new Refusal(`Line ${line}: a quote is not closed where its cell ends.`, { cause: error });
  }
  return rows;
}

/** Reads rows once it has surveyed them all, as one date or id says little by itself. */
class Table {
  readonly rounding = new RoundingCheck();
  readonly #timesSeen = new Map<string, number>();
  #order: DayOrder | undefined;

  constructor(
    private readonly header: Header,
    private readonly serverId: string,
  ) {}

  survey(row: Row): void {
    for (const column of ['date', 'end'] as const) {
      this.#order ??= orderShownBy(this.#cell(row, column) ?? '');
    }
    for (const column of ['user', 'moderator', 'server'] as const) {
      this.rounding.see(this.#cell(row, column) ?? '', row.line);
    }
  }

  read(row: Row): Reading {
    const cell = (column: Column) => this.#cell(row, column);
    if (row.cells.slice(this.header.cells.length).some(Boolean)) {
      throw new Refusal(
        'it has more cells than the header. Put text that holds the separator in quotes.',
      );
    }
    const server = optionalId(cell('server'), 'server');
    if (server && server !== this.serverId) return 'of other servers';

    const targetId = idOf(cell('user'), 'user');
    const action = required(
      cell('action') ?? (this.header.isWarnings ? 'warn' : undefined),
      'action',
    );
    const did = deedOf(action);
    if (!did) throw new Refusal(`the action ${quoted(action)} is not ${listed(OUR_DEEDS, 'or')}.`);
    const date = [required(cell('date'), 'date'), cell('clock') ?? ''].join(' ');
    const at = timeOf(date, 'date', this.#order) as number;
    const { actorId, actorName } = actorOf(cell('moderator'), cell('moderatorName'));
    const reason = cell('reason') ?? null;

    const notes = cell('notes');
    return {
      key: this.#keyOf([did, targetId, Math.floor(at / MINUTE), plain(reason ?? '')]),
      did,
      targetId,
      targetName: cell('userName'),
      actorId,
      actorName,
      reason,
      at,
      endsAt: this.#endOf(row, at),
      struck: isYes(cell('pardoned')),
      notes: [...notesOnDeed(action), ...(notes ? [notes] : [])],
    };
  }

  #cell({ cells }: Row, column: Column): string | undefined {
    const text = textOf(cells[this.header.places[column] ?? -1], column);
    // An export puts an apostrophe before what a spreadsheet would take for a formula.
    return text && NOTHING.test(text) ? undefined : text?.replace(/^'(?=[=+\-@])/, '');
  }

  #endOf(row: Row, at: number): number | undefined {
    const [end, span] = [this.#cell(row, 'end'), this.#cell(row, 'duration')];
    if (end) return NEVER.test(end) ? undefined : timeOf(end, 'end', this.#order);
    if (!span || NEVER.test(span)) return undefined;
    const duration = parseDuration(span);
    if (duration === undefined)
      throw new Refusal(`the duration ${quoted(span)} is not one such as 2h.`);
    return at + duration;
  }

  /** It outlasts sorting, and a spreadsheet that drops the seconds. Rows that are alike are counted. */
  #keyOf(facts: readonly unknown[]): string {
    const digest = createHash('sha256').update(facts.join(' ')).digest('base64url').slice(0, 22);
    const count = (this.#timesSeen.get(digest) ?? 0) + 1;
    this.#timesSeen.set(digest, count);
    return `csv:${digest}:${count}`;
  }
}

/** A moderator may be given by name alone. */
function actorOf(cell: string | undefined, name: string | undefined) {
  const isName = cell !== undefined && !/\d{15}|^[\W\d]+(e\+?\d+)?$/i.test(cell);
  if (isName) return { actorId: null, actorName: name ?? cell };
  return { actorId: optionalId(cell, 'moderator') ?? null, actorName: name };
}

function isYes(cell: string | undefined): boolean {
  if (cell === undefined || NO.includes(plain(cell))) return false;
  if (YES.includes(plain(cell))) return true;
  throw new Refusal(`${quoted(cell)} is neither yes nor no, for whether it is pardoned.`);
}
