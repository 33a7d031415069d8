import { Refusal } from '../spell/syntax/errors.js';
import { code, shorten } from '../spell/syntax/text.js';
import { inSlices, sortBy } from '../time/pacing.js';
import type { CaseRow, Reading, Skip } from './case-row.js';
import { readCsv } from './csv.js';
import { FileText } from './file-text.js';
import { readJson } from './json.js';
import { isWithdrawn, RED_WARNINGS } from './red.js';

export const MOST_BYTES = 50_000_000;

export interface HistoryFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface History {
  /** Oldest first, each once. */
  readonly cases: readonly CaseRow[];
  /** The shape of each file, such as "Zeppelin". */
  readonly shapes: readonly string[];
  readonly skipped: ReadonlyMap<Skip, number>;
  /** What whoever imports it should know first, as sentences. */
  readonly remarks: readonly string[];
}

/** For callers that know the size before they have the bytes. */
export function checkSize(bytes: number): void {
  if (bytes > MOST_BYTES) throw new Refusal('An import can have at most 50 MB. Give it in parts.');
}

/**
 * Reads all of the files or none: a `Refusal` names the file, the place and the cause. The largest
 * take many seconds, in which `goesOn` is called again and again.
 */
export async function readCases(
  files: readonly HistoryFile[],
  serverId: string,
  goesOn = () => {},
): Promise<History> {
  checkSize(files.reduce((sum, { bytes }) => sum + bytes.length, 0));
  const byKey = new Map<string, CaseRow>();
  const skipped = new Map<Skip, number>();
  const shapes: string[] = [];
  const remarks: string[] = [];
  const standing = new Set<string>();
  for (const file of files) {
    const rows: CaseRow[] = [];
    const shape = await readFile(file, serverId, remarks, goesOn, (reading) => {
      goesOn();
      if (typeof reading === 'string') skipped.set(reading, (skipped.get(reading) ?? 0) + 1);
      else rows.push(reading);
    });
    shapes.push(shape);
    await inSlices(rows, (some) => {
      for (const row of some) {
        if (shape === RED_WARNINGS) standing.add(row.key);
        // ModLog knows more of a warning than the Warnings file does.
        if (shape !== RED_WARNINGS || !byKey.has(row.key)) byKey.set(row.key, row);
      }
    });
  }

  const cases = await sortBy([...byKey.values()], ({ at }) => at);
  const inDoubt = (row: CaseRow) => isWithdrawn(row, standing);
  if (shapes.includes(RED_WARNINGS)) {
    const settled = cases.map((row) => (inDoubt(row) ? { ...row, struck: true } : row));
    return { cases: settled, shapes, skipped, remarks };
  }
  if (cases.some(inDoubt)) {
    remarks.push(
      "Withdrawn warnings will count, unless Red's Warnings file is given with this one.",
    );
  }
  return { cases, shapes, skipped, remarks };
}

/** Resolves to the file's shape. */
async function readFile(
  { name, bytes }: HistoryFile,
  serverId: string,
  remarks: string[],
  goesOn: () => void,
  take: (reading: Reading) => void,
): Promise<string> {
  const file = code(shorten(name, 60));
  try {
    const text = new FileText(bytes, goesOn);
    if (text.head.trim() === '') throw new Refusal('It is empty.');
    if (/^\s*(```|\/\/|#).*\s+\{/.test(text.head)) {
      throw new Refusal('It has text above its JSON. Give me the file as it was exported.');
    }
    if (text.isGuessed) {
      remarks.push(`${file} is not UTF-8, so I read it as Windows-1252. Check its letters.`);
    }
    return await (/^\s*(\{|\[\s*[{\]])/.test(text.head) ? readJson : readCsv)(text, serverId, take);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(`I cannot import ${file}. ${error.message}`, { cause: error });
  }
}
