import type { Use } from '../../spell/read/spell.js';
import { SpellError } from '../../spell/syntax/errors.js';
import { code } from '../../spell/syntax/text.js';
import type { Intent } from '../../spell/words/context.js';
import type { CastFacts } from '../model/cast-facts.js';

export const INTENT_NAMES: Record<Intent, string> = {
  GuildMembers: 'Server Members',
  MessageContent: 'Message Content',
};

/** Refuses words that cannot work here at all. It needs no values, so it comes before them. */
export function checkAvailable(facts: CastFacts, uses: readonly Use[]): void {
  for (const use of uses) {
    const objection = unavailable(facts, use);
    if (objection) throw new SpellError('refused', use, objection, '');
  }
}

export function unavailable(
  facts: CastFacts,
  use: Pick<Use, 'definition' | 'kind'>,
): string | undefined {
  const { server, setup } = facts;
  const { word, tome, category, plain, spec } = use.definition;
  if (!server.serverId && !(spec.anywhere ?? (plain || category === 'refinement'))) {
    return `${code(word)} works only in a server.`;
  }
  if (setup.isDisabled(tome)) {
    return `${code(word)} belongs to the tome ${tome}, which is disabled in this server.`;
  }
  const intent = spec.intent ?? (category === 'selector' ? use.kind?.intent : undefined);
  if (!intent || intent === 'none' || server.hasIntent(intent)) return undefined;
  return `${code(word)} needs the ${INTENT_NAMES[intent]} intent, which my owner can switch on in the Developer Portal.`;
}
