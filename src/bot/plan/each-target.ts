import { othersOf } from '../../spell/run/options.js';
import { itemsFor } from '../../spell/run/select.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { escapeText } from '../../spell/syntax/text.js';
import { type Kind, THINGS } from '../../spell/words/kind.js';
import { inSlices } from '../../time/pacing.js';
import { type Change, type Task, toJson, UNPLANNED } from '../model/task.js';
import { Forbidden } from '../permit/rights.js';
import type { Reach } from '../permit/target-check.js';
import type { Cast } from '../run/cast.js';
import { type States, wantedState } from './states.js';

/** Plans a change for each target, or for each pair of a target and an item of the second object. */
export class EachPlanner {
  readonly #otherKind: Kind | undefined;
  #timedFacets: Set<string> | undefined;

  constructor(
    private readonly cast: Cast,
    private readonly task: Task,
    private readonly reach: Reach,
    private readonly states: States,
  ) {
    this.#otherKind = cast.vocabulary.kind(task.definition.spec.with);
  }

  async plan(things: readonly unknown[]): Promise<void> {
    const { task, reach } = this;
    const { kind, action } = task;
    const others = this.#inReach(othersOf(action, things));
    task.postsIn = others.flatMap((other) => this.#otherKind?.channel?.(other) ?? []);
    const seen = new Set<string>();
    await inSlices(itemsFor(action, things[0]), async (targets) => {
      for (const target of targets) {
        const id = kind.id(target);
        // Things without a kind have no true ids, so two that look alike may still be two.
        if (kind !== THINGS && seen.has(id)) continue;
        seen.add(id);
        const objection = reach.objection(target, kind);
        if (objection) task.skip(objection, { label: kind.label(target) });
        else for (const other of others) await this.#consider(this.#changeOf(target, other));
      }
    });
  }

  /** The items of the second object that are in reach. If there is none, the spell is refused. */
  #inReach(others: unknown[]): unknown[] {
    const kind = this.#otherKind;
    if (!kind) return others;
    const kept: unknown[] = [];
    const objections: string[] = [];
    for (const other of others) {
      const objection = this.reach.objectionToOther(other, kind);
      const label = escapeText(kind.label(other));
      if (!objection) kept.push(other);
      else objections.push(objection.endsWith('.') ? objection : `${label}: that ${objection}.`);
    }
    if (objections[0] && kept.length === 0) throw new Forbidden(objections[0]);
    for (const objection of objections) this.cast.note(`Skipped a ${kind.singular}. ${objection}`);
    return kept;
  }

  #changeOf(target: unknown, other: unknown): Change {
    const { kind, definition, options } = this.task;
    const targetId = kind.id(target);
    const otherId = this.#otherKind?.id(other) ?? null;
    const isTimed = definition.reversible && !definition.spec.endsItself;
    return {
      target,
      other,
      targetId,
      otherId,
      label: kind.label(target),
      facet: this.#facetOf(other, targetId, otherId),
      endsAt: isTimed && options.for !== undefined ? this.cast.now + options.for : null,
      // The spread comes last, as in `callOf`, for speed.
      ...UNPLANNED,
    };
  }

  /** Names the piece of state that is changed, so that changes to it can be told from others. */
  #facetOf(other: unknown, targetId: string, otherId: string | null): string {
    const { word, spec } = this.task.definition;
    const state = typeof spec.state === 'function' ? spec.state(this.task.call(other)) : spec.state;
    const parts = [state ?? word, targetId];
    if (otherId !== null) parts.push(otherId);
    if (spec.stacks) parts.push(this.cast.request.sourceId);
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
    const { cast, task, states } = this;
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
    if (cast.request.ward?.cooldown.covers(task, change, cast.now)) return already;
    if (spec.write) states.assume(change);
    return undefined;
  }

  /** Asking again for a state that is due to end replaces that end, and so is a change. */
  async #isDueToEnd({ facet }: Change): Promise<boolean> {
    const { services, serverId, now, request } = this.cast;
    if (request.ward) return false;
    const { journal } = services.store;
    this.#timedFacets ??= await journal.timedFacets(serverId, now);
    if (!this.#timedFacets.has(facet)) return false;
    const [newest] = await journal.standing(serverId, [facet]);
    return newest !== undefined && newest.ends_at !== null;
  }
}
