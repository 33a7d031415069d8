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
  if (next === undefined || valueIn(spot.run) || !spot.knows(spot.run)) return [];
  if (spot.is(next, 'action') || spot.is(next, 'refinement')) return [];
  const [phrase, rest] = phraseOf(spot, spot.after);
  return [
    [...spot.before, withValue(spot.name, phrase), ...rest],
    [...spot.before, `${spot.name}:${next}`, ...others],
  ];
};

/** `cast 12`, `members random 3`: the word's value is optional, so the fault seems to lie after it. */
export const joinValue: Edit = (spot) => {
  const isOptional = spot.meaningsOf(spot.previous).some(({ spec }) => spec.default !== undefined);
  return isOptional && !valueIn(spot.previous)
    ? [spot.withBoth(`${spot.previous}:${spot.run}`)]
    : [];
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

/** The spell with a selector in place of the wrong run, and before the action if that follows a type. */
function narrowed(spot: Spot, selector: string, rest = spot.after): string[] {
  const type = spot.before.findLastIndex((run) => spot.is(run, 'type') || isMention(run));
  const action = spot.before.findIndex((run, at) => at > type && spot.is(run, 'action'));
  const at = type < 0 || action < 0 ? spot.before.length : action;
  return [...spot.before.toSpliced(at, 0, selector), ...rest];
}

/** `wards delete links`, where the name of what is stored is a word too. */
export const nameStored: Edit = (spot) =>
  nameItem(spot).filter((guess) => guess.some((run) => run.startsWith('name:')));

/** `wards delete links`, `schedules delete 2`, `roles delete Artist` */
export const nameItem: Edit = (spot) => {
  const type = spot.before.findLast((run) => spot.is(run, 'type'));
  if (!type) return [];
  const [phrase, rest] = phraseOf(spot, [spot.run, ...spot.after]);
  const kind = spot.vocabulary.kind(spot.meaningsOf(type)[0]?.kinds[0]);
  if (valueIn(phrase)) return [];
  if (kind?.wholeNames) return [narrowed(spot, withValue('name', phrase), rest)];
  if (/^\d/.test(phrase)) return [];
  // Elsewhere `name:` matches a part of a name, so only a mention means that one thing.
  const name = /\s/.test(phrase) && !OPENS_QUOTE.test(phrase) ? `"${phrase}"` : phrase;
  return ['@', '#'].map((mark) => narrowed(spot, mark + name, rest));
};

/** `messages 50 delete`, `members bots timeout 10m`, `purge 20 links` */
export const nameValue: Edit = (spot) => {
  const { run } = spot;
  if (/^\d{1,6}$/.test(run)) return [narrowed(spot, `last:${run}`)];
  if (parseDuration(run)) {
    const spans = ['within', 'joined'].map((word) => narrowed(spot, `${word}:${run}`));
    return [spot.with(`for:${run}`), ...spans];
  }
  return keywordsNear(spot, 'has', spot.name).map((keyword) => narrowed(spot, `has:${keyword}`));
};

/** `here say hello`, `@x kick spam`, `purge 20 spam` */
export const nameText: Edit = (spot) => {
  if (!spot.follows('action') || spot.name.startsWith('-')) return [];
  // `ad:@x` is a word with a slip in it, and no text.
  if (/^[\w-]+:<[@#]/.test(spot.run)) return [];
  const [phrase, rest] = phraseOf(spot, [spot.run, ...spot.after]);
  const [action] = spot.is(spot.previous, 'action') ? spot.meaningsOf(spot.previous) : [];
  if (action?.spec.value ?? action?.spec.with) {
    return [[...spot.before.slice(0, -1), withValue(action.word, phrase), ...rest]];
  }
  if (spot.before.length === 1) return [];
  // Where the text could narrow the targets, it is safer that it does.
  return [
    narrowed(spot, withValue('contains', phrase), rest),
    [...spot.before, withValue('reason', phrase), ...rest],
  ];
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
  const value = spot.run.replace(/^([@#])"/, '"$1');
  return ['on', 'by', 'role', 'in'].map((word) => narrowed(spot, `${word}:${value}`));
};
