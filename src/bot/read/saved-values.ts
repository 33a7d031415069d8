import { normalise } from '../../spell/syntax/scanner.js';
import type { ServerSetup } from '../model/setup.js';

/** The sections whose things have a spell, and the word for one of them. */
const SAVED = { wards: 'ward', schedules: 'schedule', rituals: 'ritual' };
const WORD_WITH_NAMES = /([\p{L}\p{N}_-]+)[:：]\s*([\p{L}\p{M}\p{N}_,"'`“”‘’-]+)/gu;

interface SavedText {
  readonly spell: string;
  readonly event?: string;
  readonly of?: { readonly typed: string };
}

/** A name that a word is given, as `scams` is in `word-in:scams`. */
export interface GivenName {
  readonly word: string;
  readonly name: string;
}

/**
 * It goes by the text, since a ritual may be only a piece of a spell, and one spell may hold
 * another. So it may find too much. The event in `on:award of:strikes` counts as the word.
 */
export function namesGivenIn(spell: string): GivenName[] {
  const given = [...spell.matchAll(WORD_WITH_NAMES)].flatMap(([, word = '', names = '']) =>
    names
      .split(/[,"'`“”‘’]/)
      .filter(Boolean)
      .map((name) => ({ word: normalise(word), name: normalise(name) })),
  );
  const namesOf = (word: string) => given.filter((it) => it.word === word).map(({ name }) => name);
  const narrowed = namesOf('on').flatMap((word) => namesOf('of').map((name) => ({ word, name })));
  return [...given, ...narrowed];
}

/** The same for all of a server's saved spells. `by` reads "the ward links". */
export function namesInSaved(setup: ServerSetup): (GivenName & { readonly by: string })[] {
  return Object.entries(SAVED).flatMap(([section, singular]) =>
    [...setup.saved<SavedText>(section)].flatMap(([key, { spell, event, of }]) =>
      namesGivenIn(of ? `on:${event} of:${of.typed} ${spell}` : spell).map((given) => ({
        ...given,
        by: `the ${singular} ${key}`,
      })),
    ),
  );
}
