import type { Subject } from '../../bot/model/server-view.js';
import type { Services } from '../../bot/run/services.js';
import { inTurn, type SavedSpell } from '../saved-spell.js';

export const WARDS = 'wards';

/** Each event, with the kind of its subject. */
export const WARD_EVENTS = {
  message: 'messages',
  edit: 'messages',
  reaction: 'messages',
  join: 'members',
  leave: 'members',
  voice: 'members',
} as const;

export type WardEvent = keyof typeof WARD_EVENTS;

export interface Ward extends SavedSpell {
  readonly event: WardEvent;
}

export interface Occurrence {
  readonly event: WardEvent;
  readonly serverId: string;
  readonly channelId: string | undefined;
  /** The adapter's object for that channel. */
  readonly channel: unknown;
  /** Names the event. A ward changes things once for each. */
  readonly key: string;
  readonly subject: Subject;
  /** Another bot, or a webhook, has done it. */
  readonly byBot?: boolean | undefined;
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
