import type { CastRow, ChangeRow, Description } from '../schema.js';

/** The changes to a member that are cases. */
const CASE_DEEDS = 'warn note timeout untimeout silence unsilence kick ban unban'.split(' ');

const PAIRS = [
  ['ban', 'unban'],
  ['timeout', 'untimeout'],
  ['silence', 'unsilence'],
  ['grant', 'revoke'],
  ['lock', 'unlock'],
  ['voice-mute', 'voice-unmute'],
  ['deafen', 'undeafen'],
];

/** As much of a stored verb as the record reads. */
export interface Verb {
  readonly word: string;
  readonly value?: string | undefined;
  readonly mode: string;
  readonly kind: string;
  readonly reversible: boolean;
  readonly refinements: readonly { readonly word: string; readonly value?: string | undefined }[];
}

export function isCase({ did, kind }: Pick<Description, 'did' | 'kind'>): boolean {
  return kind === 'members' && CASE_DEEDS.includes(did);
}

/** What the journal alone tells of a cast's change. `isState` if it sets a piece of state. */
export function describeChange(
  cast: Pick<CastRow, 'caster_id' | 'origin'>,
  verb: Verb,
  { facet, target_id, after }: Pick<ChangeRow, 'facet' | 'target_id' | 'after'>,
  isState: boolean,
): Description {
  const reason = verb.refinements.find(({ word }) => word === 'reason')?.value;
  return {
    did: verb.mode === 'reversal' ? reversalOf(verb.word, after) : verb.word,
    kind: verb.kind === 'bans' ? 'members' : verb.kind,
    field: isState ? fieldIn(facet, target_id) : null,
    detail: null,
    actor_id: cast.caster_id,
    origin: cast.origin,
    channel_id: null,
    reason: (verb.word === 'note' ? verb.value : reason) ?? null,
    undoable: Number(verb.reversible),
  };
}

/** The state of a field that `set:` writes is named `field-NAME`. */
function fieldIn(facet: string, targetId: string): string {
  return facet.slice(0, facet.lastIndexOf(`:${targetId}`)).replace(/^field-/, '');
}

/** Taking back a ban is an unban. Taking back a longer timeout leaves the shorter one. */
function reversalOf(word: string, after: string): string {
  const pair = PAIRS.find((words) => words.includes(word));
  if (pair?.[0] === 'timeout') return after === 'null' ? 'untimeout' : 'timeout';
  return pair?.find((other) => other !== word) ?? 'undo';
}
