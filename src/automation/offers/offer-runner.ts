import { whyClosed } from '../../bot/lend/terms.js';
import { findItems } from '../../bot/model/cast-facts.js';
import {
  type Loan,
  OFFERS,
  type Offer,
  offerNamed,
  originOfLoan,
  spellOfOffer,
} from '../../bot/model/offer.js';
import type { Outlet } from '../../bot/model/outlet.js';
import type { Outcome, Request } from '../../bot/model/request.js';
import type { Subject } from '../../bot/model/server-view.js';
import { Forbidden, Rights } from '../../bot/permit/rights.js';
import type { Cast } from '../../bot/run/cast.js';
import type { Run } from '../../bot/run/run.js';
import { type Planned, workOut } from '../../bot/run/work-out.js';
import { carryOut, way } from '../../bot/way.js';
import type { Clause } from '../../spell/read/spell.js';
import { Refusal, SpellError } from '../../spell/syntax/errors.js';
import { normalise, Scanner } from '../../spell/syntax/scanner.js';
import { code, shorten, timestamp } from '../../spell/syntax/text.js';
import type { CastStarter } from '../cast-starter.js';
import { Cooldowns } from '../cooldowns.js';
import { inTurn, pinsOf, whyUnfit } from '../saved-spell.js';
import { SCHEDULES, whyNoRoomForMember } from '../schedules/schedules.js';
import { checkArguments, typedArguments } from './arguments.js';
import {
  answerAsMember,
  answersIn,
  describeToMember,
  hasPostedIn,
  shortfallIn,
  UNAVAILABLE,
} from './member-answer.js';

/** A member's use of an offer, by a button, a menu or a right click. */
export interface Taking extends Pick<Loan, 'args' | 'isPressed'> {
  readonly name: string;
}

interface Lent {
  readonly outcome: Outcome;
  readonly tasks: Planned['tasks'];
  readonly answers: readonly Clause[];
}

export const WITHDRAWN = 'That is no longer offered.';
/** The report of a run with the offerer's rights is not for the member's channel. */
const NOWHERE: Outlet = { send: async () => ({ edit: async () => {} }) };

/**
 * Runs offers. A use is two casts: the member's own, which takes their turn and answers them,
 * and inside it one as the offerer, which is unattended and speaks to nobody.
 */
export class OfferRunner {
  constructor(private readonly starter: CastStarter) {}

  /** The course of a typed spell, which is the usual way unless the spell only calls an offer. */
  readonly typed = (run: Run): Promise<Outcome> => {
    const { setup, text, server } = run.cast;
    if (setup.saved(OFFERS).size === 0) return way(run);
    const scanner = new Scanner(text);
    const offer = offerNamed(setup, normalise(scanner.name()));
    scanner.colon();
    const rest = scanner.rest();
    if (!offer || (rest !== '' && offer.params.length === 0)) return way(run);
    const closed = whyClosed(offer, server);
    if (closed) return withOwnRights(run, closed);
    // A `preview` that became an argument would let the spell act.
    if (/(^|\s)preview$/i.test(rest))
      throw new Refusal(`${code(offer.name)} has no preview. To end on that word, use quotes.`);
    return this.take(run, { name: offer.name, args: typedArguments(offer, rest) });
  };

  async take(run: Run, { name, args, isPressed }: Taking): Promise<Outcome> {
    const { cast, services } = run;
    const borrowerId = cast.server.caster.id;
    // Two quick presses must not both pass the cooldown.
    const key = `offer:${cast.serverId}:${name}:${borrowerId}`;
    const lent = await services.locks.hold([key], async () => {
      const offer = offerNamed(cast.setup, name);
      if (!offer) throw new Refusal(WITHDRAWN);
      await checkMember(cast, offer);
      checkArguments(offer, args);
      cast.pins = pinsOf(offer);
      return this.#paced(cast, offer, () =>
        this.#lend(cast, { offer, borrowerId, args, isPressed }),
      );
    });
    return answer(run, lent);
  }

  async #paced(cast: Cast, { name, cooldown }: Offer, lend: () => Promise<Lent>): Promise<Lent> {
    if (!cooldown) return lend();
    const { store, clock } = this.starter.services;
    const cooldowns = new Cooldowns(store.entries, cast.serverId, `offer ${name}`);
    const end = cooldowns.endFor(cast.server.caster.id, clock.now());
    if (end) throw new Refusal(`You can use ${code(name)} again ${timestamp(end)}.`);
    const lent = await lend();
    const { state, number } = lent.outcome;
    if (number !== undefined || state === 'done' || lent.answers.length > 0)
      await cooldowns.start(cast.server.caster.id, clock.now(), cooldown);
    return lent;
  }

  async #lend(cast: Cast, loan: Loan): Promise<Lent> {
    const { links, casts } = this.starter;
    const { serverId, sourceId } = cast;
    const { channelId, caster } = cast.server;
    const { offer, borrowerId } = loan;
    const subject = await subjectFor(cast, offer);
    const userId = offer.authorId;
    const place = { channelId, subject, spellId: sourceId };
    const server = await links.open({ serverId, userId, borrowerId, ...place });
    const request: Request = {
      text: spellOfOffer(offer),
      sourceId,
      server,
      outlet: NOWHERE,
      origin: originOfLoan(offer.name, caster),
      loan,
      discreet: true,
      pins: pinsOf(offer),
    };
    let tasks: Lent['tasks'] = [];
    let answers: Lent['answers'] = [];
    let full: string | undefined;
    const outcome = await casts.start(request, async (run) => {
      const unfit = whyUnfit(server) ?? whyOutOfSight(run.cast);
      if (unfit) throw new Forbidden(unfit);
      const planned = await run.watchdog.watch(() => workOut(run.cast, run.planning()));
      const waits = planned.tasks.filter(({ definition }) => definition.word === 'later').length;
      full = whyNoRoomForMember(cast.setup.saved(SCHEDULES), borrowerId, waits);
      if (full) return { state: 'cancelled', text: full };
      answers = answersIn(planned, channelId);
      tasks = planned.tasks.filter((task) => !answers.some(({ action }) => action === task.typed));
      return carryOut(run, { ...planned, tasks });
    });
    if (full) throw new Refusal(full);
    const isRefused =
      outcome.state === 'refused' || (outcome.state === 'failed' && !outcome.number);
    const trouble = isRefused ? outcome.text : shortfallIn(tasks);
    await this.#noteTrouble(request, offer, trouble && shorten(trouble, 300));
    if (isRefused) throw new Refusal(UNAVAILABLE);
    return { outcome, tasks, answers };
  }

  /** The reason may name what the member cannot see, so it is kept for the staff. */
  async #noteTrouble({ server }: Request, offer: Offer, trouble: string | undefined) {
    if (trouble === offer.trouble) return;
    const { services, track } = this.starter;
    const { entries } = services.store;
    const serverId = server.serverId as string;
    await inTurn(services, serverId, async () => {
      const stored = entries.get<Offer>(serverId, OFFERS, offer.name);
      if (stored) await entries.set(serverId, OFFERS, offer.name, { ...stored, trouble });
    });
    const log = services.settings.logChannelId(serverId);
    if (!trouble || offer.trouble || !log || server.isPublic(log)) return;
    track(server.outlet(log).send({ content: `The offer ${offer.name} fell short. ${trouble}` }));
  }
}

/** Those to whom it is not offered may still cast it as any ritual. */
async function withOwnRights(run: Run, closed: string): Promise<Outcome> {
  try {
    return await way(run);
  } catch (error) {
    const isForbidden =
      error instanceof SpellError ? error.code === 'refused' : error instanceof Forbidden;
    throw isForbidden ? new Refusal(closed) : error;
  }
}

async function checkMember(cast: Cast, offer: Offer): Promise<void> {
  const rights = await Rights.of(cast, [cast.server.caster]);
  const denials = Object.keys(offer.shown).map((word) =>
    rights.denial({ word, aliases: [], tome: '' }),
  );
  const objection = whyClosed(offer, cast.server) ?? denials.find(Boolean);
  if (objection) throw new Refusal(objection);
}

/** What the member points at, if the offer takes such a thing and they can read it. */
async function subjectFor(cast: Cast, { name, subjects }: Offer): Promise<Subject | undefined> {
  if (subjects.length === 0) return undefined;
  const { subject, caster } = cast.server;
  if (!subject || !subjects.includes(subject.kind)) {
    const how = subjects.includes('messages')
      ? 'a message, so cast it as a reply to one'
      : 'what its button or its right-click command points at';
    throw new Refusal(`${code(name)} works on ${how}.`);
  }
  const kind = cast.vocabulary.kind(subject.kind);
  const [item] = await findItems(cast, kind, [subject.id]);
  const channelId = item ? kind?.channel?.(item) : undefined;
  if (!item || (channelId && !caster.sees(channelId, true)))
    throw new Refusal(`That ${kind?.singular} is gone, or you cannot read it.`);
  return { ...subject, item };
}

/** Selecting would leave `this` out in silence, and the rest of the spell would go on without it. */
function whyOutOfSight({ server, vocabulary }: Cast): string | undefined {
  const { subject, caster } = server;
  const channelId = subject && vocabulary.kind(subject.kind)?.channel?.(subject.item);
  return channelId && !caster.sees(channelId, true)
    ? `Its offerer cannot read <#${channelId}>.`
    : undefined;
}

async function answer(run: Run, { outcome, tasks, answers }: Lent): Promise<Outcome> {
  const { cast, writer } = run;
  if (outcome.state === 'repeated') return outcome;
  const hasActed = outcome.number !== undefined || outcome.state === 'done';
  try {
    if (answers.length > 0) return await answerAsMember(run, answers);
  } catch (error) {
    if (!(error instanceof SpellError || error instanceof Refusal)) throw error;
    run.watchdog.rest();
    if (!hasActed) throw new Refusal(error.message);
  }
  const isSent = outcome.state === 'done' && outcome.number === undefined;
  const text = isSent ? 'Done.' : describeToMember(tasks, cast.server.caster.id);
  if (writer.canWhisper || !hasPostedIn(tasks, cast.server.channelId))
    await writer.say({ text, private: true });
  return { state: 'done', text };
}
