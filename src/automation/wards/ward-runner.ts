import { handlesRoles } from '../../bot/dry-run/dry-run.js';
import type { Outlet } from '../../bot/model/outlet.js';
import type { Outcome, Prepared, Request } from '../../bot/model/request.js';
import type { ServerLink } from '../../bot/model/server-view.js';
import type { Gathering } from '../../bot/model/ward/gathering.js';
import { newChain } from '../../bot/model/ward/happening.js';
import { Cast, type Prospect } from '../../bot/run/cast.js';
import { way } from '../../bot/way.js';
import { SpellError } from '../../spell/syntax/errors.js';
import { spellOf } from '../../spell/syntax/places.js';
import { SECOND } from '../../time/duration.js';
import type { CastStarter } from '../cast-starter.js';
import { Cooldowns } from '../cooldowns.js';
import { lastRun, pinsOf, type SavedSpell, whyUnfit } from '../saved-spell.js';
import { asOf, DEEPEST_CHAIN, stopChain, watchOnly } from './courses.js';
import { EchoGuard } from './echo-guard.js';
import { EventLine } from './event-line.js';
import { amendWard, isNamedBy, type Occurrence, WARDS, type Ward } from './ward.js';
import { objectionToEvent, whyWardCannotRun } from './ward-check.js';
import type { WardReports } from './ward-reports.js';
import { WardSpell } from './ward-spell.js';

/** A burst of runs with one outcome is stored once. */
const SAME_RUN = 5 * SECOND;
const NOWHERE: Outlet = { send: async () => ({ edit: async () => {} }) };

/** Casts one ward, once for each event. */
export class WardRunner {
  readonly spell = new WardSpell();
  readonly #echoes = new EchoGuard();
  readonly #cooldowns: Cooldowns;
  #pins: Map<string, string> | undefined;
  readonly #line = new EventLine();
  /** The members whose cooldown may be about to start. */
  readonly #underWay = new Set<string>();
  #noted: SavedSpell['last'];

  constructor(
    private readonly serverId: string,
    private readonly ward: Ward,
    private readonly starter: CastStarter,
    private readonly reports: WardReports,
  ) {
    this.#cooldowns = new Cooldowns(
      starter.services.store.entries,
      serverId,
      `${ward.watching ? 'watch' : 'ward'} ${ward.name}`,
    );
  }

  /** False once the ward has been paused or edited, or has another author. */
  standsFor(stored: Ward | undefined): boolean {
    const fields = [
      'spell',
      'event',
      'savedAt',
      'authorId',
      'channelId',
      'paused',
      'watching',
    ] as const;
    return fields.every((field) => stored?.[field] === this.ward[field]);
  }

  /** Says whether it has taken the occurrence up. */
  notice(occurrence: Occurrence): boolean {
    if (!isNamedBy(this.ward, occurrence) || this.#isCooling(occurrence)) return false;
    if (occurrence.chain?.wards.includes(this.ward.name)) return false;
    if (!this.spell.mayMatch(occurrence)) return false;
    const { track, services } = this.starter;
    if (this.#line.isFull) {
      const where = { server: this.serverId, ward: this.ward.name };
      services.logger.debug(where, 'A ward dropped an event');
      return false;
    }
    track(this.#line.join((gathering) => this.#takeUp(occurrence, gathering)));
    return true;
  }

  /** Something has happened to the ward's author, or to a role. It may not be able to run any longer. */
  review(userId: string | undefined): void {
    const { authorId, via = [] } = this.ward;
    const isConcerned = !userId || userId === authorId || via.some((it) => it.editorId === userId);
    if (isConcerned)
      this.starter.track(this.#line.join(async () => void (await this.#pauseIfBroken(true))));
  }

  async #takeUp(occurrence: Occurrence, gathering: Gathering): Promise<void> {
    if (this.starter.casts.closed || !this.#isOnDuty() || this.#isCooling(occurrence)) return;
    const { memberId } = occurrence;
    if (this.ward.cooldown && this.#underWay.has(memberId)) return;
    this.#underWay.add(memberId);
    await this.#respond(occurrence, gathering).finally(() => this.#underWay.delete(memberId));
  }

  async #respond(occurrence: Occurrence, gathering: Gathering): Promise<void> {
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

    const { outcome, prepared } = await this.#cast(server, occurrence, gathering);
    const isIdle = outcome.state === 'nothing';
    const mayBeBroken = outcome.lasting || (isIdle && prepared?.spell.some(handlesRoles));
    if (mayBeBroken && (await this.#pauseIfBroken())) return;
    if (isIdle || outcome.state === 'repeated' || isOutOfBounds(outcome)) return;
    if (byBot) this.#echoes.acted(at);
    const { cooldown } = this.ward;
    const hasActed = ['done', 'watched'].includes(outcome.state) || outcome.number !== undefined;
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
    gathering: Gathering,
  ): Promise<{ outcome: Outcome; prepared?: Prepared }> {
    const { services, casts } = this.starter;
    const chain = { ...behind, wards: [...behind.wards, this.ward.name] };
    const request = { ...this.#request(server, key), event, chain };
    const hushed = Boolean(byBot) && this.#echoes.hushes(at);
    try {
      const ward = await this.spell.get(event, server.hereKind, () => new Cast(request, services));
      const { prepared } = ward;
      const outlet = answers(prepared) ? server.outlet(server.channelId) : NOWHERE;
      const usual = this.ward.watching ? watchOnly : way;
      const course = asOf(at, chain.wards.length > DEEPEST_CHAIN ? stopChain : usual);
      const outcome = await casts.start(
        { ...request, outlet, ward: { ...ward, hushed, gathering } },
        course,
      );
      return { outcome, prepared };
    } catch (error) {
      if (!(error instanceof SpellError)) throw error;
      return { outcome: { state: 'refused', text: error.message, lasting: true } };
    }
  }

  /** Checks the ward where it was saved: what holds only in an event's channel does not stop it. */
  async #pauseIfBroken(isAhead = false): Promise<boolean> {
    const { services, casts } = this.starter;
    if (casts.closed || !this.#isOnDuty()) return false;
    const server = await this.#link();
    // A timeout may be over before the ward is needed.
    if (isAhead && server.caster.timedOut) return false;
    const castOf = (prospect: Prospect) =>
      new Cast(this.#request(server, 'dry-run'), services, prospect);
    const facts = { server, vocabulary: services.vocabulary() };
    const why = whyUnfit(server) ?? (await whyWardCannotRun(facts, this.ward, castOf));
    if (!why || !this.#isOnDuty()) return false;
    await this.#note({ state: 'refused', text: why }, why);
    await this.reports.paused(server, this.ward, why);
    return true;
  }

  async #note(outcome: Outcome, paused?: string): Promise<void> {
    const { services } = this.starter;
    const last = lastRun(services.clock.now(), outcome);
    const isNews = last.outcome !== this.#noted?.outcome || last.at - this.#noted.at >= SAME_RUN;
    if (!isNews && !paused) return;
    this.#noted = last;
    await amendWard(services, this.serverId, this.ward.name, (stored) =>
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
