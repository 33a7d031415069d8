import { StoreError } from '../../store/error.js';
import type { CastStatus } from '../../store/schema.js';
import type { Stop } from '../model/stop.js';
import type { Task } from '../model/task.js';
import { MOST_FILES } from '../reply/fit.js';
import { answerOf } from '../reply/returned/returned.js';
import type { Acting } from './change-maker.js';
import { ChangeMaker, runWhole } from './change-maker.js';
import type { Watchdog } from './watchdog.js';

const MOST_BYTES = 50 * 1024 * 1024;
const FULL = `Left out: one spell makes at most ${MOST_FILES} files, of 50 MB together.`;

/** How performing ended. */
export interface Performed {
  /** Lines for the report. */
  readonly notes: string[];
  /** The store failed, so the rest waits in the journal to be resumed. */
  readonly unfinished: boolean;
}

/** Runs a task that changes nothing, and keeps what it has to show. `all` are those of its spell. */
export async function answer(watchdog: Watchdog, task: Task, all: readonly Task[]): Promise<void> {
  const files = all.flatMap((it) => answerOf(it)?.files ?? []);
  const bytes = files.reduce((sum, { data }) => sum + data.length, 0);
  const isFull = files.length >= MOST_FILES || bytes >= MOST_BYTES;
  task.result = isFull ? FULL : await watchdog.watch(() => runWhole(task, task.call()));
}

/** Performs journalled tasks in order. What it cannot finish stays in the journal to be resumed. */
export async function perform(acting: Acting, tasks: readonly Task[]): Promise<Performed> {
  const { record, watchdog, signal, explain } = acting;
  const notes: string[] = [];
  try {
    for (const task of tasks) {
      if (signal.aborted) break;
      if (task.fillLate) await task.completeValues();
      if (task.replan) await planOnMade(acting, task).then((why) => why && notes.push(why));
      if (task.mode !== 'answer') await new ChangeMaker(acting, task).run();
      // A failing answer must not hide what the other clauses changed.
      else await answer(watchdog, task, tasks).catch((error) => notes.push(explain(error).reason));
    }
    record.followTimed(tasks);
    await record.reviveTimers(tasks);
    await record.markUndone(tasks);
    const { status, note } = endingOf(tasks, signal.reason);
    if (note) notes.push(note);
    if (status) await record.close(status);
  } catch (error) {
    notes.push(explain(error).reason);
    if (error instanceof StoreError) {
      notes.push('I stopped there, and will go on once the store works again.');
      return { notes, unfinished: true };
    }
    await record.close('partial');
  }
  return { notes, unfinished: false };
}

/** Resolves to why the clause cannot act on what was made, if it cannot. */
async function planOnMade(
  { record, watchdog, explain }: Acting,
  task: Task,
): Promise<string | undefined> {
  try {
    await watchdog.watch(() => task.replan?.());
  } catch (error) {
    task.changes = [];
    return explain(error).reason;
  }
  await record.add(task);
  return undefined;
}

/** With no status, the cast stays open for the next start. */
function endingOf(tasks: readonly Task[], stop?: Stop): { status?: CastStatus; note?: string } {
  const isWhole = tasks.every((task) => task.changes.every(({ status }) => status !== 'pending'));
  if (isWhole) return { status: 'done' };
  if (!stop || stop.why === 'stalled' || stop.why === 'lapsed') return { status: 'partial' };
  if (stop.why === 'cancelled') return { status: 'cancelled', note: 'Cancelled.' };
  return { note: 'I am restarting, and will finish this when I am back.' };
}
