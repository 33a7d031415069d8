import { answer } from './act/perform.js';
import { CastRecord, markUndone } from './act/record.js';
import type { Outcome } from './model/request.js';
import { REPEATED } from './model/request.js';
import type { Task } from './model/task.js';
import { asTyped, hasChanges } from './model/task.js';
import { checkAvailable } from './permit/availability.js';
import { permit } from './permit/permit.js';
import { checkCaps } from './plan/caps.js';
import { destinationOf } from './plan/privacy/leaks.js';
import { replan } from './plan/replan.js';
import { isPreview, mustAsk } from './plan/when-to-ask.js';
import { deliver, isQuiet, tellLog } from './reply/delivery.js';
import { describePlan } from './reply/preview.js';
import { describeResults } from './reply/report.js';
import { answerOf } from './reply/returned/returned.js';
import type { Run } from './run/run.js';
import type { Planned } from './run/work-out.js';
import { checkValues, workOut } from './run/work-out.js';

/**
 * The one way of a cast, whether it comes from a message, a slash command, a schedule or a ward.
 * A step that refuses throws, and until its record is opened nothing has been changed.
 */
export async function way(run: Run): Promise<Outcome> {
  return carryOut(run, await run.watchdog.watch(() => workOut(run.cast, run.planning())));
}

/** The rest of the way, once it is known what the spell would do. */
export async function carryOut(run: Run, planned: Planned): Promise<Outcome> {
  const { cast, watchdog, writer } = run;
  writer.withoutExports = cast.withholds('export');

  if (isPreview(planned.tasks)) return preview(run, planned.tasks);
  await checkCaps(planned.rights, planned.tasks, cast.chain);
  if (await isRepeat(run, planned.tasks)) return REPEATED;
  const asks = await mustAsk(planned.tasks, cast.unattended, writer.canWhisper);
  const tasks = asks ? await confirm(run, planned) : planned.tasks;
  if (!tasks) return { state: 'cancelled', text: 'Cancelled.' };
  if (cast.unattended && tasks.every(isIdle)) return { state: 'nothing', text: 'Nothing to do.' };

  if (!tasks.some(hasChanges)) {
    for (const task of tasks)
      if (task.mode === 'answer' && !task.replan) await answer(watchdog, task, tasks);
    const by = { server_id: cast.serverId, caster_id: cast.server.caster.id };
    await markUndone(run.services.store.journal, by, tasks);
    return report(run, asTyped(tasks), undefined);
  }
  const record = await CastRecord.open(run.services, cast, tasks);
  if (!record) return REPEATED;
  await run.perform(record, tasks, [...planned.prepared.rituals, ...(cast.via ?? [])]);
  return report(run, asTyped(tasks), record.number);
}

async function preview({ cast, watchdog, writer }: Run, tasks: readonly Task[]): Promise<Outcome> {
  const mayShow = (task: Task) =>
    !task.replan && !task.leaks && (!task.confidential || writer.canWhisper);
  for (const task of tasks)
    if (task.mode === 'answer' && mayShow(task)) await answer(watchdog, task, tasks);
  watchdog.rest();
  const heading = '**Preview.** Nothing has been changed.';
  await writer.say({
    ...(await describePlan(asTyped(tasks), heading, cast, !writer.withoutExports)),
    private: true,
  });
  return { state: 'previewed', text: 'Previewed.' };
}

/** An event that Discord delivers twice must not ask, or act, a second time. */
function isRepeat({ cast, services }: Run, tasks: readonly Task[]): Promise<boolean> | boolean {
  const mayChange = tasks.some((task) => task.mode !== 'answer') && !cast.ward;
  return mayChange && services.store.journal.has(cast.serverId, cast.sourceId);
}

/** Resolves to the tasks to perform, with rights checked again, or to undefined for a no. */
async function confirm(run: Run, planned: Planned): Promise<readonly Task[] | undefined> {
  const { cast, watchdog, services, writer } = run;
  const question = await describePlan(
    asTyped(planned.tasks),
    '**Confirm this?**',
    cast,
    !writer.withoutExports,
  );
  if (!(await run.ask(question))) return undefined;
  return watchdog.watch(async () => {
    cast.setTime(services.clock.now());
    cast.notes.clear();
    for (const note of planned.notes) cast.note(note);
    await cast.server.refresh();
    checkAvailable(cast, planned.prepared.uses);
    cast.rights = await permit(cast, planned.prepared, cast.via);
    await checkValues(cast, cast.rights, planned.prepared);
    return replan(run.planning(), cast.rights, planned.selected, planned.tasks);
  });
}

/** With nobody watching, a cast that has nothing to change or to show says nothing. */
export function isIdle({ mode, changes, things, itemCount }: Task): boolean {
  return mode === 'answer' ? things.length > 0 && itemCount === 0 : changes.length === 0;
}

/** What a ward leaves for later is reported when it is done. */
function putsOff({ definition: { word, tome } }: Task): boolean {
  return tome === 'automation' && (word === 'later' || word === 'at');
}

async function report(
  { cast, watchdog, writer }: Run,
  tasks: readonly Task[],
  number: number | undefined,
): Promise<Outcome> {
  watchdog.rest();
  const { now, unattended, notes, setup, server, discreet } = cast;
  const results = describeResults(cast, tasks, number);
  const nameless = discreet
    ? describeResults({ now, unattended, notes, setup, nameless: true }, tasks, number)
    : results;
  const failed = tasks.some((task) => task.changes.some(({ status }) => status === 'failed'));
  const onlyPutsOff = cast.ward && tasks.some(putsOff) && tasks.filter(hasChanges).every(putsOff);
  const quiet = unattended && !failed && Boolean(onlyPutsOff || tasks.some(isQuiet));
  const isChosen = destinationOf(tasks) || setup.logChannelId === server.channelId;
  // What a ward has set off speaks only if it has something to show. Its report goes to the log.
  if (!(discreet || quiet) || tasks.some(answerOf) || destinationOf(tasks)) {
    await deliver(
      writer,
      cast,
      tasks,
      discreet && !isChosen && server.isPublic(server.channelId) ? nameless : results,
    );
  }
  if (number !== undefined && !quiet) await tellLog(writer, cast, tasks, number);
  const state = failed ? 'failed' : 'done';
  return { state, text: results.text, nameless: nameless.text, number, quiet };
}
