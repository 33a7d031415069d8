import { Refusal } from '../../spell/syntax/errors.js';
import type { ChangeRow } from '../../store/schema.js';
import { CastRecord } from '../act/record.js';
import { mayYetPass } from '../model/journal/change.js';
import type { Outcome } from '../model/request.js';
import { REPEATED } from '../model/request.js';
import type { Task } from '../model/task.js';
import { hasChanges } from '../model/task.js';
import { Rights } from '../permit/rights.js';
import { WordGone } from '../plan/undo/restore.js';
import type { Left, Reversing } from '../plan/undo/reversal.js';
import { CHANGED_SINCE, planReversal } from '../plan/undo/reversal.js';
import { deliver, isQuiet, tellLog } from '../reply/delivery.js';
import { describeResults, hasChanged } from '../reply/report.js';
import type { Run } from '../run/run.js';

/**
 * Takes back changes whose `for:` has run out. The outcome is `failed` if it is worth trying
 * again; any other means that these changes are settled.
 */
export async function end(run: Run, due: readonly ChangeRow[]): Promise<Outcome> {
  const { cast, watchdog, writer } = run;
  const { tasks, missing, left } = await planEnd(run, due);
  await run.services.store.journal.update(cast.serverId, [
    { keys: due.filter(({ waiting }) => waiting), set: { waiting: 0 } },
    { keys: left.superseded, set: { status: 'superseded' } },
    { keys: left.waiting, set: { waiting: 1 } },
  ]);
  let record: CastRecord | undefined;
  if (tasks.some(hasChanges)) {
    record = await CastRecord.open(run.services, cast, tasks);
    if (!record) return REPEATED;
    await run.perform(record, tasks);
  }
  watchdog.rest();

  const changes = tasks.flatMap((task) => task.changes);
  const isOpen = changes.some(mayYetPass);
  const told = tasks.filter((task) => !task.definition.spec.endsQuietly && !isQuiet(task));
  const results = describeResults(cast, told, record?.number);
  if ((!isOpen || told.some(hasChanged)) && !cast.discreet)
    await deliver(writer, cast, [], results);
  if (record) await tellLog(writer, cast, told, record.number);
  return { state: missing || isOpen ? 'failed' : 'done', text: missing ?? results.text };
}

/** `missing` tells of a word that is needed and is not loaded now. */
async function planEnd(run: Run, due: readonly ChangeRow[]) {
  const { cast, watchdog } = run;
  const own = await Rights.of(cast, [cast.server.caster]);
  const botAlone = await Rights.of(cast, []);
  const rightsFor = ({ definition }: Task) => (definition.spec.alwaysEnds ? botAlone : own);
  const left: Record<Left, ChangeRow[]> = { superseded: [], waiting: [] };
  const reversing: Reversing = {
    ...run.planning(),
    timed: true,
    rightsFor,
    left: (row, why) => left[why].push(row),
  };
  const tasks: Task[] = [];
  let missing: string | undefined;

  for (const verb of [...new Set(due.map((row) => row.verb))].reverse()) {
    const rows = due.filter((row) => row.verb === verb);
    try {
      tasks.push(...(await watchdog.watch(() => planReversal(reversing, rows))));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const number = rows[0]?.cast_number;
      if (error instanceof WordGone) missing = error.message;
      else cast.note(`The time is up for cast ${number}, but I cannot end it. ${error.message}`);
    }
  }
  // A later change has taken over, and nobody needs to hear of that.
  for (const task of tasks) task.skipped.delete(CHANGED_SINCE);
  return { tasks: tasks.filter((task) => !task.isEmpty), missing, left };
}
