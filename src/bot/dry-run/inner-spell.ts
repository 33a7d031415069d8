import { read } from '../../spell/read/reader.js';
import { Refusal, SpellError } from '../../spell/syntax/errors.js';
import type { Ritual } from '../../spell/syntax/ritual.js';
import { unwrap } from '../../spell/syntax/scanner.js';
import type { CastFacts } from '../model/cast-facts.js';
import type { Prepared } from '../model/request.js';
import type { Cast } from '../run/cast.js';

/** Whether a schedule or a ward casts this, or will. */
export function runnerOf(cast: Cast): string | undefined {
  return cast.prospect?.runner ?? cast.origin?.split(' ')[0];
}

/** The rituals in a cast that someone other than its caster has saved. */
export function ritualsBehind(cast: Cast): Ritual[] {
  const { text, via, vocabulary, setup, server } = cast;
  const { rituals } = read(text, { vocabulary, chat: true, ritual: setup.ritual });
  return [...rituals, ...(via ?? [])].filter(
    ({ editorId }) => editorId !== undefined && editorId !== server.caster.id,
  );
}

/** A spell inside another may be typed with its prefix, or in backticks. */
export function innerSpell({ setup: { prefix } }: CastFacts, text: string): string {
  const spell = unwrap(text);
  return spell.startsWith(prefix) ? unwrap(spell.slice(prefix.length).trim()) : spell;
}

/** Runs a check of an inner spell, and words its mistakes as those of any spell. */
export function checkingInner<T = Prepared>(
  outer: Cast,
  text: string,
  check: (inner: Cast) => Promise<T>,
): Promise<T> {
  const inner = outer.inner(text);
  return wordingMistakes(inner, check(inner));
}

export async function wordingMistakes<T>(cast: Cast, checking: Promise<T>): Promise<T> {
  try {
    return await checking;
  } catch (error) {
    if (!(error instanceof SpellError)) throw error;
    throw new Refusal(await cast.describeMistake(error));
  }
}
