import type { Happening } from '../../../spell/words/event.js';

type Told = 'subject' | 'actorId' | 'headline' | 'before' | 'after';

/** What a ward's words are told of the event that has set it off. */
export interface WardEvent extends Partial<Pick<Happening, Told>> {
  readonly name: string;
  /** @internal */
  readonly earlier?: Happening['earlier'];
  /** @internal */
  readonly reveals?: Happening['reveals'];
}

/** Wards that have set each other off, and what they have changed between them. */
export interface Chain {
  readonly wards: readonly string[];
  readonly changed: { readonly members: Set<string>; readonly others: Set<string> };
}

export function newChain(wards: readonly string[] = []): Chain {
  return { wards, changed: { members: new Set(), others: new Set() } };
}

/** The cast that has caused an occurrence. */
export interface Cause {
  readonly origin?: string | undefined;
  /** A member has cast it, through an offer. */
  readonly loan?: object | undefined;
  readonly chain?: Chain | undefined;
}

/** Where occurrences go. */
export interface EventSink {
  /** Whether a ward of the server is on this event, so that it is worth telling of. */
  watches(serverId: string | null | undefined, event: string): boolean;
  /** Says whether any ward has taken it up, and not turned it away at once. */
  fire(serverId: string, event: string, happening: Happening, cause?: Cause): boolean;
}
