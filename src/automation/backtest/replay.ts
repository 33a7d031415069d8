import { setImmediate } from 'node:timers/promises';
import type { SpellSource } from '../../bot/model/request.js';
import type { Task } from '../../bot/model/task.js';
import { PlannedStates } from '../../bot/plan/planning.js';
import { Cast } from '../../bot/run/cast.js';
import { isIdle } from '../../bot/way.js';
import { Refusal, SpellError } from '../../spell/syntax/errors.js';
import { spellOf } from '../../spell/syntax/places.js';
import type { Kind } from '../../spell/words/kind.js';
import type { CastStarter } from '../cast-starter.js';
import { pinsOf } from '../saved-spell.js';
import { linkTo, rehearse } from '../wards/courses.js';
import { isNamedBy, type Occurrence, type Ward } from '../wards/ward.js';
import { WardSpell } from '../wards/ward-spell.js';
import type { ReplayedServer } from './replayed-server.js';
/** One event at which the ward would have acted. */
export interface Firing {
  readonly at: number;
  /** Whom the event is about, if anyone. */
  readonly memberId: string;
  readonly link: string | undefined;
  /** How many things each action would have changed or shown. */
  readonly actions: readonly { word: string; kind: Kind; count: number }[];
}

export interface Replayed {
  readonly firings: Firing[];
  /** How often it was set off and could not act, by reason. */
  readonly hindrances: Map<string, number>;
}

/** Plans a ward's spell for each event in order of time, as the caster, and changes nothing. */
export class Replay {
  readonly #spell = new WardSpell();
  readonly #cooldowns = new Map<string, number>();
  readonly #result: Replayed = { firings: [], hindrances: new Map() };

  constructor(
    private readonly outer: Cast,
    private readonly ward: Ward,
    private readonly past: ReplayedServer,
    private readonly starter: Pick<CastStarter, 'services' | 'links'>,
  ) {}

  async run(occurrences: readonly Occurrence[]): Promise<Replayed> {
    const { outer, ward, past } = this;
    for (const [done, occurrence] of occurrences.entries()) {
      outer.abort.signal.throwIfAborted();
      outer.showProgress(`Replayed ${done} of ${occurrences.length} events`);
      const { subject, memberId, at } = occurrence;
      const isGone =
        past.isRemoved(subject.kind, subject.id) || past.isRemoved('members', memberId);
      const isCooling = (this.#cooldowns.get(memberId) ?? 0) > at;
      if (isGone || isCooling || !isNamedBy(ward, occurrence)) continue;
      if (this.#spell.mayMatch(occurrence)) await this.#tryOn(occurrence);
      // Other servers' events must not wait for a long replay.
      if (done % 16 === 0) await setImmediate();
    }
    return this.#result;
  }

  async #tryOn(occurrence: Occurrence): Promise<void> {
    const { past } = this;
    const { event, subject, at } = occurrence;
    past.now = at;
    past.newestId = event.name === 'message' ? BigInt(subject.id.split('/')[1] ?? 0) : undefined;
    try {
      const cast = await this.#castFor(occurrence);
      const { journal } = this.starter.services.store;
      const planning = { host: cast, journal, states: new PlannedStates(past), ward: cast.ward };
      this.#record(occurrence, cast, await rehearse(cast, planning));
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof SpellError)) throw error;
      this.#hindered(error.message);
    }
  }

  async #castFor({ event, subject, at, key, channelId }: Occurrence): Promise<Cast> {
    const { outer, ward, past } = this;
    const { services, links } = this.starter;
    const server = await links.open({
      serverId: outer.serverId,
      channelId: channelId ?? ward.channelId,
      userId: outer.server.caster.id,
      subject,
    });
    const source: SpellSource = {
      text: spellOf(ward),
      sourceId: `backtest:${key}`,
      server,
      origin: `ward ${ward.name}`,
      via: ward.via,
      pins: pinsOf(ward),
      event,
    };
    const memory = await this.#spell.get(event, server.hereKind, () => new Cast(source, services));
    const cast = new Cast({ ...source, ward: { ...memory, past } }, services);
    cast.setTime(at);
    return cast;
  }

  #record({ at, memberId }: Occurrence, cast: Cast, tasks: readonly Task[]): void {
    const busy = tasks.filter((task) => !isIdle(task));
    if (busy.length === 0) {
      const [reason] = tasks.flatMap(({ skipped }) => [...skipped.keys()]);
      if (reason) this.#hindered(reason);
      return;
    }
    for (const task of busy) {
      for (const change of task.changes) {
        this.past.assume(task, change);
        cast.ward?.recent.remember(task, change, at);
      }
    }
    this.#cooldowns.set(memberId, at + (this.ward.cooldown ?? 0));
    const actions = busy.map(({ definition: { word }, kind, size, itemCount }) => ({
      word,
      kind,
      count: size || itemCount,
    }));
    this.#result.firings.push({ at, memberId, link: linkTo(cast), actions });
  }

  #hindered(reason: string): void {
    const { hindrances } = this.#result;
    hindrances.set(reason, (hindrances.get(reason) ?? 0) + 1);
  }
}
