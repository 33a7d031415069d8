import type { Host } from '../../spell/read/values/bind.js';
import { MOVING } from '../../spell/read/values/pins.js';
import { optionsOf } from '../../spell/run/options.js';
import { itemsOf, type Kind, THINGS } from '../../spell/words/kind.js';
import type { ChangeRow } from '../../store/schema.js';
import type { ServerView } from '../model/server-view.js';
import { type Mode, Task } from '../model/task.js';
import { wordedAsMade } from '../model/unmade.js';
import { onlyShows } from '../permit/permit.js';
import type { Rights } from '../permit/rights.js';
import { checkFurtherEffects } from '../permit/same-effect.js';
import { TargetCheck } from '../permit/target-check.js';
import { pointsAt } from '../read/pointers.js';
import { EachPlanner } from './each-target.js';
import { forecast, taskOf, usesMade, workOf } from './made-things.js';
import type { Planning } from './planning.js';
import { spareHiddenChannels } from './privacy/hidden-channels.js';
import { markLeaks } from './privacy/leaks.js';
import { withoutHidden } from './privacy/passed-over.js';
import { countAsReposted } from './privacy/shown-messages.js';
import type { Selected } from './select.js';
import { planUndo, planUndoOfChanges } from './undo/undo.js';
import { askIn } from './when-to-ask.js';
import { planWhole } from './whole-set.js';

/** Works out what each clause would change and what it would skip. It changes nothing. */
export async function plan(
  planning: Planning,
  rights: Rights,
  selected: readonly Selected[],
): Promise<Task[]> {
  const tasks: Task[] = [];
  for (const each of selected) tasks.push(...(await planClause(planning, rights, each, tasks)));
  markLeaks(planning.host.server, tasks);
  return planning.ward?.hushed ? tasks.filter((it) => it.definition.spec.transcript) : tasks;
}

async function planClause(
  planning: Planning,
  rights: Rights,
  selected: Selected,
  earlier: readonly Task[],
): Promise<Task[]> {
  const { clause, things, named, typed, shows, unfit, fillLate } = selected;
  const { host } = planning;
  const { action, refinements, objects } = clause;
  const options = await optionsOf(refinements, host);
  const kinds = things.map(
    (thing, at) => objects[at]?.kind ?? host.vocabulary.kindOf(itemsOf(thing)[0]),
  );
  const made = host.vocabulary.kind(action.definition.spec.makes);
  const kind = wordedAsMade(action.kind ?? kinds[0] ?? THINGS, made, action);
  // A ward reads such a value anew for its next event, which may begin before this one has ended.
  const own = planning.ward && pointsAt(action, MOVING) ? { ...action } : action;
  const task = new Task(host, modeOf(host, clause), own, refinements, options, kind);
  task.named = named;
  task.typed = typed?.action ?? action;
  // Its set has done its work, and is shown to nobody.
  if (action.definition.spec.condition) return [Object.assign(task, { things: [[]] })];
  if (action.definition.spec.undoes === 'changes') {
    return planUndoOfChanges(planning, rights, task, itemsOf(things[0]) as ChangeRow[]);
  }
  if (action.definition.spec.undoes) {
    return planUndo(planning, rights, task, itemsOf(things[0]));
  }

  if (unfit) {
    for (const target of itemsOf(things[0])) task.skip(unfit, { label: kind.label(target) });
    return [task];
  }
  if (fillLate) {
    task.fillLate = async () => {
      await fillLate((maker) => workOf(host, taskOf(maker, earlier) as Task));
      Object.assign(options, await optionsOf(refinements, host));
    };
  }
  const givenDiscord = things.some((thing, at) => holdsDiscord(host.server, kinds[at], thing));
  const check = new TargetCheck(rights, task, givenDiscord);
  checkFurtherEffects(rights, task);
  const { targets } = action.definition.spec;
  const planOn = async (some: readonly unknown[]) => {
    if (task.mode === 'each') await new EachPlanner(planning, task, check, rights).plan(some);
    else if (targets) await planWhole(host, task, check, [await targets(task.call())], [kind]);
    else await planWhole(host, task, check, some, kinds);
  };
  if (usesMade(clause)) forecast(host, task, check, selected, earlier, planOn);
  else await planOn(withoutHidden(host, task, clause, things));
  check.conclude();
  spareHiddenChannels(host, task);
  if (action.definition.spec.asks)
    task.question = (await action.definition.spec.asks(task.call())) || undefined;
  if (askIn(refinements)) task.question = [task.question, options.ask].filter(Boolean).join('\n');
  if (shows) countAsReposted(host, task, shows);
  return [task];
}

function modeOf(host: Host, { action }: Selected['clause']): Mode {
  if (onlyShows(host, action)) return 'answer';
  const { write, apply } = action.definition.spec;
  return write || apply ? 'each' : 'whole';
}

function holdsDiscord(server: ServerView, kind: Kind | undefined, thing: unknown): boolean {
  if (kind) return server.isDiscord(kind, itemsOf(thing)[0]);
  return itemsOf(thing).some((item) => server.isDiscord(undefined, item));
}
