import { optionsOf } from '../../spell/run/options.js';
import { itemsOf, type Kind, THINGS } from '../../spell/words/kind.js';
import { type Mode, Task } from '../model/task.js';
import { onlyShows } from '../permit/permit.js';
import type { Rights } from '../permit/rights.js';
import { Reach } from '../permit/target-check.js';
import type { Cast } from '../run/cast.js';
import { planUndo } from '../undo/undo.js';
import { EachPlanner } from './each-target.js';
import { markLeaks } from './leaks.js';
import type { Selected } from './select.js';
import { States } from './states.js';
import { planWhole } from './whole-set.js';

/** Works out what each clause would change and what it would skip. It changes nothing. */
export async function plan(
  cast: Cast,
  rights: Rights,
  selected: readonly Selected[],
): Promise<Task[]> {
  const states = new States(cast);
  const tasks: Task[] = [];
  for (const each of selected) tasks.push(...(await planClause(cast, rights, states, each)));
  markLeaks(cast, tasks);
  return tasks;
}

async function planClause(
  cast: Cast,
  rights: Rights,
  states: States,
  { clause, things, named }: Selected,
): Promise<Task[]> {
  const { action, refinements, objects } = clause;
  const options = await optionsOf(refinements, cast);
  const kinds = things.map(
    (thing, at) => objects[at]?.kind ?? cast.vocabulary.kindOf(itemsOf(thing)[0]),
  );
  const kind = action.kind ?? kinds[0] ?? THINGS;
  const task = new Task(cast, modeOf(cast, clause), action, refinements, options, kind);
  task.named = named;
  if (action.definition.spec.undoes) {
    return planUndo(cast, rights, states, task, itemsOf(things[0]));
  }

  const givenDiscord = things.some((thing, at) => holdsDiscord(cast, kinds[at], thing));
  const reach = new Reach(cast, rights, task, givenDiscord);
  if (task.mode === 'each') await new EachPlanner(cast, task, reach, states).plan(things);
  else await planWhole(cast, task, reach, things, kinds);
  reach.conclude();
  return [task];
}

function modeOf(cast: Cast, { action }: Selected['clause']): Mode {
  if (onlyShows(cast, action)) return 'answer';
  const { write, apply } = action.definition.spec;
  return write || apply ? 'each' : 'whole';
}

function holdsDiscord({ scene }: Cast, kind: Kind | undefined, thing: unknown): boolean {
  if (kind) return scene.isDiscord(kind, itemsOf(thing)[0]);
  return itemsOf(thing).some((item) => scene.isDiscord(undefined, item));
}
