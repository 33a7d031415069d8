import { Refusal } from '../../spell/syntax/errors.js';
import type { ChangeRow } from '../../store/schema.js';
import { deliver, log, perform } from '../act/perform.js';
import { openRecord } from '../act/record.js';
import { WordGone } from '../model/stored-verb.js';
import type { Change, Task } from '../model/task.js';
import { Rights } from '../permit/rights.js';
import { States } from '../plan/states.js';
import { describeResults } from '../reply/report.js';
import type { Outcome, Run } from '../run/run.js';
import { CHANGED_SINCE, planReversal } from '../undo/reversal.js';

/**
 * Takes back changes whose `for:` has run out. The outcome is `failed` if it is worth trying
 * again; any other means that these changes are settled.
 */
export async function end(run: Run, due: readonly ChangeRow[]): Promise<Outcome> {
  const { cast, vigil } = run;
  const { tasks, missing } = await planEnd(run, due);
  if (!(await openRecord(cast, tasks))) return { state: 'repeated', text: '' };
  await perform(run, tasks);
  vigil.rest();

  const changes = tasks.flatMap((task) => task.changes);
  const isOpen = changes.some(mayYetPass);
  const results = describeResults(cast, tasks);
  if (!isOpen || changes.some(({ status }) => status === 'done')) await deliver(run, [], results);
  await log(run, tasks);
  return { state: missing || isOpen ? 'failed' : 'done', text: missing ?? results.text };
}

/** `missing` tells of a word that is needed and is not loaded now. */
async function planEnd({ cast, vigil }: Run, due: readonly ChangeRow[]) {
  const own = await Rights.of(cast, [cast.scene.caster]);
  const botAlone = await Rights.of(cast, []);
  const rightsFor = ({ definition }: Task) => (definition.spec.alwaysEnds ? botAlone : own);
  const reversing = { cast, states: new States(cast), timed: true, rightsFor };
  const tasks: Task[] = [];
  let missing: string | undefined;

  for (const verb of [...new Set(due.map((row) => row.verb))].reverse()) {
    const rows = due.filter((row) => row.verb === verb);
    try {
      tasks.push(...(await vigil.watch(() => planReversal(reversing, rows))));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const number = rows[0]?.cast_number;
      if (error instanceof WordGone) missing = error.message;
      else cast.note(`The time is up for cast ${number}, but I cannot end it. ${error.message}`);
    }
  }
  // A later change has taken over, and nobody needs to hear of that.
  for (const task of tasks) task.skipped.delete(CHANGED_SINCE);
  return { tasks: tasks.filter((task) => !task.isEmpty), missing };
}

function mayYetPass({ status, passing }: Change): boolean {
  return status === 'pending' || (status !== 'done' && Boolean(passing));
}
