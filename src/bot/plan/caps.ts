import { Refusal } from '../../spell/syntax/errors.js';
import { code, counted } from '../../spell/syntax/text.js';
import { itemsOf, THINGS } from '../../spell/words/kind.js';
import { inSlices } from '../../time/pacing.js';
import { MODERATORS_PERMISSIONS } from '../model/moderators.js';
import type { Task } from '../model/task.js';
import { byTypedAction, hasChanges } from '../model/task.js';
import type { Chain } from '../model/ward/happening.js';
import type { Rights } from '../permit/rights.js';
import { withNeeds } from '../permit/rights.js';

export const FEW = 10;
const UNATTENDED_MEMBERS = 25;
const UNATTENDED_OTHERS = 1000;

/** Refuses a cast that would change more than `max:` allows, or than may change unattended. */
export async function checkCaps(
  rights: Rights,
  tasks: readonly Task[],
  chain?: Chain,
): Promise<void> {
  if (!tasks.some(hasChanges)) return;
  checkOwnLimits(tasks);
  checkPlainMember(rights, tasks);
  // One `undo` becomes a task for each action that it takes back, and its `max:` covers them all.
  await checkMax(tasks.filter(({ mode }) => mode === 'reversal'));
  for (const alike of byTypedAction(tasks))
    if (alike[0]?.mode !== 'reversal') await checkMax(alike);
  if (!rights.facts.unattended) return;

  const onMembers = tasks.filter(({ kind }) => kind.name === 'members');
  const onOthers = tasks.filter(({ kind }) => kind.name !== 'members');
  await checkUnattended(onMembers, UNATTENDED_MEMBERS, chain?.changed.members);
  await checkUnattended(onOthers, UNATTENDED_OTHERS, chain?.changed.others);
}

/** How many things the tasks change. One that several of them change counts once. */
export async function countTargets(
  tasks: readonly Task[],
  ids = new Set<string>(),
): Promise<number> {
  let unnamed = 0;
  for (const { mode, size, changes } of tasks) {
    if (mode === 'whole') {
      unnamed += size;
      continue;
    }
    await inSlices(changes, (some) => {
      for (const { targetId } of some) ids.add(targetId);
    });
  }
  return ids.size + unnamed;
}

function checkOwnLimits(tasks: readonly Task[]): void {
  for (const { definition } of tasks) {
    const { word, spec } = definition;
    const same = spec.most ? tasks.filter((it) => it.definition === definition) : [];
    const count = same.reduce((sum, { size }) => sum + size, 0);
    if (count <= (spec.most ?? count)) continue;
    throw new Refusal(
      `${wouldChange(count, same)}, and ${code(word)} takes at most ${spec.most} in one spell. Nothing was changed.`,
    );
  }
}

/** What every member may do by hand, the bot does for them to a few targets only. */
function checkPlainMember(rights: Rights, tasks: readonly Task[]): void {
  const { server } = rights.facts;
  let count = 0;
  for (const task of tasks) {
    const { definition, kind, mode, changes, things } = task;
    const isLent = withNeeds(definition, task.call()).permissions.some((it) =>
      (MODERATORS_PERMISSIONS as readonly string[]).includes(it),
    );
    if (isLent || mode === 'answer' || !server.isDiscord(kind, null)) continue;
    const targets = mode === 'whole' ? itemsOf(things[0]) : changes.map(({ target }) => target);
    const places = targets.map((it) => kind.channel?.(it) ?? server.channelId);
    const trusted = new Set([...new Set(places)].filter((id) => rights.areTrusted(definition, id)));
    count += places.filter((id) => !trusted.has(id)).length;
  }
  if (count <= FEW) return;
  throw new Refusal(
    `${wouldChange(count, tasks)}. Over ${FEW} takes a moderator's permission, such as Manage Messages. Nothing was changed.`,
  );
}

async function checkMax(tasks: readonly Task[]): Promise<void> {
  const max = tasks[0]?.options.max;
  if (max === undefined) return;
  const count = await countTargets(tasks);
  if (count <= max) return;
  throw new Refusal(
    `${wouldChange(count, tasks)}, which is over \`max:${max}\`. Nothing was changed.`,
  );
}

/** A `max:` on messages does not raise the limit for members, nor the other way round. */
async function checkUnattended(
  tasks: readonly Task[],
  usual: number,
  /** What the wards that set this one off have changed. They share the limit with it. */
  shared = new Set<string>(),
): Promise<void> {
  if (!tasks.some(hasChanges)) return;
  const given = tasks.flatMap(({ options }) => options.max ?? []);
  const cap = given.length > 0 ? Math.max(...given) : usual;
  const ids = new Set(shared);
  const count = await countTargets(tasks, ids);
  // What the chain has been let change already may be changed again, whatever its number.
  if (count > Math.max(cap, shared.size)) {
    const together = shared.size > 0 ? ' together with the wards that set it off' : '';
    throw new Refusal(
      `${wouldChange(count, tasks)}${together}, and with nobody to confirm the limit is ${cap}. Nothing was changed. \`max:\` sets another limit.`,
    );
  }
  for (const id of ids) shared.add(id);
}

function wouldChange(count: number, tasks: readonly Task[]): string {
  const [kind = THINGS, another] = new Set(
    tasks.filter(({ size }) => size > 0).map((it) => it.kind),
  );
  return `This would change ${counted(count, another ? THINGS : kind)}`;
}
