import type { Clause, Use } from '../../spell/read/spell.js';
import { othersOf } from '../../spell/run/options.js';
import { itemsOf } from '../../spell/words/kind.js';
import type { WordHost } from '../model/cast-facts.js';
import { findItems } from '../model/cast-facts.js';
import { UNPLANNED } from '../model/journal/change.js';
import { Task } from '../model/task.js';
import { Unmade, withUnmade } from '../model/unmade.js';
import type { TargetCheck } from '../permit/target-check.js';
import type { Selected } from './select.js';

/** Plans a task on these things, which are those of its clause's objects. */
type PlanOn = (things: readonly unknown[]) => Promise<void>;

export function usesMade({ objects }: Clause): boolean {
  return objects.some(({ maker }) => maker);
}

/**
 * Plans a clause about `it`. Rights, rank and numbers are checked now, on stand-ins, so that the
 * preview, the question and the caps cover it. Its word sees the things only once they exist.
 */
export function forecast(
  host: WordHost,
  task: Task,
  check: TargetCheck,
  { clause: { objects }, things }: Selected,
  earlier: readonly Task[],
  planOn: PlanOn,
): void {
  const { kind, otherKind } = task;
  const makers = objects.map(({ maker }) => taskOf(maker, earlier));
  task.kind = withUnmade(kind);
  task.otherKind = otherKind && withUnmade(otherKind);
  task.things = things.map((thing, at) => (makers[at] ? standInsFor(host, makers[at]) : thing));
  task.itemCount = itemsOf(task.things[0]).length;
  if (task.mode !== 'answer') addChanges(host, task, check);
  task.replan = async () => {
    const real: unknown[] = [];
    for (const [at, maker] of makers.entries())
      real.push(maker ? await workOf(host, maker) : things[at]);
    if (task.mode === 'each' && !makers[0])
      real[0] = [...new Set(task.changes.map(({ target }) => target))];
    const hasWork = task.changes.length > 0 || task.mode === 'answer';
    Object.assign(task, { kind, otherKind, changes: [], things: [], itemCount: 0 });
    if (hasWork) await planOn(real);
  };
}

export function taskOf(maker: Use | undefined, earlier: readonly Task[]): Task | undefined {
  const tasks = earlier.filter(({ typed }) => typed === maker);
  return tasks.length > 1 ? Task.joining(tasks) : tasks[0];
}

function standInsFor({ server }: WordHost, maker: Task): Unmade[] {
  const label = maker.definition.spec.site ? String(maker.action.values[0]) : 'the new one';
  return maker.changes.map(({ target, other }, at) => {
    const channelId = maker.otherKind?.channel?.(other) ?? maker.kind.channel?.(target);
    return new Unmade(`new ${at}`, label, channelId ?? server.channelId);
  });
}

export function workOf(host: WordHost, { definition, changes }: Task): Promise<readonly unknown[]> {
  const ids = changes
    .filter(({ status }) => status === 'done')
    .map(({ before }) => JSON.parse(before));
  return findItems(host, host.vocabulary.kind(definition.spec.makes), ids);
}

function addChanges(host: WordHost, task: Task, check: TargetCheck): void {
  const { kind, otherKind, definition, options } = task;
  const endsAt = options.for === undefined ? null : host.now + options.for;
  const others = othersOf(task.action, task.things).filter((other) => {
    const objection = otherKind && check.objectionToOther(other, otherKind);
    if (objection) task.skip(objection, { label: otherKind.label(other) });
    return !objection;
  });
  for (const target of itemsOf(task.things[0])) {
    const [label, targetId] = [kind.label(target), kind.id(target)];
    const objection = check.objection(target, kind);
    if (objection) task.skip(objection, { label });
    for (const other of objection ? [] : others) {
      const otherId = otherKind?.id(other) ?? null;
      const stateKey = `${definition.word}:${targetId}:${otherId}`;
      task.changes.push({
        target,
        other,
        targetId,
        otherId,
        label,
        stateKey,
        endsAt,
        ...UNPLANNED,
      });
    }
  }
  if (definition.spec.reveals && others.some((it) => it instanceof Unmade)) {
    for (const { target } of task.changes) task.reveal(target, kind);
    task.postsIn = others.flatMap((other) => otherKind?.channel?.(other) ?? []);
  }
}
