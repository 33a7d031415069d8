import type { Actor } from '../../bot/model/server-view.js';

/** The caster, holding only what the editors of their rituals hold too. */
export function jointActor(caster: Actor, editors: readonly Actor[]): Actor {
  if (editors.length === 0) return caster;
  const each = [caster, ...editors];
  return {
    id: caster.id,
    name: caster.name,
    each,
    timedOut: each.some((it) => it.timedOut),
    hasRole: (roleId) => caster.hasRole(roleId),
    lacks: (permissions, channelId) => [
      ...new Set(each.flatMap((it) => it.lacks(permissions, channelId))),
    ],
    sees: (channelId, history) => each.every((it) => it.sees(channelId, history)),
    outranks: (item) => each.every((it) => it.outranks(item)),
  };
}
