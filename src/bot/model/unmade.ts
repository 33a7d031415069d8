import type { Use } from '../../spell/read/spell.js';
import type { Kind } from '../../spell/words/kind.js';

/** Stands in a plan for a thing that an earlier clause will make. */
export class Unmade {
  constructor(
    readonly id: string,
    readonly label: string,
    /** The channel that it will be in, or whose permissions it will have. */
    readonly channelId: string,
  ) {}
}

/** The kind, with stand-ins among its items. */
export function withUnmade(kind: Kind): Kind {
  const { id, label, line, channel } = kind;
  return {
    ...kind,
    id: (item) => (item instanceof Unmade ? item.id : id(item)),
    label: (item) => (item instanceof Unmade ? item.label : label(item)),
    line: line && ((item) => (item instanceof Unmade ? item.label : line(item))),
    channel: channel && ((item) => (item instanceof Unmade ? item.channelId : channel(item))),
  };
}

/** The kind of the place where a thing is made, worded as that thing: "Created 1 role: Red". */
export function wordedAsMade(site: Kind, made: Kind | undefined, action: Use): Kind {
  if (!action.definition.spec.site || !made) return site;
  return { ...site, singular: made.singular, label: () => String(action.values[0]) };
}
