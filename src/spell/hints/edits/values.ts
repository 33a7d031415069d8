import { parseDuration } from '../../../time/duration.js';
import { isMention, nameOf, normalise } from '../../syntax/scanner.js';
import { nearestOf } from '../../syntax/spelling.js';
import { takes } from '../../words/vocabulary.js';
import { type Edit, type Spot, valueIn } from './spot.js';

/** Words that are likelier to be English, in the middle of a phrase. */
const SMALL_WORDS = /^(me|for|in|to|by|on|at)$/;
const OPENS_QUOTE = /^["“]/;

/** The text from the first run up to the next word, and the runs after that. */
function phraseOf(spot: Spot, runs: readonly string[]): [phrase: string, rest: string[]] {
  const end = runs.findIndex((run, at) => at > 0 && spot.knows(run) && !SMALL_WORDS.test(run));
  const phrase = end < 0 ? runs : runs.slice(0, end);
  return [phrase.join(' '), runs.slice(phrase.length)];
}

function withValue(word: string, text: string): string {
  return /\s/.test(text) && !OPENS_QUOTE.test(text) ? `${word}:"${text}"` : `${word}:${text}`;
}

/** `contains:free nitro` */
export const quoteValue: Edit = (spot) => {
  const value = valueIn(spot.previous);
  if (value === '' || OPENS_QUOTE.test(value)) return [];
  const [phrase, rest] = phraseOf(spot, [spot.run, ...spot.after]);
  const quoted = withValue(nameOf(spot.previous), `${value} ${phrase}`);
  return [[...spot.before.slice(0, -1), quoted, ...rest]];
};

/** `contains:"free nitro count` */
export const closeQuote: Edit = (spot) => {
  const [phrase, rest] = phraseOf(spot, [spot.run, ...spot.after]);
  return [[...spot.before, `${phrase}"`, ...rest]];
};

/** `joined 10m`, `contains free nitro` */
export const addColon: Edit = (spot) => {
  const [next, ...others] = spot.after;
  if (next === undefined || valueIn(spot.run)) return [];
  if (spot.is(next, 'action') || spot.is(next, 'refinement')) return [];
  const [phrase, rest] = phraseOf(spot, spot.after);
  return [
    [...spot.before, withValue(spot.name, phrase), ...rest],
    [...spot.before, `${spot.name}:${next}`, ...others],
  ];
};

/** `kick reason: preview`. An empty selector stays, as the spell would touch more without it. */
export const dropEmptyRefinement: Edit = (spot) =>
  spot.is(spot.run, 'refinement') && !valueIn(spot.run) ? [spot.with()] : [];

/** `joined:10`, `timeout @x 10` */
export const addUnit: Edit = (spot) =>
  /(^|:)\d{1,5}$/.test(spot.run) ? [spot.with(`${spot.run}m`)] : [];

/** `has:links` */
export const respellValue: Edit = (spot) => {
  const value = normalise(valueIn(spot.run));
  return keywordsNear(spot, spot.run, value).map((keyword) => spot.with(`${spot.name}:${keyword}`));
};

function keywordsNear(spot: Spot, word: string, text: string): string[] {
  const types = spot.meaningsOf(word).map((it) => spot.vocabulary.valueTypeOf(it));
  const keywords = types.flatMap((type) => type?.keywords ?? []);
  return nearestOf(text, keywords);
}

/** `members export csv`, `members csv` */
export const nameOption: Edit = (spot) => {
  const { vocabulary, name } = spot;
  const options = vocabulary.definitions.filter(
    (it) => it.category === 'refinement' && vocabulary.valueTypeOf(it)?.keywords?.includes(name),
  );
  return options.flatMap((option) => {
    const run = `${option.word}:${spot.run}`;
    if (spot.follows('action')) return [spot.with(run)];
    return vocabulary.definitions
      .filter((it) => it.spec.answer && takes(it, option))
      .map(({ word }) => spot.with(word, run));
  });
};

/** `@x grant role:Artist`, `@x silence in:#art` */
export const giveToAction: Edit = (spot) => {
  const runs = spot.with(spot.run);
  const wantsSecond = (run: string) => spot.meaningsOf(run).some(({ spec }) => spec.with);
  const at = runs.findIndex((run) => wantsSecond(run) && !valueIn(run));
  const from = runs.findIndex((run, index) => index > at && spot.is(run, 'selector'));
  const value = at < 0 ? '' : valueIn(runs[from] ?? '');
  return value ? [runs.with(at, `${runs[at]}:${value}`).toSpliced(from, 1)] : [];
};

/** `messages 50 delete`, `members bots timeout 10m`, `purge 20 links` */
export const nameValue: Edit = (spot) => {
  const { run } = spot;
  if (/^\d{1,6}$/.test(run)) return [spot.with(`last:${run}`)];
  if (parseDuration(run)) return ['for', 'within', 'joined'].map((it) => spot.with(`${it}:${run}`));
  return keywordsNear(spot, 'has', spot.name).map((keyword) => spot.with(`has:${keyword}`));
};

/** `here say hello`, `members bots kick spam`, `purge 20 spam` */
export const nameText: Edit = (spot) => {
  if (!spot.follows('action') || spot.name.startsWith('-')) return [];
  const [phrase, rest] = phraseOf(spot, [spot.run, ...spot.after]);
  const [action] = spot.is(spot.previous, 'action') ? spot.meaningsOf(spot.previous) : [];
  if (action?.spec.value ?? action?.spec.with) {
    return [[...spot.before.slice(0, -1), withValue(action.word, phrase), ...rest]];
  }
  if (spot.before.length === 1) return [];
  // Where the text could narrow the targets, it is safer that it does.
  return ['contains', 'reason'].map((word) => [...spot.before, withValue(word, phrase), ...rest]);
};

/** `ban bob`, `purge 20 bob`, `lock art` */
export const makeMention: Edit = (spot) => {
  if (!spot.is(spot.before[0] ?? '', 'action') || isMention(spot.run)) return [];
  const [action = '', ...others] = spot.with();
  return ['@', '#'].map((mark) => [action, mark + spot.run, ...others]);
};

/** `messages @x delete`, `members @Role count` */
export const nameMention: Edit = (spot) => {
  if (!isMention(spot.run) || !spot.follows('type')) return [];
  return ['on', 'by', 'role', 'in'].map((word) => spot.with(`${word}:${spot.run}`));
};
