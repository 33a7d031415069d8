import { randomUUID } from 'node:crypto';
import type { ServerLinks, Subject } from '../../bot/model/server-view.js';
import type { Chain, WardEvent } from '../../bot/model/ward/happening.js';
import type { Services } from '../../bot/run/services.js';
import type { Happening } from '../../spell/words/event.js';
import type { Kind } from '../../spell/words/kind.js';
import { inTurn, type SavedSpell } from '../saved-spell.js';

export const WARDS = 'wards';

export interface Ward extends SavedSpell {
  /** The names of its events, with commas between them. */
  readonly event: string;
  /** What narrows the events: as it was typed, and as occurrences name it. */
  readonly of?: { readonly typed: string; readonly keys: readonly string[] } | undefined;
  /** It acts once in this many milliseconds for each member. */
  readonly cooldown?: number | undefined;
  /** It only tells what it would do. */
  readonly watching?: true | undefined;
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

export function occurrenceOf(
  name: string,
  kind: Kind,
  happening: Happening,
  at: number,
  links: ServerLinks,
  chain?: Chain,
): Occurrence {
  const {
    subject: item,
    actorId,
    before,
    after,
    earlier,
    headline,
    reveals,
    of,
    byBot,
  } = happening;
  const id = kind.id(item);
  const channelId = happening.channelId ?? undefined;
  return {
    event: { name, subject: item, actorId, headline, before, after, earlier, reveals },
    channelId,
    channel: channelId && links.channel(channelId),
    key: happening.key ?? randomUUID(),
    subject: { kind: kind.name, id, item },
    at,
    of,
    memberId: happening.memberId ?? (kind.name === 'members' ? id : actorId) ?? '',
    byBot,
    chain,
  };
}

/** Whether the occurrence is one that the ward's `of:` names. */
export function isNamedBy({ of }: Pick<Ward, 'of'>, occurrence: Occurrence): boolean {
  return !of || Boolean(occurrence.of?.some((key) => of.keys.includes(key)));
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
