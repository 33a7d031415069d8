import { happeningOf } from '../../bot/act/describe.js';
import { isOutside } from '../../bot/plan/undo/steps.js';
import type { Context } from '../../spell/words/context.js';
import type { PastHappening } from '../../spell/words/event.js';
import type { RecordQuery } from '../../store/record/record.js';
import type { ChangeRow } from '../../store/schema.js';
import type { GetHouse } from '../house.js';
import { noteGaps, visiblePages } from './reading.js';

const MOST_REPLAYED = 10_000;

/** The cases, or else the changes, that wards heard of. Oldest first. */
export async function pastOfRecord(
  house: GetHouse,
  call: Context,
  query: RecordQuery,
): Promise<PastHappening[]> {
  await noteGaps(house, call, query.since);
  // What runs unattended is heard of only as a case.
  const wasHeard = (row: ChangeRow) => query.cases || row.origin === null || isOutside(row);
  const rows: ChangeRow[] = [];
  for await (const page of visiblePages(call, query)) {
    if (rows.push(...page.filter(wasHeard)) < MOST_REPLAYED) continue;
    call.note(`Only the newest ${rows.length.toLocaleString('en')} of the record are replayed.`);
    break;
  }
  return rows.reverse().map((row) => ({ ...happeningOf(row), at: Number(row.made_at) }));
}
