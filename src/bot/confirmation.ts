import { Refusal } from '../spell/errors.js';
import { itemsOf } from '../spell/kind.js';
import { code, counted } from '../spell/text.js';
import { inSlices } from '../time/pacing.js';
import type { Cast } from './cast.js';
import type { Selected } from './gather.js';
import { plan } from './plan.js';
import type { Rights } from './rights.js';
import { ownerOf } from './stored-verb.js';
import type { Task } from './task.js';

const FEW = 10;
const UNATTENDED_MEMBERS = 25;
const UNATTENDED_OTHERS = 1000;

export function isPreview(tasks: readonly Task[]): boolean {
  return tasks.some((task) => task.options.preview);
}

export function alwaysAsks({ mode, definition }: Pick<Task, 'mode' | 'definition'>): boolean {
  return mode !== 'reversal' && definition.spec.confirm === 'always';
}

/** Safety rule 4. One question covers the whole spell, and so does one `yes`. */
export function mustAsk(cast: Cast, tasks: readonly Task[]): boolean {
  const always = tasks.find((task) => task.size > 0 && alwaysAsks(task));
  const yes = tasks.some((task) => task.options.yes);
  if (!cast.unattended) return Boolean(always) || (!yes && tasks.some(isWeighty));
  if (always) throw new Refusal(neverUnattended(always.definition.word));
  if (!yes && tasks.some((task) => task.leaks)) {
    throw new Refusal("This would post a private channel's messages. Add `yes` if you mean that.");
  }
  return false;
}

export function neverUnattended(word: string): string {
  return `This ${code(word)} always asks first, so it cannot run unattended.`;
}

function isWeighty({ definition, size, named, mode, leaks }: Task): boolean {
  const { confirm } = definition.spec;
  if (confirm === 'unnamed' && mode !== 'reversal' && !named && size > 0) return true;
  return leaks || size > (typeof confirm === 'number' ? confirm : FEW);
}

/** Refuses a cast that would change more than `max:` allows, or than may change unattended. */
export function checkCaps(cast: Cast, tasks: readonly Task[]): void {
  for (const { options, size, kind } of tasks) {
    if (options.max !== undefined && size > options.max) {
      throw new Refusal(
        `This would change ${counted(size, kind)}, which is over \`max:${options.max}\`. Nothing was changed.`,
      );
    }
  }
  if (!cast.unattended) return;
  const given = tasks.flatMap((task) => task.options.max ?? []);
  for (const ofMembers of [true, false]) {
    const some = tasks.filter((task) => (task.kind.name === 'members') === ofMembers);
    const cap =
      given.length > 0 ? Math.max(...given) : ofMembers ? UNATTENDED_MEMBERS : UNATTENDED_OTHERS;
    const count = distinctTargets(some);
    if (count <= cap) continue;
    const things = counted(
      count,
      ofMembers ? (some[0] as Task).kind : { name: 'things', singular: 'thing' },
    );
    throw new Refusal(
      `This would change ${things}, and with nobody to confirm the limit is ${cap}. Nothing was changed. \`max:\` sets another limit.`,
    );
  }
}

function distinctTargets(tasks: readonly Task[]): number {
  const ids = new Set<string>();
  let whole = 0;
  for (const task of tasks) {
    if (task.mode === 'whole') whole += task.size;
    else for (const change of task.changes) ids.add(change.targetId);
  }
  return ids.size + whole;
}

/** Plans afresh, as rights and ranks may have changed, but for nothing that was not previewed. */
export async function replan(
  cast: Cast,
  rights: Rights,
  selected: readonly Selected[],
  previewed: readonly Task[],
): Promise<Task[]> {
  const current: Selected[] = [];
  for (const each of selected) {
    const whole = previewed.find((it) => it.action === each.clause.action && it.mode === 'whole');
    const things: unknown[] = [];
    for (const [at, thing] of (whole?.things ?? each.things).entries()) {
      things.push(await refreshed(cast, each.clause.objects[at]?.kind?.name, thing));
    }
    current.push({ ...each, things });
  }
  const shown = new Set<string>();
  for (const { definition, changes } of previewed) {
    await inSlices(changes, (some) => {
      for (const { facet } of some) shown.add(`${definition.word} ${facet}`);
    });
  }
  const tasks = await plan(cast, rights, current);
  for (const task of tasks) {
    const kept: Task['changes'] = [];
    await inSlices(task.changes, (some) => {
      for (const change of some) {
        if (shown.has(`${task.definition.word} ${change.facet}`)) kept.push(change);
        else task.skip('not in the preview', change.label);
      }
    });
    task.changes = kept;
  }
  return tasks;
}

/** Messages are kept as they were read: finding them again would cost as many requests. */
async function refreshed(cast: Cast, kindName: string | undefined, thing: unknown) {
  const kind = cast.vocabulary.kind(kindName);
  if (!kind?.find || kind.written || !Array.isArray(thing)) return thing;
  const found = await kind.find(
    itemsOf(thing).map(kind.id),
    cast.contextOf(ownerOf(cast, kindName)),
  );
  const gone = thing.length - found.length;
  if (gone > 0) cast.note(`${counted(gone, kind)} went away while I waited.`);
  return found;
}
