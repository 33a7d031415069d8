import { handlesRoles, whyItCannotRun } from '../../bot/dry-run/dry-run.js';
import type { Outlet } from '../../bot/model/outlet.js';
import type { Outcome, Prepared, Request } from '../../bot/model/request.js';
import type { ServerLink } from '../../bot/model/server-view.js';
import { Cast } from '../../bot/run/cast.js';
import type { Run } from '../../bot/run/run.js';
import { way } from '../../bot/way.js';
import { SpellError } from '../../spell/syntax/errors.js';
import type { CastStarter } from '../cast-starter.js';
import { lastRun, pinsOf, whyUnfit } from '../saved-spell.js';
import { EchoGuard } from './echo-guard.js';
import { amendWard, type Occurrence, WARD_EVENTS, WARDS, type Ward } from './ward.js';
import type { WardReports } from './ward-reports.js';
import { WardSpell } from './ward-spell.js';

/** A flood beyond this is dropped, or it would fill the memory while Discord limits the rate. */
const LONGEST_QUEUE = 5000;
const NOWHERE: Outlet = { send: async () => ({ edit: async () => {} }) };

/** Casts one ward, for one event at a time. */
export class WardRunner {
  readonly spell = new WardSpell();
  readonly #echoes = new EchoGuard();
  #pins: Map<string, string> | undefined;
  #queue: Promise<void> = Promise.resolve();
  #queued = 0;

  constructor(
    private readonly serverId: string,
    private readonly ward: Ward,
    private readonly starter: CastStarter,
    private readonly reports: WardReports,
  ) {}

  /** False once the ward has been paused or edited, or has another author. */
  standsFor(stored: Ward | undefined): boolean {
    const fields = ['spell', 'event', 'savedAt', 'authorId', 'channelId', 'paused'] as const;
    return fields.every((field) => stored?.[field] === this.ward[field]);
  }

  notice(occurrence: Occurrence, now: number): void {
    if (!this.spell.mayMatch(occurrence, now)) return;
    const { track, services } = this.starter;
    if (this.#queued >= LONGEST_QUEUE) {
      const where = { server: this.serverId, ward: this.ward.name };
      services.logger.debug(where, 'A ward dropped an event');
      return;
    }
    this.#queued++;
    const turn = this.#queue
      .then(() => this.#respond(occurrence, now))
      .finally(() => this.#queued--);
    this.#queue = turn.catch(() => {});
    track(turn);
  }

  async #respond(occurrence: Occurrence, at: number): Promise<void> {
    if (this.starter.casts.closed || !this.#isOnDuty()) return;
    const server = await this.#link(occurrence);
    if (whyUnfit(server)) return void (await this.#pauseIfBroken());
    const isMessage = occurrence.subject.kind === 'messages';
    if (isMessage && !server.caster.sees(server.channelId, true)) return;

    const { outcome, prepared } = await this.#cast(
      this.#request(server, occurrence.key),
      at,
      Boolean(occurrence.byBot) && this.#echoes.hushes(at),
    );
    const isIdle = outcome.state === 'nothing';
    const mayBeBroken = outcome.lasting || (isIdle && prepared?.spell.some(handlesRoles));
    if (mayBeBroken && (await this.#pauseIfBroken())) return;
    if (isIdle || outcome.state === 'repeated' || isOutOfBounds(outcome)) return;
    if (occurrence.byBot) this.#echoes.acted(at);
    await this.#note(outcome);
    this.reports.ran(server, this.ward, outcome, prepared !== undefined && answers(prepared));
  }

  async #cast(
    request: Request,
    at: number,
    hushed: boolean,
  ): Promise<{ outcome: Outcome; prepared?: Prepared }> {
    const { services, casts } = this.starter;
    const { server } = request;
    try {
      const ward = await this.spell.get(server.hereKind, () => new Cast(request, services));
      const { prepared } = ward;
      const outlet = answers(prepared) ? server.outlet(server.channelId) : NOWHERE;
      return {
        outcome: await casts.start({ ...request, outlet, ward: { ...ward, hushed } }, asOf(at)),
        prepared,
      };
    } catch (error) {
      if (!(error instanceof SpellError)) throw error;
      return { outcome: { state: 'refused', text: error.message, lasting: true } };
    }
  }

  /** Checks the ward where it was saved: what holds only in an event's channel does not stop it. */
  async #pauseIfBroken(): Promise<boolean> {
    const { event } = this.ward;
    const server = await this.#link();
    const prospect = { runner: 'ward', subject: WARD_EVENTS[event] } as const;
    const cast = new Cast(this.#request(server, 'dry-run'), this.starter.services, prospect);
    const why = whyUnfit(server) ?? (await whyItCannotRun(cast));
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
    const { name, spell, savedAt, via } = this.ward;
    const sourceId = `ward:${name}:${savedAt}:${key}`;
    this.#pins ??= pinsOf(this.ward);
    const origin = `ward ${name}`;
    return {
      text: spell,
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
function asOf(time: number): (run: Run) => Promise<Outcome> {
  return (run) => {
    run.cast.setTime(time);
    return way(run);
  };
}

/** Whether the spell has something to show, in the channel of the event or where `to:` says. */
function answers({ spell }: Prepared): boolean {
  return spell.some(({ action }) => action.definition.plain || action.definition.spec.answer);
}

/** A channel where the author may not act is passed by. One where the bot may not is news. */
function isOutOfBounds({ lasting, text }: Outcome): boolean {
  return Boolean(lasting) && !text.startsWith('I need');
}
