import type { SpellError, SpellErrorCode } from '../../syntax/errors.js';
import type { Vocabulary } from '../../words/vocabulary.js';
import * as order from './order.js';
import * as questions from './questions.js';
import { type Edit, Spot } from './spot.js';
import * as values from './values.js';
import * as words from './words.js';

/** Text up to a space that is outside quotes. */
export const RUN = /(?:[^\s"“”]|["“”][^"“”]*["“”]|["“”])+/g;

/** What to try for each kind of mistake, likeliest first. */
const EDITS: Partial<Record<SpellErrorCode, readonly Edit[]>> = {
  'unknown-word': [
    questions.askJournal,
    words.closeUpPair,
    words.hyphenate,
    words.joinCommand,
    values.nameOption,
    words.negate,
    words.commaAsOr,
    words.dropPunctuation,
    words.useSynonym,
    words.dropFiller,
    words.respell,
    values.quoteValue,
    values.joinValue,
    values.nameItem,
    values.nameValue,
    values.makeMention,
    values.nameText,
  ],
  ambiguous: [
    words.closeWithPreview,
    values.addUnit,
    order.targetFirst,
    order.allAsType,
    order.addType,
    values.makeMention,
  ],
  'open-quote': [values.closeQuote],
  value: [
    words.closeUpPair,
    words.dropFiller,
    words.joinCommand,
    values.addColon,
    values.dropEmptyRefinement,
    values.addUnit,
    values.respellValue,
  ],
  order: [
    order.dropLastJoint,
    values.nameStored,
    order.addThen,
    values.giveToAction,
    order.reorder,
    order.addType,
    values.nameMention,
    order.widen,
  ],
  kind: [words.useSynonym, order.addNumber, order.convert, order.changeType],
  objects: [
    values.giveToAction,
    questions.askById,
    values.nameMention,
    order.dropType,
    order.addNumber,
  ],
  refinement: [values.quoteValue, words.selectorAsAction],
};

/** Spells that the caster may have meant, likeliest first. Nothing says yet that they check. */
export function editsFor(text: string, error: SpellError, vocabulary: Vocabulary): string[] {
  const matches = [...text.matchAll(RUN)];
  const at = matches.findLastIndex(({ index }) => index <= error.start);
  const runs = matches.map(([run]) => run);
  const run = runs[at];
  if (run === undefined) return [];
  const spot = new Spot(runs.slice(0, at), run, runs.slice(at + 1), vocabulary);
  // What follows such an action is no sentence, so no edit of a sentence helps.
  if (spot.meaningsOf(run)[0]?.spec.params) return [];
  const guesses = (EDITS[error.code] ?? []).flatMap((edit) => edit(spot));
  return guesses.map((guess) => guess.join(' '));
}
