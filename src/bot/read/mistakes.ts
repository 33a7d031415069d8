import type { SpellError } from '../../spell/syntax/errors.js';
import { isMention, nameOf, Scanner } from '../../spell/syntax/scanner.js';
import { nearestOf } from '../../spell/syntax/spelling.js';
import { code, escapeText } from '../../spell/syntax/text.js';
import type { Definition } from '../../spell/words/definition.js';
import type { Vocabulary } from '../../spell/words/vocabulary.js';
import type { Cast } from '../run/cast.js';
import { repair } from './repair.js';

/** How much of a long spell is quoted on each side of the mistake. */
const CONTEXT = 70;
const QUOTE = '> ';

/** Quotes the spell, marks the word, says why, and offers a way on. */
export async function describeMistake(cast: Cast, error: SpellError): Promise<string> {
  const { prefix, request } = cast;
  // The mistake lies in a spell inside this one, and has been described already.
  if (error.message.startsWith(QUOTE)) return error.message;
  const mended = await repair(cast, error).catch((err: unknown) => {
    // The mistake is still worth telling without a mended spell.
    cast.services.logger.warn({ err }, 'Could not look for a mended spell');
  });
  const wayOn = mended
    ? `Try ${code(prefix + mended)}`
    : error.suggestion
        .replace(/^(For example: `+ ?)/, (lead) => lead + prefix)
        .replace('The grimoire', () => code(`${prefix}grimoire`));
  return [quoteSpell(prefix, request.text, error), error.message, wayOn].filter(Boolean).join('\n');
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

/** Other bots share the prefix, so a first word must be ours, or nearly, to get an answer. */
export function isMeantForUs(
  text: string,
  vocabulary: Vocabulary,
  rituals: ReadonlyMap<string, unknown>,
): boolean {
  const scanner = new Scanner(text);
  const first = scanner.take();
  const name = nameOf(first);
  if (vocabulary.lookUp(name).length > 0 || isMention(first.replace(/,$/, ''))) return true;
  if (rituals.has(name) || vocabulary.ritual(name)) return true;

  const next = scanner.take();
  const meant = vocabulary.meantBy(name);
  // `mute @x` is a try at a spell. A bare `stats` or `clear` is more likely another bot's.
  if (meant.length > 0) return next !== '' || meant.some(standsAlone);
  if (name === 'not') return vocabulary.lookUp(nameOf(next)).length > 0;
  if (name.length < 3 || name.length > 40) return false;
  const near = [
    ...vocabulary.nearest(name, ['type', 'action']),
    ...nearestOf(name, rituals.keys()),
  ];
  // Many short commands are one letter from a short word, as `ping` is from `pin`.
  return near.some((word) => word.length > 3 || isAnagram(word, name) || isMention(next));
}

function standsAlone({ category, spec }: Definition): boolean {
  return category === 'type' || Boolean(spec.params) || typeof spec.implied === 'string';
}

function isAnagram(one: string, other: string): boolean {
  return [...one].sort().join('') === [...other].sort().join('');
}
