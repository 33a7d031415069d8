import type { CaseRow } from '../../imports/case-row.js';
import { type HistoryFile, readCases } from '../../imports/read-cases.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { code, counted, listed, shorten } from '../../spell/syntax/text.js';
import type { ForeignCase } from '../../store/record/outside.js';
import type { Store } from '../../store/store.js';
import { formatDuration } from '../../time/duration.js';
import { chunks } from '../../time/pacing.js';

const CASES = { name: 'cases', singular: 'case' };
const ROWS = { name: 'rows', singular: 'row' };
const CASES_PER_STEP = 1000;

/** What importing some files would do. Chat and the command line both go by it. */
export interface ImportPlan {
  /** How many of the cases are not on the record yet. */
  readonly fresh: number;
  /** Whom they are about. */
  readonly targetIds: ReadonlySet<string>;
  /** Sentences for whoever must decide. */
  readonly summary: readonly string[];
  /** Adds the cases, and resolves to a sentence. One that was cut off is finished by doing it again. */
  perform(): Promise<string>;
}

export interface Importing {
  readonly store: Store;
  readonly serverId: string;
  readonly importId: string;
  /** Called between steps. It may throw, to stop there. */
  step(progress: string): void;
}

/** Reads the files and changes nothing. Throws a `Refusal` that names any fault in them. */
export async function planImport(
  files: readonly HistoryFile[],
  { store, serverId, importId, step }: Importing,
): Promise<ImportPlan> {
  for (const { name } of files) checkOrigin(name, serverId);
  const { cases, shapes, skipped, remarks } = await readCases(files, serverId, () =>
    step('Reading'),
  );
  const unseen: ForeignCase[] = [];
  let fresh = 0;
  for (const some of chunks(cases, CASES_PER_STEP)) {
    step('Comparing with the record');
    const foreign = (await store.imported.unseen(serverId, some)).map((it) =>
      foreignOf(it, importId),
    );
    fresh += await store.record.addForeign(serverId, foreign, { preview: true });
    unseen.push(...foreign);
  }

  const known = cases.length - fresh;
  const summary = [
    `I read ${counted(cases.length, CASES)} (${listed([...new Set(shapes)], 'and')})${contentsOf(cases)}.`,
    known > 0 && `On the record already: ${counted(known, CASES)}.`,
    ...[...skipped].map(([why, count]) => `Left out: ${counted(count, ROWS)} ${why}.`),
    ...remarks,
    fresh > 0
      ? `This adds ${counted(fresh, CASES)}. Nobody is punished or told, and no ward is set off.`
      : 'There is nothing to add.',
  ];
  async function perform(): Promise<string> {
    let added = 0;
    for (const some of chunks(unseen, CASES_PER_STEP)) {
      step(`Added ${added.toLocaleString('en')} of ${counted(fresh, CASES)}`);
      added += await store.record.addForeign(serverId, some);
    }
    return `Added ${counted(added, CASES)} to the record.`;
  }
  const targetIds = new Set(unseen.map(({ targetId }) => targetId));
  return { fresh, targetIds, summary: summary.filter((line) => line !== false), perform };
}

/** Zeppelin's export names its server only in the name of the file. */
function checkOrigin(name: string, serverId: string): void {
  const [, origin = serverId] = /^export_(\d{15,20})_/.exec(name) ?? [];
  if (origin === serverId) return;
  throw new Refusal(
    `By its name, ${code(shorten(name, 60))} is from another server. To import it even so, rename it.`,
  );
}

function contentsOf(cases: readonly CaseRow[]): string {
  const [first, last] = [cases[0], cases.at(-1)];
  if (!first || !last) return '';
  const counts = new Map<string, number>();
  for (const { did } of cases) counts.set(did, (counts.get(did) ?? 0) + 1);
  const deeds = [...counts].map(([did, count]) => `${count.toLocaleString('en')} × ${did}`);
  const dayOf = ({ at }: CaseRow) => new Date(at).toISOString().slice(0, 10);
  return ` from ${dayOf(first)} to ${dayOf(last)}: ${deeds.join(', ')}`;
}

function foreignOf(row: CaseRow, importId: string): ForeignCase {
  const { key, did, targetId, targetName, actorId, actorName, reason, at, endsAt, struck } = row;
  // A file can claim anything of anyone, so its cases always say where they came from.
  const details = [
    'imported',
    endsAt && endsAt > at && `for ${formatDuration(endsAt - at)}`,
    !actorId && actorName && `by ${actorName}`,
    ...row.notes,
  ];
  const detail = details.filter(Boolean).join('; ');
  return { key, did, targetId, targetName, actorId, reason, at, struck, detail, importId };
}
