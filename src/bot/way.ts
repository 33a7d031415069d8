import { SpellError } from '../spell/syntax/errors.js';
import { answer, deliver, log, perform } from './act/perform.js';
import { openRecord } from './act/record.js';
import type { Task } from './model/task.js';
import { applyStanding, standingIn } from './permit/channel-refinements.js';
import { checkAvailable, consultTomes, permit } from './permit/permit.js';
import { checkCaps } from './plan/caps.js';
import { plan } from './plan/plan.js';
import { replan } from './plan/replan.js';
import { gather, type Selected } from './plan/select.js';
import { isPreview, mustAsk } from './plan/when-to-ask.js';
import {
  bindValues,
  MOVING,
  type Prepared,
  pointsAt,
  readAndCheck,
  readySettings,
} from './read/prepare.js';
import { describePlan } from './reply/preview.js';
import { describeResults } from './reply/report.js';
import type { Outcome, Run } from './run/run.js';

interface Planned {
  readonly prepared: Prepared;
  readonly selected: readonly Selected[];
  /** The notes so far, without those of planning, which a second planning makes anew. */
  readonly notes: readonly string[];
  readonly tasks: readonly Task[];
}

/**
 * The one way of a cast, whether it comes from a message, a slash command, a schedule or a ward.
 * A step that refuses throws, and until `openRecord` nothing has been changed.
 */
export async function way(run: Run): Promise<Outcome> {
  const { cast, vigil } = run;
  const planned = await vigil.watch(async (): Promise<Planned> => {
    const prepared = await prepare(run);
    const rights = await permit(cast, prepared);
    await consultTomes(cast, prepared);
    const selected = await gather(cast, rights, prepared.spell);
    const notes = [...cast.notes];
    return { prepared, selected, notes, tasks: await plan(cast, rights, selected) };
  });

  if (isPreview(planned.tasks)) return preview(run, planned);
  await checkCaps(cast, planned.tasks);
  if (await isRepeat(run, planned.tasks)) return { state: 'repeated', text: '' };
  const tasks = (await mustAsk(cast, planned.tasks)) ? await confirm(run, planned) : planned.tasks;
  if (!tasks) return { state: 'cancelled', text: 'Cancelled.' };
  if (cast.unattended && tasks.every(isIdle)) return { state: 'nothing', text: 'Nothing to do.' };

  if (!(await openRecord(cast, tasks))) return { state: 'repeated', text: '' };
  await perform(run, tasks);
  return report(run, tasks);
}

/** Reads and checks the spell, adds the channel's refinements, and reads the values. */
async function prepare({ cast }: Run): Promise<Prepared> {
  const { ward, text } = cast.request;
  const prepared = ward?.prepared ?? (await readAndCheck(cast, text));
  checkAvailable(cast, prepared.uses);
  await readySettings(cast, prepared.uses);
  const unbound = prepared.uses.filter((use) => !ward || pointsAt(use, MOVING));
  await bindValues(cast, unbound).catch(async (error: unknown) => {
    // Someone who may not cast the spell at all is told that, and not how to mend it.
    if (error instanceof SpellError && !prepared.uses.some((use) => use.argParts)) {
      await permit(cast, prepared);
    }
    throw error;
  });
  if (!cast.unattended && standingIn(cast).length > 0) await applyStanding(cast, prepared.spell);
  return prepared;
}

async function preview(run: Run, { tasks }: Planned): Promise<Outcome> {
  for (const task of tasks) if (task.mode === 'answer' && !task.leaks) await answer(run, task);
  run.vigil.rest();
  const reply = await describePlan(run.cast, tasks, '**Preview.** Nothing has been changed.');
  await run.voice.say({ ...reply, private: true });
  return { state: 'previewed', text: 'Previewed.' };
}

/** An event that Discord delivers twice must not ask, or act, a second time. */
function isRepeat({ cast }: Run, tasks: readonly Task[]): Promise<boolean> | boolean {
  const { services, serverId, request } = cast;
  const mayChange = tasks.some((task) => task.mode !== 'answer') && !request.ward;
  return mayChange && services.store.journal.has(serverId, request.sourceId);
}

/** Resolves to the tasks to perform, with rights checked again, or to undefined for a no. */
async function confirm(run: Run, planned: Planned): Promise<readonly Task[] | undefined> {
  const { cast, vigil, voice } = run;
  const { questions, clock } = cast.services;
  const question = await describePlan(cast, planned.tasks, '**Confirm this?**');
  vigil.rest();
  if (!(await questions.ask(cast, voice, question, (is) => run.waiting(is)))) return undefined;
  return vigil.watch(async () => {
    cast.setTime(clock.now());
    cast.notes.clear();
    for (const note of planned.notes) cast.note(note);
    await cast.scene.refresh();
    checkAvailable(cast, planned.prepared.uses);
    const rights = await permit(cast, planned.prepared);
    await consultTomes(cast, planned.prepared);
    return replan(cast, rights, planned.selected, planned.tasks);
  });
}

/** With nobody watching, a cast that has nothing to change or to show says nothing. */
function isIdle({ mode, changes, things, itemCount }: Task): boolean {
  return mode === 'answer' ? things.length > 0 && itemCount === 0 : changes.length === 0;
}

async function report(run: Run, tasks: readonly Task[]): Promise<Outcome> {
  run.vigil.rest();
  const results = describeResults(run.cast, tasks);
  await deliver(run, tasks, results);
  if (run.cast.number !== undefined) await log(run, tasks);
  const failed = tasks.some((task) => task.changes.some(({ status }) => status === 'failed'));
  return { state: failed ? 'failed' : 'done', text: results.text, number: run.cast.number };
}
