import { Refusal } from '../spell/errors.js';
import type { ChangeRow } from '../store/schema.js';
import { deliver, log, perform } from './finish.js';
import { openRecord } from './record.js';
import { describeResults } from './report.js';
import { CHANGED_SINCE, planReversal } from './reversal.js';
import { Rights } from './rights.js';
import type { Outcome, Run } from './run.js';
import { States } from './states.js';
import { WordGone } from './stored-verb.js';
import type { Task } from './task.js';

/**
 * Takes back changes whose `for:` has run out. The outcome is `failed` if it is worth trying
 * again; any other means that these changes are settled.
 */
export async function end(run: Run, due: readonly ChangeRow[]): Promise<Outcome> {
  const { cast, vigil } = run;
  const own = await Rights.of(cast, [cast.scene.caster]);
  const botAlone = await Rights.of(cast, []);
  const rightsFor = ({ definition }: Task) => (definition.spec.alwaysEnds ? botAlone : own);
  const tasks: Task[] = [];
  let mayPass = false;

  const states = new States(cast);
  for (const verb of [...new Set(due.map((row) => row.verb))].reverse()) {
    const rows = due.filter((row) => row.verb === verb);
    try {
      const reversing = { cast, states, timed: true, rightsFor };
      tasks.push(...(await vigil.watch(() => planReversal(reversing, rows))));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error instanceof WordGone) mayPass = true;
      else
        cast.note(
          `The time is up for cast ${due[0]?.cast_number}, but I cannot end it. ${error.message}`,
        );
    }
  }
  // A later change has taken over, and nobody needs to hear of that.
  for (const task of tasks) task.skipped.delete(CHANGED_SINCE);
  const telling = tasks.filter((task) => task.changes.length + task.skipped.size > 0);

  if (!(await openRecord(cast, telling))) return { state: 'repeated', text: '' };
  await perform(run, telling);
  vigil.rest();
  const changes = telling.flatMap((task) => task.changes);
  const isOpen = changes.some(
    (it) => it.status !== 'done' && (it.passing || it.status === 'pending'),
  );
  const results = describeResults(cast, telling);
  if (!isOpen || changes.some(({ status }) => status === 'done')) await deliver(run, [], results);
  await log(run, telling);
  return { state: mayPass || isOpen ? 'failed' : 'done', text: results.text };
}
