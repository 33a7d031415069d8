import { SpellError } from '../spell/syntax/errors.js';
import { answer } from './act/perform.js';
import { CastRecord, markUndone } from './act/record.js';
import type { Outcome, Prepared } from './model/request.js';
import { REPEATED } from './model/request.js';
import type { Task } from './model/task.js';
import { hasChanges } from './model/task.js';
import { checkAvailable } from './permit/availability.js';
import { applyChannelRefinements, channelRefinements } from './permit/channel-refinements.js';
import { consultTomes, permit } from './permit/permit.js';
import { checkCaps } from './plan/caps.js';
import { plan } from './plan/plan.js';
import { replan } from './plan/replan.js';
import type { Selected } from './plan/select.js';
import { selectAll } from './plan/select.js';
import { isPreview, mustAsk } from './plan/when-to-ask.js';
import { MOVING, pointsAt } from './read/pointers.js';
import { bindValues, loadSettings, readAndCheck } from './read/prepare.js';
import { deliver, tellLog } from './reply/delivery.js';
import { describePlan } from './reply/preview.js';
import { describeResults } from './reply/report.js';
import type { Cast } from './run/cast.js';
import type { Run } from './run/run.js';

interface Planned {
  readonly prepared: Prepared;
  readonly selected: readonly Selected[];
  /** The notes so far, without those of planning, which a second planning makes anew. */
  readonly notes: readonly string[];
  readonly tasks: readonly Task[];
}

/**
 * The one way of a cast, whether it comes from a message, a slash command, a schedule or a ward.
 * A step that refuses throws, and until its record is opened nothing has been changed.
 */
export async function way(run: Run): Promise<Outcome> {
  const { cast, watchdog } = run;
  const planned = await watchdog.watch(async (): Promise<Planned> => {
    const prepared = await prepare(cast);
    const rights = await permit(cast, prepared, cast.via);
    await consultTomes(cast, prepared);
    const selected = await selectAll(cast, rights, prepared.spell, cast.ward !== undefined);
    const notes = [...cast.notes];
    return { prepared, selected, notes, tasks: await plan(run.planning(), rights, selected) };
  });

  if (isPreview(planned.tasks)) return preview(run, planned.tasks);
  await checkCaps(planned.tasks, cast.unattended);
  if (await isRepeat(run, planned.tasks)) return REPEATED;
  const asks = await mustAsk(planned.tasks, cast.unattended);
  const tasks = asks ? await confirm(run, planned) : planned.tasks;
  if (!tasks) return { state: 'cancelled', text: 'Cancelled.' };
  if (cast.unattended && tasks.every(isIdle)) return { state: 'nothing', text: 'Nothing to do.' };

  if (!tasks.some(hasChanges)) {
    for (const task of tasks) if (task.mode === 'answer') await answer(watchdog, task);
    await markUndone(run.services.store.journal, cast.serverId, tasks);
    return report(run, tasks, undefined);
  }
  const record = await CastRecord.open(run.services, cast, tasks);
  if (!record) return REPEATED;
  await run.perform(record, tasks);
  return report(run, tasks, record.number);
}

/** Reads and checks the spell, adds the channel's refinements, and reads the values. */
async function prepare(cast: Cast): Promise<Prepared> {
  const { ward, text } = cast;
  const prepared = ward?.prepared ?? (await readAndCheck(cast, text));
  checkAvailable(cast, prepared.uses);
  await loadSettings(cast, prepared.uses);
  const unbound = prepared.uses.filter((use) => !ward || pointsAt(use, MOVING));
  await bindValues(cast, unbound).catch(async (error: unknown) => {
    // Someone who may not cast the spell at all is told that, and not how to mend it.
    if (error instanceof SpellError && !prepared.uses.some((use) => use.argParts)) {
      await permit(cast, prepared, cast.via);
    }
    throw error;
  });
  if (!cast.unattended && channelRefinements(cast).length > 0) {
    await applyChannelRefinements(cast, prepared.spell);
  }
  return prepared;
}

async function preview({ cast, watchdog, writer }: Run, tasks: readonly Task[]): Promise<Outcome> {
  for (const task of tasks) if (task.mode === 'answer' && !task.leaks) await answer(watchdog, task);
  watchdog.rest();
  const reply = await describePlan(tasks, '**Preview.** Nothing has been changed.', cast);
  await writer.say({ ...reply, private: true });
  return { state: 'previewed', text: 'Previewed.' };
}

/** An event that Discord delivers twice must not ask, or act, a second time. */
function isRepeat({ cast, services }: Run, tasks: readonly Task[]): Promise<boolean> | boolean {
  const mayChange = tasks.some((task) => task.mode !== 'answer') && !cast.ward;
  return mayChange && services.store.journal.has(cast.serverId, cast.sourceId);
}

/** Resolves to the tasks to perform, with rights checked again, or to undefined for a no. */
async function confirm(run: Run, planned: Planned): Promise<readonly Task[] | undefined> {
  const { cast, watchdog, services } = run;
  const question = await describePlan(planned.tasks, '**Confirm this?**', cast);
  if (!(await run.ask(question))) return undefined;
  return watchdog.watch(async () => {
    cast.setTime(services.clock.now());
    cast.notes.clear();
    for (const note of planned.notes) cast.note(note);
    await cast.server.refresh();
    checkAvailable(cast, planned.prepared.uses);
    const rights = await permit(cast, planned.prepared, cast.via);
    await consultTomes(cast, planned.prepared);
    return replan(run.planning(), rights, planned.selected, planned.tasks);
  });
}

/** With nobody watching, a cast that has nothing to change or to show says nothing. */
function isIdle({ mode, changes, things, itemCount }: Task): boolean {
  return mode === 'answer' ? things.length > 0 && itemCount === 0 : changes.length === 0;
}

async function report(
  { cast, watchdog, writer }: Run,
  tasks: readonly Task[],
  number: number | undefined,
): Promise<Outcome> {
  watchdog.rest();
  const results = describeResults(cast, tasks, number);
  await deliver(writer, cast, tasks, results);
  if (number !== undefined) await tellLog(writer, cast, tasks, number);
  const failed = tasks.some((task) => task.changes.some(({ status }) => status === 'failed'));
  return { state: failed ? 'failed' : 'done', text: results.text, number };
}
