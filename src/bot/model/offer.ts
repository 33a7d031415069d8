import type { Permission } from '../../spell/words/needs.js';
import type { ServerSetup } from './setup.js';

export const OFFERS = 'offers';

/** A ritual that members may cast with the rights of whoever offered it. */
export interface Offer {
  /** The ritual's. */
  readonly name: string;
  readonly authorId: string;
  readonly savedAt: number;
  /** The only role, and the only channel or category, that it is open to. */
  readonly roleId?: string | undefined;
  readonly channelId?: string | undefined;
  readonly cooldown?: number | undefined;
  /** It is in the right-click menus of its `subjects`. */
  readonly isApp?: boolean | undefined;
  readonly params: readonly { readonly name: string; readonly isDuration: boolean }[];
  /** The most that a duration may be, where it takes one. */
  readonly longest?: number | undefined;
  /** The kinds that `this` may be. Empty if the ritual does not use it. */
  readonly subjects: readonly string[];
  /** The moderators' permissions that the roles it gives had when it was offered. */
  readonly powers: readonly Permission[];
  /** The ritual and those that it calls, by name, as they were shown to the offerer. */
  readonly shown: Readonly<Record<string, string>>;
  /** What its names meant then. */
  readonly pins: Readonly<Record<string, string>>;
  /** Why its last run was refused. The member is not told. */
  readonly trouble?: string | undefined;
}

/** One use of an offer. Its spell has `$name` for each parameter, so no argument is ever read as words. */
export interface Loan {
  readonly offer: Offer;
  readonly borrowerId: string;
  readonly args: Readonly<Record<string, string>>;
  /** The staff have put a button here, and so chosen the channel. */
  readonly isPressed?: boolean | undefined;
}

export function wordingOf({ params, spell }: { params: readonly string[]; spell: string }): string {
  return [...params, '=', spell].join(' ');
}

/** However a ritual comes to change, the offers that call it then lend nothing. */
export function isAsShown({ shown }: Offer, { ritual }: Pick<ServerSetup, 'ritual'>): boolean {
  return Object.entries(shown).every(([name, wording]) => {
    const current = ritual(name);
    return current !== undefined && wordingOf(current) === wording;
  });
}

export function offerNamed(setup: ServerSetup, name: string): Offer | undefined {
  const offer = setup.saved<Offer>(OFFERS).get(name);
  return offer && isAsShown(offer, setup) ? offer : undefined;
}

export function allOffers(setup: ServerSetup): Offer[] {
  const stored = [...setup.saved<Offer>(OFFERS).values()];
  return stored.filter((it) => isAsShown(it, setup)).sort((a, b) => a.name.localeCompare(b.name));
}

/** `report WHY` */
export function usageOfOffer({ name, params }: Offer): string {
  return [name, ...params.map((param) => param.name.toUpperCase())].join(' ');
}

/** The spell that a use of the offer casts. */
export function spellOfOffer({ name, params }: Pick<Offer, 'name' | 'params'>): string {
  return [name, ...params.map((param) => `$${param.name}`)].join(' ');
}

/** How the journal names the member beside the offerer, who is the caster. */
export function originOfLoan(offer: string, borrower: { id: string; name: string }): string {
  return `offer ${offer} for ${borrower.name} [${borrower.id}]`;
}

export function borrowerIn(origin: string | null | undefined): string | undefined {
  return /^offer .* \[(\d+)\]$/.exec(origin ?? '')?.[1];
}
