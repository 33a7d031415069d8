import { code } from '../../spell/syntax/text.js';
import type { Offer } from '../model/offer.js';
import type { ServerView } from '../model/server-view.js';

/** Why the offer is not open to this caster here. */
export function whyClosed(offer: Offer, server: ServerView): string | undefined {
  const { name, roleId, channelId } = offer;
  const { caster } = server;
  if (roleId && !caster.hasRole(roleId)) return `${code(name)} is offered only to <@&${roleId}>.`;
  if (channelId && !server.lineage(server.channelId).includes(channelId))
    return `${code(name)} is offered only in <#${channelId}>.`;
  if (caster.timedOut) return 'You cannot do that while you are timed out.';
  return caster.sees(server.channelId, false) ? undefined : 'You cannot see this channel.';
}
