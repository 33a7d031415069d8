import type { OfferRunner } from '../../automation/offers/offer-runner.js';
import type { Outcome, Request } from '../../bot/model/request.js';
import type { CastRate } from '../../bot/permit/cast-rate.js';
import type { Run } from '../../bot/run/run.js';
import type { Services } from '../../bot/run/services.js';
import type { RunningCasts } from '../../bot/running-casts.js';
import type { Surroundings } from '../client/surroundings.js';
import type { OfferCommands } from './offer-commands.js';

/** What it takes to hand a member's message or interaction to the bot. */
export interface Reception {
  readonly surroundings: Surroundings;
  readonly services: Services;
  readonly casts: RunningCasts;
  readonly castRate: CastRate;
  readonly offers: OfferRunner;
  readonly offerCommands: OfferCommands;
}

export type Course = (run: Run) => Promise<Outcome>;

/** Casts what a member has asked for, and then registers the commands of any offer that it made. */
export async function castAsked(
  { casts, offers, offerCommands }: Reception,
  request: Request,
  course: Course = offers.typed,
): Promise<Outcome> {
  const outcome = await casts.start(request, course);
  const { serverId } = request.server;
  if (serverId && outcome.number !== undefined) await offerCommands.update(serverId);
  return outcome;
}
