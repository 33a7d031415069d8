import type { Logger } from 'pino';
import type { SpellError } from '../../spell/syntax/errors.js';
import { code, escapeText } from '../../spell/syntax/text.js';
import type { WordHost } from '../model/cast-facts.js';
import { repair } from '../read/repair.js';

/** How much of a long spell is quoted on each side of the mistake. */
const CONTEXT = 70;
const QUOTE = '> ';

/** Quotes the spell, marks the word, says why, and offers a way on. */
export async function describeMistake(
  host: WordHost,
  text: string,
  error: SpellError,
  logger: Logger,
): Promise<string> {
  const { prefix } = host.setup;
  // The mistake lies in a spell inside this one, and has been described already.
  if (error.message.startsWith(QUOTE)) return error.message;
  const mended = await repair(host, text, error).catch((err: unknown) => {
    // The mistake is still worth telling without a mended spell.
    logger.warn({ err }, 'Could not look for a mended spell');
  });
  const wayOn = mended
    ? `Try ${code(prefix + mended)}`
    : error.suggestion
        .replace(/^(For example: `+ ?)/, (lead) => lead + prefix)
        .replace('The grimoire', () => code(`${prefix}grimoire`));
  return [quoteSpell(prefix, text, error), error.message, wayOn].filter(Boolean).join('\n');
}

function quoteSpell(prefix: string, text: string, { start, end }: SpellError): string {
  const marked = text.slice(start, Math.min(end, start + 2 * CONTEXT)).trim();
  const from = Math.max(0, start - CONTEXT);
  const to = start + marked.length;
  const before = `${from > 0 ? '…' : prefix}${text.slice(from, start)}`;
  const after = `${text.slice(to, to + CONTEXT)}${text.length > to + CONTEXT ? '…' : ''}`;
  return `${QUOTE}${shown(before)}${marked && `__**${shown(marked)}**__`}${shown(after)}`;
}

/** Mentions are left to show as names. They ping nobody. */
function shown(text: string): string {
  return escapeText(text).replace(/\\<((?:@[!&]?|#)\d+)\\>/g, '<$1>');
}
