import type { Use } from '../../spell/read/spell.js';
import type { Awaitable } from '../../spell/words/context.js';
import type { CastFacts } from '../model/cast-facts.js';
import { RITUALS } from '../model/setup.js';
import { isMeantForUs } from '../read/addressed.js';

/**
 * The bot's own conversation is no evidence: a moderator who searches for a scam has typed its
 * text, and the answer quotes it. So a search passes both by, unless it looks for spells.
 */
export function conversationIn(
  { server, setup, vocabulary }: CastFacts,
  { definition: { spec }, kind, parts }: Use,
): ((item: unknown) => Awaitable<boolean>) | undefined {
  if (kind?.name !== 'messages') return undefined;
  if (!(spec.searches ?? (spec.intent ?? kind.intent) === 'MessageContent')) return undefined;
  const { prefix } = setup;
  if (parts?.some(({ text }) => text.replace(/^\^\\?/, '').startsWith(prefix))) return undefined;
  const isSpell = (text: string) => isMeantForUs(text, vocabulary, setup.saved(RITUALS));
  return (item) => server.isConversation(item, prefix, isSpell);
}
