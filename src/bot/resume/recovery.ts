import { code, shorten } from '../../spell/syntax/text.js';
import { StoreError } from '../../store/error.js';
import type { CastRow, ChangeRow } from '../../store/schema.js';
import { MINUTE } from '../../time/duration.js';
import { log, perform } from '../act/perform.js';
import { closeRecord } from '../act/record.js';
import { verbsOf } from '../model/stored-verb.js';
import type { Task } from '../model/task.js';
import { explain, Stop } from '../reply/faults.js';
import { describeResults } from '../reply/report.js';
import type { Outcome, Run } from '../run/run.js';
import { TIMER } from '../running-casts.js';
import { takeStock } from './unfinished-task.js';

/** After this long, the moment for a cast has passed. */
const FRESH = 10 * MINUTE;

/** The journal does not hold the items of an action that gets them all at once. */
const FATE_OF_WHOLE: Record<ChangeRow['status'], string> = {
  pending: 'had not begun, so cast it again if you still want it',
  started: 'may not be safe to repeat, so check whether it took effect',
  done: 'was done before the interruption',
  undone: 'was done before the interruption',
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
  run.cast.number = row.number;
  try {
    return await (row.status === 'opening' ? abandon(run, row) : finish(run, row));
  } catch (error) {
    if (error instanceof StoreError) return PUT_OFF;
    throw error;
  }
}

async function finish(run: Run, row: CastRow): Promise<Outcome> {
  const { cast, vigil, voice } = run;
  // An end that is overdue is still owed.
  const isStale = row.origin !== TIMER && cast.now - row.started_at > FRESH;
  cast.setTime(row.started_at);
  const remains = await remainsOf(run, row, isStale);
  if (!remains) return PUT_OFF;

  const { tasks, hasGap } = remains;
  if (isStale) await closeRecord(cast, 'partial');
  else await perform(run, tasks);
  const stored = await cast.services.store.journal.cast(cast.serverId, row.number);
  if (stored?.status === 'running') return PUT_OFF;
  if (stored?.status === 'done' && hasGap) await closeRecord(cast, 'partial');

  vigil.rest();
  const heading = isStale
    ? `${titleOf(row)} was interrupted over ten minutes ago, so I left it partial.`
    : `${titleOf(row)} was interrupted, and I have resumed it.`;
  const results = describeResults(cast, tasks);
  await voice.say({ ...results, text: `${heading}\n${results.text}` });
  await log(run, tasks);
  return { state: 'done', text: results.text };
}

async function abandon({ cast, voice }: Run, row: CastRow): Promise<Outcome> {
  await closeRecord(cast, 'cancelled');
  const text = `${titleOf(row)} was interrupted before it changed anything.`;
  // If this very process opened it, the store failed, and the caster has heard that.
  const isNews = row.worker !== cast.services.store.worker && row.origin !== TIMER;
  if (isNews) await voice.say({ text });
  return { state: 'cancelled', text };
}

/** Undefined if something is in the way that may pass. */
async function remainsOf(run: Run, row: CastRow, isStale: boolean): Promise<Remains | undefined> {
  const { cast, vigil } = run;
  const changes = await cast.services.store.journal.changes(cast.serverId, row.number);
  const tasks: Task[] = [];
  let hasGap = false;
  for (const [index, verb] of verbsOf(row).entries()) {
    const own = changes.filter((change) => change.verb === index);
    if (verb.mode === 'whole') {
      const status = own[0]?.status ?? 'pending';
      cast.note(`${code(verb.word)} ${FATE_OF_WHOLE[status]}.`);
      hasGap ||= status === 'pending' || status === 'started';
      continue;
    }
    try {
      tasks.push(await vigil.watch(() => takeStock(cast, row, verb, own)));
    } catch (error) {
      if (error instanceof Stop && error.why === 'shutdown') return undefined;
      if (error instanceof Stop && error.why === 'cancelled') return { tasks, hasGap: true };
      const { reason, passing } = explain(cast, error);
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
