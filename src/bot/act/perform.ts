import { code, shorten } from '../../spell/syntax/text.js';
import { StoreError } from '../../store/error.js';
import type { Task } from '../model/task.js';
import { destinationOf } from '../plan/leaks.js';
import { explain, type Stop } from '../reply/faults.js';
import type { Answer } from '../reply/reply-writer.js';
import { hasChanged, summaryOf } from '../reply/report.js';
import type { Cast } from '../run/cast.js';
import type { Run } from '../run/run.js';
import { markUndone } from '../undo/undo.js';
import { Performance, runWhole } from './change-maker.js';
import { closeRecord } from './record.js';

export async function answer({ vigil }: Run, task: Task): Promise<void> {
  task.result = await vigil.watch(() => runWhole(task, task.call()));
}

/** Performs journalled tasks in order. What it cannot finish stays in the journal to be resumed. */
export async function perform(run: Run, tasks: readonly Task[]): Promise<void> {
  const { cast, vigil } = run;
  const { signal } = cast.abort;
  try {
    for (const task of tasks) {
      if (signal.aborted) break;
      if (task.mode !== 'answer') await new Performance(cast, vigil, task).run();
      else if (cast.number === undefined) await answer(run, task);
      // A failing answer must not hide what the other clauses changed.
      else await answer(run, task).catch((error) => cast.note(explain(cast, error).reason));
    }
    if (tasks.some((task) => task.undoes)) await markUndone(cast, tasks);
    if (cast.number !== undefined) await close(cast, tasks);
  } catch (error) {
    if (cast.number === undefined) throw error;
    cast.note(explain(cast, error).reason);
    if (!(error instanceof StoreError)) return closeRecord(cast, 'partial');
    cast.note('I stopped there, and will go on once the store works again.');
    run.leaveUnfinished();
  }
}

async function close(cast: Cast, tasks: readonly Task[]): Promise<void> {
  const stop = cast.abort.signal.reason as Stop | undefined;
  const isWhole = tasks.every((task) => task.changes.every(({ status }) => status !== 'pending'));
  if (isWhole || !stop) return closeRecord(cast, 'done');
  if (stop.why === 'stalled') return closeRecord(cast, 'partial');
  if (stop.why === 'shutdown')
    return cast.note('I am restarting, and will finish this when I am back.');
  cast.note('Cancelled.');
  await closeRecord(cast, 'cancelled');
}

/** Sends the results to the caster, or to where `to:` says. */
export async function deliver(
  { cast, voice }: Run,
  tasks: readonly Task[],
  results: Answer,
): Promise<void> {
  if (results.text === '' && !results.files?.length) return;
  const to = destinationOf(tasks);
  const notifying = tasks.find(({ mode, options }) => mode === 'answer' && options.notify);
  const notify = notifying?.options.notify;
  const hasFailed =
    tasks.length > 0 &&
    tasks.every(({ mode, changes }) => mode === 'whole' && changes[0]?.status === 'failed');
  const reply = { ...results, notify, private: hasFailed };
  if (!to || to === cast.scene.channelId) return voice.say(reply);
  const sent = await voice.sayIn(to, reply);
  if (sent && cast.unattended) return;
  await voice.say({
    text: sent ? `Sent to <#${to}>.` : `I could not post the answer in <#${to}>.`,
  });
}

/** Tells the server's log channel of a cast that changed something. */
export async function log(run: Run, tasks: readonly Task[]): Promise<void> {
  const { cast, voice } = run;
  const channelId = cast.services.settings.logChannelId(cast.serverId);
  // A ward's outlet gathers its reports for the log, so that a burst does not flood it.
  if (!channelId || cast.request.ward) return;
  if (cast.unattended && channelId === cast.scene.channelId) return;
  const summaries = tasks.filter(hasChanged).flatMap((task) => summaryOf(cast, task) ?? []);
  if (summaries.length === 0) return;
  await voice.sayIn(channelId, { text: `${headingOf(cast, channelId)}\n${summaries.join(' ')}` });
}

function headingOf({ number, scene, request }: Cast, logChannelId: string): string {
  const origin = request.origin ? ` (${request.origin})` : '';
  const heading = `Cast ${number} by <@${scene.caster.id}>${origin} in <#${scene.channelId}>`;
  // A spell is a message of its channel, and as private as that.
  if (scene.leaks(scene.channelId, logChannelId)) return `${heading}:`;
  return `${heading}: ${code(shorten(request.text, 200))}`;
}
