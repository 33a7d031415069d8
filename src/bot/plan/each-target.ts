import { asEveryone } from '../../spell/read/values/bind.js';
import { othersOf } from '../../spell/run/options.js';
import { itemsFor } from '../../spell/run/select.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { escapeText } from '../../spell/syntax/text.js';
import type { Definition } from '../../spell/words/definition.js';
import { THINGS } from '../../spell/words/kind.js';
import { inSlices } from '../../time/pacing.js';
import type { Change } from '../model/journal/change.js';
import { toJson, UNPLANNED } from '../model/journal/change.js';
import { MODERATORS_PERMISSIONS } from '../model/moderators.js';
import type { Task } from '../model/task.js';
import type { Rights } from '../permit/rights.js';
import { Forbidden, namesOf } from '../permit/rights.js';
import { objectionToEffect, oppositesOf, wordsThatMake } from '../permit/same-effect.js';
import type { TargetCheck } from '../permit/target-check.js';
import type { Planning } from './planning.js';
import { obstacleTo, wantedState } from './planning.js';

/** Plans a change for each target, or for each pair of a target and an item of the second object. */
export class EachPlanner {
  #timedStates: Set<string> | undefined;
  readonly #opposites: readonly Definition[];
  readonly #denied: readonly Definition[];

  constructor(
    private readonly planning: Planning,
    private readonly task: Task,
    private readonly check: TargetCheck,
    private readonly rights: Rights,
  ) {
    this.#opposites = oppositesOf(planning.host.vocabulary, task.definition);
    this.#denied = this.#opposites.filter((word) => rights.denial(word));
  }

  async plan(things: readonly unknown[]): Promise<void> {
    const { task, check } = this;
    const { kind, action } = task;
    const others = this.#inReach(othersOf(action, things));
    task.postsIn = others.flatMap((other) => this.task.otherKind?.channel?.(other) ?? []);
    const seen = new Set<string>();
    const all = (await task.definition.spec.targets?.(task.call())) ?? itemsFor(action, things[0]);
    await inSlices(all, async (targets) => {
      for (const target of targets) {
        const id = kind.id(target);
        // Things without a kind have no true ids, so two that look alike may still be two.
        if (kind !== THINGS && seen.has(id)) continue;
        seen.add(id);
        const objection = check.objection(target, kind);
        if (objection) task.skip(objection, { label: kind.label(target) });
        else await this.#planFor(target, others);
      }
    });
  }

  /** A target is counted once: if some pair changes it, those that need no change go untold. */
  async #planFor(target: unknown, others: readonly unknown[]): Promise<void> {
    const { task } = this;
    const planned = task.changes.length;
    const reasons = new Set<string>();
    for (const other of others) {
      const reason = await this.#consider(this.#changeOf(target, other));
      if (reason) reasons.add(reason);
    }
    if (task.changes.length > planned || reasons.size > 1) reasons.delete(this.#already);
    for (const reason of reasons) task.skip(reason, { label: task.kind.label(target) });
  }

  get #already(): string {
    return this.task.definition.spec.already ?? 'already so';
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
    if (spec.stacks || spec.makes) parts.push(this.planning.host.sourceId);
    // Two posts of one spell in one channel each have an end of their own.
    if (spec.makes) parts.push(String(this.planning.states.numberOf(this.task)));
    return parts.join(':');
  }

  /** Adds the change, or says why not. */
  async #consider(change: Change): Promise<string | undefined> {
    const { task } = this;
    const { spec } = task.definition;
    try {
      for (const call of spec.skip ? asEveryone(task.call(change.other), this.planning.host) : []) {
        const skipped = await spec.skip?.(change.target, call);
        if (skipped) return skipped;
      }
      const reason = await this.#fill(change);
      if (reason) return reason;
      task.changes.push(change);
      if (spec.reveals) task.reveal(change.target, task.kind);
      return undefined;
    } catch (error) {
      if (!(error instanceof Refusal) || error instanceof Forbidden) throw error;
      return error.message;
    }
  }

  /** Fills in the states before and after, or says why there is nothing to do. */
  async #fill(change: Change): Promise<string | undefined> {
    const { task } = this;
    const { host, states, ward } = this.planning;
    const { spec } = task.definition;
    if (spec.write) {
      const objection = await this.#fillStates(change);
      if (objection) return objection;
    } else if (spec.remember) {
      change.before = toJson(await spec.remember(change.target, task.call(change.other)));
    }
    const isRepeat = ward?.recent.covers(task, change, host.now);
    if (isRepeat && !spec.toggles && !spec.replaces?.(task.call(change.other)))
      return this.#already;
    if (spec.write) states.assume(change);
    return undefined;
  }

  async #fillStates(change: Change): Promise<string | undefined> {
    const { task, planning } = this;
    change.after = await wantedState(task, change);
    // Where the second object is the state, as in a move, all such changes are to one piece of it.
    if (change.otherId !== null && change.after === toJson(change.otherId)) {
      change.stateKey = this.#stateKeyOf(change.other, change.targetId, null);
    }
    if (change.after === toJson(true)) this.#checkPowersOf(change.other);
    const obstacle = await obstacleTo(planning.host, task, change);
    if (obstacle) return obstacle;
    change.before = await planning.states.read(task, change);
    const end = await this.#endOf(change);
    if (change.before === change.after && end === undefined) return this.#already;
    const newEnd = task.definition.spec.endsItself ? JSON.parse(change.after) : change.endsAt;
    const shortens = end !== undefined && typeof newEnd === 'number' && newEnd < end;
    // A moderator's week must not become a ward's hour, or a member's second.
    if (shortens && (planning.ward || planning.host.loan)) return this.#already;
    const channelId = task.kind.channel?.(change.target);
    const lifting = shortens && objectionToEffect(this.rights, this.#opposites, channelId);
    if (lifting) return `that would end it sooner. ${lifting}`;
    const [denied] = await wordsThatMake(this.#denied, task, change);
    return denied && this.rights.denial(denied);
  }

  /** A role that an offer gives may have gained powers since the offerer was shown it. */
  #checkPowersOf(role: unknown): void {
    const { loan, server } = this.planning.host;
    if (!loan) return;
    const held = server.powersAnywhereOf(role);
    const gained = MODERATORS_PERMISSIONS.filter(
      (it) => held.includes(it) && !loan.offer.powers.includes(it),
    );
    if (gained.length > 0)
      throw new Forbidden(`The role gives ${namesOf(gained)}, which the offer did not show.`);
  }

  /** When the state ends as it is. Asking again for such a state replaces that end, and so is a change. */
  async #endOf(change: Change): Promise<number | undefined> {
    const { stateKey, before, after, endsAt } = change;
    const { journal, host, ward } = this.planning;
    const { serverId, now } = host;
    if (this.task.definition.spec.endsItself) {
      return before !== after && /^\d+$/.test(before) ? Number(before) : undefined;
    }
    if (before !== after) return undefined;
    // A ward only ever puts an end off, and not again at each event of a burst.
    if (ward && (endsAt === null || ward.recent.covers(this.task, change, now))) return undefined;
    this.#timedStates ??= await journal.timedStates(serverId, now);
    if (!this.#timedStates.has(stateKey)) return undefined;
    const [newest] = await journal.inForce(serverId, [stateKey]);
    return newest?.ends_at ?? undefined;
  }
}
