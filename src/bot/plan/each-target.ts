import { othersOf } from '../../spell/run/options.js';
import { itemsFor } from '../../spell/run/select.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { escapeText } from '../../spell/syntax/text.js';
import { THINGS } from '../../spell/words/kind.js';
import { inSlices } from '../../time/pacing.js';
import type { Change } from '../model/change.js';
import { toJson, UNPLANNED } from '../model/change.js';
import type { Task } from '../model/task.js';
import { Forbidden } from '../permit/rights.js';
import type { TargetCheck } from '../permit/target-check.js';
import type { Planning } from './planning.js';
import { wantedState } from './planning.js';

/** Plans a change for each target, or for each pair of a target and an item of the second object. */
export class EachPlanner {
  #timedStates: Set<string> | undefined;

  constructor(
    private readonly planning: Planning,
    private readonly task: Task,
    private readonly check: TargetCheck,
  ) {}

  async plan(things: readonly unknown[]): Promise<void> {
    const { task, check } = this;
    const { kind, action } = task;
    const others = this.#inReach(othersOf(action, things));
    task.postsIn = others.flatMap((other) => this.task.otherKind?.channel?.(other) ?? []);
    const seen = new Set<string>();
    await inSlices(itemsFor(action, things[0]), async (targets) => {
      for (const target of targets) {
        const id = kind.id(target);
        // Things without a kind have no true ids, so two that look alike may still be two.
        if (kind !== THINGS && seen.has(id)) continue;
        seen.add(id);
        const objection = check.objection(target, kind);
        if (objection) task.skip(objection, { label: kind.label(target) });
        else for (const other of others) await this.#consider(this.#changeOf(target, other));
      }
    });
  }

  /** The items of the second object that are in reach. If there is none, the spell is refused. */
  #inReach(others: unknown[]): unknown[] {
    const kind = this.task.otherKind;
    if (!kind) return others;
    const kept: unknown[] = [];
    const objections: string[] = [];
    for (const other of others) {
      const objection = this.check.objectionToOther(other, kind);
      const label = escapeText(kind.label(other));
      if (!objection) kept.push(other);
      else objections.push(objection.endsWith('.') ? objection : `${label}: that ${objection}.`);
    }
    if (objections[0] && kept.length === 0) throw new Forbidden(objections[0]);
    for (const objection of objections)
      this.planning.host.note(`Skipped a ${kind.singular}. ${objection}`);
    return kept;
  }

  #changeOf(target: unknown, other: unknown): Change {
    const { kind, definition, options } = this.task;
    const targetId = kind.id(target);
    const otherId = this.task.otherKind?.id(other) ?? null;
    const isTimed = definition.reversible && !definition.spec.endsItself;
    return {
      target,
      other,
      targetId,
      otherId,
      label: kind.label(target),
      stateKey: this.#stateKeyOf(other, targetId, otherId),
      endsAt: isTimed && options.for !== undefined ? this.planning.host.now + options.for : null,
      // The spread comes last, as in `callOf`, for speed.
      ...UNPLANNED,
    };
  }

  /** Names the piece of state that is changed, so that changes to it can be told from others. */
  #stateKeyOf(other: unknown, targetId: string, otherId: string | null): string {
    const { word, spec } = this.task.definition;
    const state = typeof spec.state === 'function' ? spec.state(this.task.call(other)) : spec.state;
    const parts = [state ?? word, targetId];
    if (otherId !== null) parts.push(otherId);
    if (spec.stacks) parts.push(this.planning.host.sourceId);
    return parts.join(':');
  }

  async #consider(change: Change): Promise<void> {
    const { task } = this;
    const { spec } = task.definition;
    try {
      const skipped = await spec.skip?.(change.target, task.call(change.other));
      const reason = skipped || (await this.#fill(change));
      if (reason) return task.skip(reason, change);
      task.changes.push(change);
      if (spec.reveals) task.reveal(change.target, task.kind);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      task.skip(error.message, change);
    }
  }

  /** Fills in the states before and after, or says why there is nothing to do. */
  async #fill(change: Change): Promise<string | undefined> {
    const { task } = this;
    const { host, states, ward } = this.planning;
    const { spec } = task.definition;
    const call = task.call(change.other);
    const already = spec.already ?? 'already so';
    if (spec.write) {
      change.before = await states.read(task, change);
      change.after = await wantedState(task, change);
      if (change.before === change.after && !(await this.#isDueToEnd(change))) return already;
    } else if (spec.remember) {
      change.before = toJson(await spec.remember(change.target, call));
    }
    if (ward?.recent.covers(task, change, host.now)) return already;
    if (spec.write) states.assume(change);
    return undefined;
  }

  /** Asking again for a state that is due to end replaces that end, and so is a change. */
  async #isDueToEnd({ stateKey }: Change): Promise<boolean> {
    const { journal, host, ward } = this.planning;
    const { serverId, now } = host;
    if (ward) return false;
    this.#timedStates ??= await journal.timedStates(serverId, now);
    if (!this.#timedStates.has(stateKey)) return false;
    const [newest] = await journal.inForce(serverId, [stateKey]);
    return newest !== undefined && newest.ends_at !== null;
  }
}
