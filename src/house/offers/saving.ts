import { inTurn } from '../../automation/saved-spell.js';
import { allOffers, isAsShown, OFFERS, type Offer } from '../../bot/model/offer.js';
import type { Cast } from '../../bot/run/cast.js';
import type { Services } from '../../bot/run/services.js';
import { Refusal } from '../../spell/syntax/errors.js';
import type { Ritual } from '../../spell/syntax/ritual.js';
import { type Draft, draftOffer } from './draft.js';
import { describeLoan } from './wording.js';

/**
 * What a cast's question has shown. The checks run again after a yes, by when someone else may
 * have changed a ritual, and only what was shown may be lent.
 */
export class Shown<T> {
  readonly #first = new WeakMap<Cast, T>();

  keep(cast: Cast, value: T): T {
    if (!this.#first.has(cast)) this.#first.set(cast, value);
    return value;
  }

  in(cast: Cast): T {
    return this.#first.get(cast) as T;
  }
}

export function saveOffer(services: Services, cast: Cast, offer: Offer): Promise<void> {
  return inTurn(services, cast.serverId, async () => {
    if (!isAsShown(offer, cast.setup))
      throw new Refusal(`A ritual has changed since I asked, so ${offer.name} is not offered.`);
    await services.store.entries.set(cast.serverId, OFFERS, offer.name, offer);
  });
}

/** Those that are the ritual, or call it. */
export function offersOf({ setup }: Cast, ritual: string): Offer[] {
  return allOffers(setup).filter(({ shown }) => Object.hasOwn(shown, ritual));
}

/** What becomes of an offer when the caster saves one of its rituals. */
export interface Renewal {
  readonly name: string;
  /** The offer as the caster would make it anew, or else why they cannot. */
  readonly draft: Draft | string;
}

export async function renewalsFor(cast: Cast, ritual: Ritual): Promise<Renewal[]> {
  const renewals: Renewal[] = [];
  for (const { name, roleId, channelId, cooldown, isApp, longest } of offersOf(cast, ritual.name)) {
    const terms = { name, roleId, channelId, cooldown, isApp, longest };
    const draft = await draftOffer(cast.supposing(ritual), terms).catch((error: unknown) => {
      if (error instanceof Refusal) return error.message;
      throw error;
    });
    renewals.push({ name, draft });
  }
  return renewals;
}

/** Empty unless the caster would become an offerer. */
export function describeRenewals(renewals: readonly Renewal[]): string {
  if (renewals.every(({ draft }) => typeof draft === 'string')) return '';
  const lines = renewals.map(({ name, draft }) =>
    typeof draft === 'string' ? `This withdraws the offer ${name}. ${draft}` : describeLoan(draft),
  );
  return lines.join('\n');
}
