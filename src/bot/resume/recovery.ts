import { code, shorten } from '../../spell/syntax/text.js';
import { StoreError } from '../../store/error.js';
import type { CastRow, ChangeRow } from '../../store/schema.js';
import { MINUTE } from '../../time/duration.js';
import { announce } from '../act/describe.js';
import { CastRecord } from '../act/record.js';
import { verbsOf } from '../model/journal/stored-verb.js';
import type { Outcome } from '../model/request.js';
import { TIMER } from '../model/request.js';
import { Stop } from '../model/stop.js';
import type { Task } from '../model/task.js';
import { tellLog } from '../reply/delivery.js';
import { describeResults } from '../reply/report.js';
import type { Run } from '../run/run.js';
import { unfinishedTask } from './unfinished-task.js';

/** After this long, the moment for a cast has passed. */
const FRESH = 10 * MINUTE;

/** The journal does not hold the items of an action that gets them all at once. */
const FATE_OF_WHOLE: Record<ChangeRow['status'], string> = {
  pending: 'had not begun, so cast it again if you still want it',
  started: 'may not be safe to repeat, so check whether it took effect',
  done: 'was done before the interruption',
  undone: 'was done before the interruption',
  superseded: 'was done before the interruption',
  skipped: 'was skipped before the interruption',
  failed: 'failed before the interruption',
};

/** The channel hears nothing of this, or it would hear it at every try. */
const PUT_OFF: Outcome = { state: 'failed', text: 'It cannot be resumed just now.' };

interface Remains {
  readonly tasks: Task[];
  /** Some action is neither finished nor among the tasks. */
  readonly hasGap: boolean;
}

/**
 * Finishes a cast that a crash, a shutdown or a failing store interrupted, and tells its channel.
 * The outcome is `failed` if it is worth trying again.
 */
export async function resume(run: Run, row: CastRow): Promise<Outcome> {
  const record = new CastRecord(run.services, row, run.cast);
  try {
    return await (row.status === 'opening' ? abandon(run, record, row) : finish(run, record, row));
  } catch (error) {
    if (error instanceof StoreError) return PUT_OFF;
    throw error;
  }
}

async function finish(run: Run, record: CastRecord, row: CastRow): Promise<Outcome> {
  const { cast, watchdog, writer, services } = run;
  // An end that is overdue is still owed.
  const isStale = row.origin !== TIMER && cast.now - row.started_at > FRESH;
  cast.setTime(row.started_at);
  const remains = await remainsOf(run, record, row, isStale);
  if (!remains) return PUT_OFF;

  const { tasks, hasGap } = remains;
  if (isStale) await record.close('partial');
  else await run.perform(record, tasks, row.origin === TIMER ? undefined : []);
  const stored = await services.store.journal.cast(cast.serverId, row.number);
  if (stored?.status === 'running') return PUT_OFF;
  if (stored?.status === 'done' && hasGap) await record.close('partial');

  watchdog.rest();
  const heading = isStale
    ? `${titleOf(row)} was interrupted over ten minutes ago, so I left it partial.`
    : `${titleOf(row)} was interrupted, and I have resumed it.`;
  const results = describeResults(cast, tasks, row.number);
  // What an offer has done is not for its channel to read.
  if (!cast.server.borrower) await writer.say({ ...results, text: `${heading}\n${results.text}` });
  await tellLog(writer, cast, tasks, row.number);
  return { state: 'done', text: results.text };
}

async function abandon(
  { services, writer }: Run,
  record: CastRecord,
  row: CastRow,
): Promise<Outcome> {
  await record.close('cancelled');
  const text = `${titleOf(row)} was interrupted before it changed anything.`;
  // If this very process opened it, the store failed, and the caster has heard that.
  const isNews = row.worker !== services.store.worker && row.origin !== TIMER;
  if (isNews) await writer.say({ text });
  return { state: 'cancelled', text };
}

/** Undefined if something is in the way that may pass. */
async function remainsOf(
  run: Run,
  record: CastRecord,
  row: CastRow,
  isStale: boolean,
): Promise<Remains | undefined> {
  const { cast, watchdog, services } = run;
  const changes = await services.store.journal.changes(cast.serverId, row.number);
  const tasks: Task[] = [];
  let hasGap = false;
  for (const [index, verb] of verbsOf(row).entries()) {
    const own = changes.filter((change) => change.verb === index);
    if (verb.mode === 'whole' || own.length === 0) {
      const status = own[0]?.status ?? 'pending';
      cast.note(`${code(verb.word)} ${FATE_OF_WHOLE[status]}.`);
      hasGap ||= status === 'pending' || status === 'started';
      continue;
    }
    try {
      const { task, settled } = await watchdog.watch(() =>
        unfinishedTask(cast, services.locks, row, verb, own),
      );
      await record.save(task, settled);
      announce(cast, services.events, await record.news(task, settled, services.events));
      tasks.push(task);
    } catch (error) {
      if (error instanceof Stop && error.why === 'shutdown') return undefined;
      if (error instanceof Stop && error.why === 'cancelled') return { tasks, hasGap: true };
      const { reason, passing } = run.explain(error);
      if (passing && !isStale) return undefined;
      cast.note(`${code(verb.word)} could not go on: ${reason.replace(/\.$/, '')}.`);
      hasGap = true;
    }
  }
  return { tasks, hasGap };
}

function titleOf({ number, spell }: CastRow): string {
  return `Cast ${number}, ${code(shorten(spell, 200))},`;
}
