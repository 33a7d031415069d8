import type { Chain, WardEvent } from '../../bot/model/happening.js';
import type { Subject } from '../../bot/model/server-view.js';
import type { Services } from '../../bot/run/services.js';
import { inTurn, type SavedSpell } from '../saved-spell.js';

export const WARDS = 'wards';

export interface Ward extends SavedSpell {
  /** The names of its events, with commas between them. */
  readonly event: string;
  /** What narrows the events: as it was typed, and as occurrences name it. */
  readonly of?: { readonly typed: string; readonly keys: readonly string[] } | undefined;
  /** It acts once in this many milliseconds for each member. */
  readonly cooldown?: number | undefined;
}

export function eventsOf({ event }: Pick<Ward, 'event'>): string[] {
  return event.split(',');
}

/** An event on its way to the wards. */
export interface Occurrence {
  readonly event: WardEvent;
  readonly channelId: string | undefined;
  /** The adapter's object for that channel. */
  readonly channel: unknown;
  /** Names the occurrence. A ward changes things once for each. */
  readonly key: string;
  readonly subject: Subject;
  readonly at: number;
  readonly of: readonly string[] | undefined;
  /** Whom a cooldown is kept for. */
  readonly memberId: string;
  readonly byBot: boolean | undefined;
  /** The wards that have caused it. */
  readonly chain: Chain | undefined;
}

/** Changes the stored ward, if there still is one. */
export function amendWard(
  services: Services,
  serverId: string,
  name: string,
  change: (ward: Ward) => Ward,
): Promise<void> {
  const { entries } = services.store;
  return inTurn(services, serverId, async () => {
    const ward = entries.get<Ward>(serverId, WARDS, name);
    if (ward) await entries.set(serverId, WARDS, name, change(ward));
  });
}

export function deleteWard(services: Services, serverId: string, name: string): Promise<void> {
  return inTurn(services, serverId, () => services.store.entries.delete(serverId, WARDS, name));
}
