import { handlesRoles } from '../../bot/dry-run/dry-run.js';
import { newChain } from '../../bot/model/happening.js';
import type { Outlet } from '../../bot/model/outlet.js';
import type { Outcome, Prepared, Request } from '../../bot/model/request.js';
import type { ServerLink } from '../../bot/model/server-view.js';
import { Cast, type Prospect } from '../../bot/run/cast.js';
import type { Run } from '../../bot/run/run.js';
import { workOut } from '../../bot/run/work-out.js';
import { isIdle, way } from '../../bot/way.js';
import { SpellError } from '../../spell/syntax/errors.js';
import { spellOf } from '../../spell/syntax/places.js';
import type { CastStarter } from '../cast-starter.js';
import { Cooldowns } from '../cooldowns.js';
import { lastRun, pinsOf, whyUnfit } from '../saved-spell.js';
import { EchoGuard } from './echo-guard.js';
import { amendWard, type Occurrence, WARDS, type Ward } from './ward.js';
import { objectionToEvent, whyWardCannotRun } from './ward-check.js';
import type { WardReports } from './ward-reports.js';
import { WardSpell } from './ward-spell.js';

/** A flood beyond this is dropped, or it would fill the memory while Discord limits the rate. */
const LONGEST_QUEUE = 5000;
const DEEPEST_CHAIN = 3;
const NOWHERE: Outlet = { send: async () => ({ edit: async () => {} }) };

/** Casts one ward, for one event at a time. */
export class WardRunner {
  readonly spell = new WardSpell();
  readonly #echoes = new EchoGuard();
  readonly #cooldowns: Cooldowns;
  #pins: Map<string, string> | undefined;
  #queue: Promise<void> = Promise.resolve();
  #queued = 0;

  constructor(
    private readonly serverId: string,
    private readonly ward: Ward,
    private readonly starter: CastStarter,
    private readonly reports: WardReports,
  ) {
    this.#cooldowns = new Cooldowns(starter.services.store.entries, serverId, `ward ${ward.name}`);
  }

  /** False once the ward has been paused or edited, or has another author. */
  standsFor(stored: Ward | undefined): boolean {
    const fields = ['spell', 'event', 'savedAt', 'authorId', 'channelId', 'paused'] as const;
    return fields.every((field) => stored?.[field] === this.ward[field]);
  }

  notice(occurrence: Occurrence): void {
    const { name, of } = this.ward;
    if (of && !occurrence.of?.some((key) => of.keys.includes(key))) return;
    if (occurrence.chain?.wards.includes(name) || this.#isCooling(occurrence)) return;
    if (!this.spell.mayMatch(occurrence)) return;
    const { track, services } = this.starter;
    if (this.#queued >= LONGEST_QUEUE) {
      const where = { server: this.serverId, ward: this.ward.name };
      services.logger.debug(where, 'A ward dropped an event');
      return;
    }
    this.#queued++;
    const turn = this.#queue.then(() => this.#respond(occurrence)).finally(() => this.#queued--);
    this.#queue = turn.catch(() => {});
    track(turn);
  }

  async #respond(occurrence: Occurrence): Promise<void> {
    if (this.starter.casts.closed || !this.#isOnDuty() || this.#isCooling(occurrence)) return;
    const { event, subject, at, memberId, byBot } = occurrence;
    const vocabulary = this.starter.services.vocabulary();
    const server = await this.#link(occurrence);
    if (
      whyUnfit(server) ||
      objectionToEvent(server, event.name, vocabulary.events.get(event.name))
    ) {
      return void (await this.#pauseIfBroken());
    }
    const kind = vocabulary.kind(subject.kind);
    const place = kind?.channel?.(subject.item);
    if (place && !server.caster.sees(place, Boolean(kind?.written))) return;

    const { outcome, prepared } = await this.#cast(server, occurrence);
    const isIdle = outcome.state === 'nothing';
    const mayBeBroken = outcome.lasting || (isIdle && prepared?.spell.some(handlesRoles));
    if (mayBeBroken && (await this.#pauseIfBroken())) return;
    if (isIdle || outcome.state === 'repeated' || isOutOfBounds(outcome)) return;
    if (byBot) this.#echoes.acted(at);
    const { cooldown } = this.ward;
    const hasActed = outcome.state === 'done' || outcome.number !== undefined;
    if (cooldown && hasActed) await this.#cooldowns.start(memberId, at, cooldown);
    await this.#note(outcome);
    this.reports.ran(server, this.ward, outcome, prepared !== undefined && answers(prepared));
  }

  #isCooling({ memberId, at }: Occurrence): boolean {
    return Boolean(this.ward.cooldown && this.#cooldowns.endFor(memberId, at));
  }

  async #cast(
    server: ServerLink,
    { event, key, at, byBot, chain: behind = newChain() }: Occurrence,
  ): Promise<{ outcome: Outcome; prepared?: Prepared }> {
    const { services, casts } = this.starter;
    const chain = { ...behind, wards: [...behind.wards, this.ward.name] };
    const request = { ...this.#request(server, key), event, chain };
    const hushed = Boolean(byBot) && this.#echoes.hushes(at);
    try {
      const ward = await this.spell.get(event, server.hereKind, () => new Cast(request, services));
      const { prepared } = ward;
      const outlet = answers(prepared) ? server.outlet(server.channelId) : NOWHERE;
      const course = asOf(at, chain.wards.length > DEEPEST_CHAIN ? stopChain : way);
      const outcome = await casts.start({ ...request, outlet, ward: { ...ward, hushed } }, course);
      return { outcome, prepared };
    } catch (error) {
      if (!(error instanceof SpellError)) throw error;
      return { outcome: { state: 'refused', text: error.message, lasting: true } };
    }
  }

  /** Checks the ward where it was saved: what holds only in an event's channel does not stop it. */
  async #pauseIfBroken(): Promise<boolean> {
    const { services } = this.starter;
    const server = await this.#link();
    const castOf = (prospect: Prospect) =>
      new Cast(this.#request(server, 'dry-run'), services, prospect);
    const facts = { server, vocabulary: services.vocabulary() };
    const why = whyUnfit(server) ?? (await whyWardCannotRun(facts, this.ward, castOf));
    if (!why || !this.#isOnDuty()) return false;
    await this.#note({ state: 'refused', text: why }, why);
    this.reports.paused(server, this.ward, why);
    return true;
  }

  #note(outcome: Outcome, paused?: string): Promise<void> {
    const { services } = this.starter;
    const last = lastRun(services.clock.now(), outcome);
    return amendWard(services, this.serverId, this.ward.name, (stored) =>
      this.standsFor(stored)
        ? { ...stored, last, paused, pins: Object.fromEntries(this.#pins ?? []) }
        : stored,
    );
  }

  #isOnDuty(): boolean {
    const { entries } = this.starter.services.store;
    return this.standsFor(entries.get<Ward>(this.serverId, WARDS, this.ward.name));
  }

  #link(occurrence?: Occurrence): Promise<ServerLink> {
    return this.starter.links.open({
      serverId: this.serverId,
      channelId: occurrence?.channelId ?? this.ward.channelId,
      userId: this.ward.authorId,
      subject: occurrence?.subject,
    });
  }

  #request(server: ServerLink, key: string): Request {
    const { name, savedAt, via } = this.ward;
    const sourceId = `ward:${name}:${savedAt}:${key}`;
    this.#pins ??= pinsOf(this.ward);
    const origin = `ward ${name}`;
    return {
      text: spellOf(this.ward),
      sourceId,
      server,
      outlet: NOWHERE,
      origin,
      via,
      discreet: true,
      pins: this.#pins,
    };
  }
}

/** An event may wait in line for longer than `joined:30s` looks back, so it keeps its own time. */
function asOf(time: number, course: typeof way): typeof way {
  return (run) => {
    run.cast.setTime(time);
    return course(run);
  };
}

/** Takes the place of a run that is one too many in a chain, and tells of it if it would have acted. */
async function stopChain(run: Run): Promise<Outcome> {
  const { tasks } = await run.watchdog.watch(() => workOut(run.cast, run.planning()));
  if (tasks.every(isIdle)) return { state: 'nothing', text: '' };
  const chain = run.cast.chain?.wards.join(' → ');
  const text = `A chain of wards stops at a depth of ${DEEPEST_CHAIN}, so this one did not act: ${chain}.`;
  return { state: 'refused', text };
}

/** Whether the spell has something to show, in the channel of the event or where `to:` says. */
function answers({ spell }: Prepared): boolean {
  return spell.some(({ action: { definition } }) => {
    const { plain, spec } = definition;
    return plain || (spec.answer && !spec.condition);
  });
}

/** A channel where the author may not act is passed by. One where the bot may not is news. */
function isOutOfBounds({ lasting, text }: Outcome): boolean {
  return Boolean(lasting) && !text.startsWith('I need');
}
