import type { CastFacts } from '../../bot/model/cast-facts.js';
import type { Outcome } from '../../bot/model/request.js';
import { asTyped, type Task } from '../../bot/model/task.js';
import { checkCaps } from '../../bot/plan/caps.js';
import type { Planning } from '../../bot/plan/planning.js';
import { mustAsk } from '../../bot/plan/when-to-ask.js';
import { FEW_NAMES } from '../../bot/reply/wording.js';
import type { Cast } from '../../bot/run/cast.js';
import type { Run } from '../../bot/run/run.js';
import { workOut } from '../../bot/run/work-out.js';
import { isIdle } from '../../bot/way.js';
import { counted, escapeText, listed } from '../../spell/syntax/text.js';

// What a ward's run does in place of the way of a cast, or around it.

type Course = (run: Run) => Promise<Outcome>;

export const DEEPEST_CHAIN = 3;
const NOTHING: Outcome = { state: 'nothing', text: '' };

/** An event may wait in line for longer than `joined:30s` looks back, so it keeps its own time. */
export function asOf(time: number, course: Course): Course {
  return (run) => {
    run.cast.setTime(time);
    return course(run);
  };
}

/** For a run that is one too many in a chain. It tells of that, if it would have acted. */
export async function stopChain(run: Run): Promise<Outcome> {
  const { tasks } = await run.watchdog.watch(() => workOut(run.cast, run.planning()));
  if (tasks.every(isIdle)) return NOTHING;
  const chain = run.cast.chain?.wards.join(' → ');
  const text = `A chain of wards stops at a depth of ${DEEPEST_CHAIN}, so this one did not act: ${chain}.`;
  return { state: 'refused', text };
}

/** Goes the way of a cast up to its first change, and throws where that would. */
export async function rehearse(cast: Cast, planning: Planning): Promise<readonly Task[]> {
  const { tasks, rights } = await workOut(cast, planning);
  await checkCaps(rights, tasks, cast.chain);
  await mustAsk(tasks, true, false);
  return tasks;
}

/** For a ward that is watching: it tells what it would do. */
export async function watchOnly(run: Run): Promise<Outcome> {
  const { cast, watchdog } = run;
  const tasks = asTyped(await watchdog.watch(() => rehearse(cast, run.planning())));
  const busy = tasks.filter((task) => !isIdle(task));
  if (busy.length === 0) return NOTHING;
  for (const task of busy)
    for (const change of task.changes) cast.ward?.recent.remember(task, change, cast.now);
  const link = linkTo(cast);
  const tell = (names: number) =>
    `Would ${listed(
      busy.map((task) => intentOf(task, names)),
      'and',
    )}.`;
  return {
    state: 'watched',
    text: link ? `${tell(FEW_NAMES)} ${link}` : tell(FEW_NAMES),
    nameless: tell(0),
  };
}

function intentOf(task: Task, names: number): string {
  const { definition, kind, changes, mode, itemCount } = task;
  const verb = `**${definition.word}**`;
  if (definition.spec.params) return `cast ${verb}`;
  const labels = mode === 'each' ? [...new Set(changes.map(({ label }) => label))] : [];
  const count = counted(
    mode === 'each' ? new Set(changes.map((it) => it.targetId)).size : itemCount,
    kind,
  );
  const named = labels.slice(0, names).map(escapeText).join(', ');
  return named
    ? `${verb} ${count} (${named}${labels.length > names ? ', …' : ''})`
    : `${verb} ${count}`;
}

/** The address of the message that has set the ward off, if one has. */
export function linkTo({ server: { subject }, vocabulary }: CastFacts): string | undefined {
  if (subject?.kind !== 'messages') return undefined;
  return String(vocabulary.kind(subject.kind)?.fields.link?.(subject.item));
}
