import type { Logger } from 'pino';
import { read } from '../../spell/read/reader.js';
import { SpellError } from '../../spell/syntax/errors.js';
import { code, escapeText } from '../../spell/syntax/text.js';
import type { Vocabulary } from '../../spell/words/vocabulary.js';
import type { WordHost } from '../model/cast-facts.js';
import { repair } from '../read/repair.js';
import { withNames } from '../read/with-names.js';

/** How much of a long spell is quoted on each side of the mistake. */
const CONTEXT = 70;
const QUOTE = '> ';

/** Quotes the spell, marks the word, says why, and offers a way on. */
export async function describeMistake(
  host: WordHost & { readonly isInner: boolean },
  text: string,
  error: SpellError,
  logger: Logger,
): Promise<string> {
  const { prefix } = host.setup;
  // The mistake lies in a spell inside this one, and has been described already.
  if (error.message.startsWith(QUOTE)) return error.message;
  const mended = await repair(host, text, error)
    .then((spell) => spell && withNames(host, spell))
    // A mention that no name or id can replace has become mere text, which nobody meant.
    .then((spell) => (spell && /\b(name|id):<[@#]/.test(spell) ? undefined : spell))
    .catch((err: unknown) => {
      // The mistake is still worth telling without a mended spell.
      logger.warn({ err }, 'Could not look for a mended spell');
    });
  // Pasted with a prefix, a spell that stands inside another would be cast at once.
  const offer = (spell: string) =>
    host.isInner ? `In its place, write ${code(spell)}` : `Try ${code(prefix + spell)}`;
  const wayOn = mended
    ? offer(mended)
    : error.suggestion
        .replace(/^For example: (`+) ?(.*?) ?\1$/, (_line, _marks, example: string) => {
          const safe = safeToPaste(example, host.vocabulary);
          return safe ? `For example: ${code(prefix + safe)}` : 'The grimoire has examples.';
        })
        .replace('The grimoire', () => code(`${prefix}grimoire`));
  return [quoteSpell(prefix, text, error), error.message, wayOn].filter(Boolean).join('\n');
}

/** An example is about other things than the caster's, so one that would act ends in `preview`. */
function safeToPaste(example: string, vocabulary: Vocabulary): string | undefined {
  return [example, `${example} preview`].find((text) => {
    try {
      const words = read(text, { vocabulary, chat: true }).tokens.flatMap((it) => it.definitions);
      const acts = words.some(({ category, spec }) => category === 'action' && !spec.answer);
      return !acts || words.some(({ spec }) => spec.floats);
    } catch (error) {
      if (error instanceof SpellError) return false;
      throw error;
    }
  });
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
