import { Refusal } from '../spell/errors.js';
import { itemsOf, type Kind, THINGS } from '../spell/kind.js';
import { itemsFor } from '../spell/select.js';
import { escapeText } from '../spell/text.js';
import { optionsOf, othersOf } from '../spell/verb.js';
import { inSlices } from '../time/pacing.js';
import type { Cast } from './cast.js';
import type { Selected } from './gather.js';
import { onlyShows } from './permit.js';
import { Reach } from './reach.js';
import { planUndo } from './reversal.js';
import { Forbidden, type Rights } from './rights.js';
import { States } from './states.js';
import { type Change, type Mode, Task, toJson } from './task.js';

/** Works out what each clause would change and what it would skip. It changes nothing. */
export async function plan(cast: Cast, rights: Rights, selected: readonly Selected[]) {
  const planner = new Planner(cast, rights);
  const tasks: Task[] = [];
  for (const each of selected) tasks.push(...(await planner.plan(each)));
  return tasks;
}

class Planner {
  readonly #states: States;
  #timedFacets: Set<string> | undefined;

  constructor(
    private readonly cast: Cast,
    private readonly rights: Rights,
  ) {
    this.#states = new States(cast);
  }

  async plan({ clause, things, named }: Selected): Promise<Task[]> {
    const { cast, rights } = this;
    const { action, refinements, objects } = clause;
    const { spec } = action.definition;
    const options = await optionsOf(refinements, cast);
    const kinds = things.map(
      (thing, at) => objects[at]?.kind ?? cast.vocabulary.kindOf(itemsOf(thing)[0]),
    );
    const kind = action.kind ?? kinds[0] ?? THINGS;
    const changes: Mode = (spec.write ?? spec.apply) ? 'each' : 'whole';
    const mode = onlyShows(cast, action) ? 'answer' : changes;
    const task = new Task(cast, mode, action, refinements, options, kind);
    task.named = named;
    if (spec.undoes) return planUndo(cast, rights, this.#states, task, itemsOf(things[0]));

    const givenDiscord = things.some((thing, at) => holdsDiscord(cast, kinds[at], thing));
    const reach = new Reach(cast, rights, task, givenDiscord);
    if (mode === 'each') await this.#planEach(task, reach, things);
    else await this.#planWhole(task, reach, things, kinds);
    reach.conclude();
    return [task];
  }

  async #planWhole(
    task: Task,
    reach: Reach,
    things: readonly unknown[],
    kinds: readonly (Kind | undefined)[],
  ): Promise<void> {
    const kept: unknown[] = [];
    for (const [at, thing] of things.entries()) {
      const isFree = task.mode === 'answer' && kinds[at] && !kinds[at].channel;
      kept.push(isFree ? thing : await this.#within(task, reach, thing, kinds[at]));
    }
    task.things = kept;
    const counts = kept.map((thing) => itemsOf(thing).length);
    task.itemCount = Math.max(0, ...counts);
    if (task.definition.spec.reveals ?? task.mode === 'answer') {
      const here = task.options.to?.id ?? this.cast.scene.channelId;
      task.leaks = kept.some((thing, at) => this.#leaks(itemsOf(thing), kinds[at], here));
    }
    if (task.mode === 'answer') return;
    // A plain action may have something to say about an empty set.
    const mayBeEmpty = task.definition.plain && task.skipped.size === 0 && !this.cast.unattended;
    if (counts.includes(0) && !mayBeEmpty) return;
    task.changes.push(wholeChange(task));
  }

  /** The thing, less the items that are out of reach. */
  async #within(task: Task, reach: Reach, thing: unknown, declared: Kind | undefined) {
    const { vocabulary } = this.cast;
    const items = itemsOf(thing);
    const kept: unknown[] = [];
    await inSlices(items, (slice) => {
      for (const item of slice) {
        const kind = declared ?? vocabulary.kindOf(item) ?? THINGS;
        const objection = reach.objection(item, kind);
        if (objection) task.skip(objection, kind.label(item));
        else kept.push(item);
      }
    });
    return kept.length === items.length ? thing : kept;
  }

  async #planEach(task: Task, reach: Reach, things: readonly unknown[]): Promise<void> {
    const { kind, definition, action } = task;
    const targets = itemsFor(action, things[0]);
    const otherKind = this.cast.vocabulary.kind(definition.spec.with);
    const others = this.#othersInReach(task, reach, othersOf(action, things), otherKind);
    const seen = new Set<string>();
    await inSlices(targets, async (slice) => {
      for (const target of slice) {
        const id = kind.id(target);
        if (kind !== THINGS && seen.size === seen.add(id).size) continue;
        const objection = reach.objection(target, kind);
        if (objection) task.skip(objection, kind.label(target));
        else for (const other of others) await this.#consider(task, target, other, otherKind);
      }
    });
    if (!definition.spec.reveals) return;
    const changed = task.changes.map((change) => change.target);
    const places = others.map((other) => otherKind?.channel?.(other) ?? this.cast.scene.channelId);
    task.leaks = places.some((place) => this.#leaks(changed, kind, place));
  }

  #othersInReach(task: Task, reach: Reach, others: unknown[], kind: Kind | undefined): unknown[] {
    if (!kind) return others;
    const objections = others.map((other) => reach.objectionToOther(other, kind));
    const [first] = objections;
    if (first && objections.every(Boolean)) {
      const label = escapeText(kind.label(others[0]));
      throw new Forbidden(first.endsWith('.') ? first : `${label}: that ${first}.`);
    }
    return others.filter((other, at) => {
      if (objections[at]) task.skip(objections[at], kind.label(other));
      return !objections[at];
    });
  }

  async #consider(task: Task, target: unknown, other: unknown, otherKind: Kind | undefined) {
    const { kind, definition } = task;
    const targetId = kind.id(target);
    const otherId = otherKind?.id(other) ?? null;
    const change: Change = {
      ...UNPLANNED,
      target,
      other,
      targetId,
      otherId,
      label: kind.label(target),
      facet: facetOf(this.cast, task, other, targetId, otherId),
      endsAt: endOf(task, this.cast.now),
    };
    try {
      const reason =
        (await definition.spec.skip?.(target, task.call(other))) ||
        (await this.#fill(task, change));
      if (reason) task.skip(reason, change.label);
      else task.changes.push(change);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      task.skip(error.message, change.label);
    }
  }

  /** Fills in the states before and after, or says why there is nothing to do. */
  async #fill(task: Task, change: Change): Promise<string | undefined> {
    const { spec } = task.definition;
    const { target, other } = change;
    const { ward } = this.cast.request;
    const already = spec.already ?? 'already so';
    if (spec.write) {
      change.before = await this.#states.read(task, change);
      change.after = toJson(await spec.want?.(target, task.call(other)));
      if (change.before === change.after && !(await this.#renews(change))) return already;
    } else if (spec.remember) {
      change.before = toJson(await spec.remember(target, task.call(other)));
    }
    if (ward?.cooldown.covers(task, change, this.cast.now)) return already;
    if (spec.write) this.#states.assume(change);
    return undefined;
  }

  /** Asking again for a state that is due to end replaces that end, and so is a change. */
  async #renews({ facet }: Change): Promise<boolean> {
    const { services, serverId, now, request } = this.cast;
    if (request.ward) return false;
    this.#timedFacets ??= await services.store.journal.timedFacets(serverId, now);
    return this.#timedFacets.has(facet);
  }

  #leaks(items: readonly unknown[], kind: Kind | undefined, to: string): boolean {
    if (!kind?.written) return false;
    const sources = new Set(items.map((item) => kind.channel?.(item) ?? to));
    return [...sources].some((from) => this.cast.scene.leaks(from, to));
  }
}

const UNPLANNED = { before: 'null', after: 'null', status: 'pending', position: 0 } as const;

function wholeChange({ definition: { word } }: Task): Change {
  const nobody = { target: undefined, other: undefined, targetId: '', otherId: null };
  return { ...UNPLANNED, ...nobody, label: word, facet: '', endsAt: null };
}

function holdsDiscord({ scene }: Cast, kind: Kind | undefined, thing: unknown): boolean {
  if (kind) return scene.isDiscord(kind, itemsOf(thing)[0]);
  return itemsOf(thing).some((item) => scene.isDiscord(undefined, item));
}

function facetOf(cast: Cast, task: Task, other: unknown, targetId: string, otherId: string | null) {
  const { word, spec } = task.definition;
  const state = typeof spec.state === 'function' ? spec.state(task.call(other)) : spec.state;
  const use = spec.stacks ? `:${cast.request.sourceId}` : '';
  return `${state ?? word}:${targetId}${otherId === null ? '' : `:${otherId}`}${use}`;
}

function endOf({ definition, options }: Task, now: number): number | null {
  const isTimed = definition.reversible && !definition.spec.endsItself;
  return isTimed && options.for !== undefined ? now + options.for : null;
}
