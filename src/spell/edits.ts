import { parseDuration } from '../time/duration.js';
import type { Category, Definition } from './definition.js';
import type { SpellError } from './errors.js';
import { JOINTS } from './reader.js';
import { isMention, nameOf, normalise } from './scanner.js';
import { nearestOf, type Vocabulary } from './vocabulary.js';

/** Words that English needs and a spell does not. */
const FILLER = /^(all|the|every|any|who|that|which|with|where|is|are|please|ago|me|of|a|an)$/;
const RUN = /(?:[^\s"“”]|["“”][^"“”]*["“”]|["“”])+/g;

/** A spell cut into runs of text around the one that is wrong. */
interface Spot {
  readonly before: string[];
  readonly run: string;
  readonly after: string[];
  readonly vocabulary: Vocabulary;
}

type Edit = (spot: Spot) => string[][];

/** Spells that the caster may have meant, likeliest first. Nothing says yet that they check. */
export function editsFor(text: string, error: SpellError, vocabulary: Vocabulary): string[] {
  const runs = [...text.matchAll(RUN)];
  const at = runs.findLastIndex(({ index }) => index <= error.start);
  const texts = runs.map(([run]) => run);
  const run = texts[at];
  if (run === undefined) return [];
  const spot = { before: texts.slice(0, at), run, after: texts.slice(at + 1), vocabulary };
  return (EDITS[error.code] ?? []).flatMap((edit) => edit(spot)).map((words) => words.join(' '));
}

const replaced = ({ before, after }: Spot, ...runs: string[]) => [...before, ...runs, ...after];
const valueIn = (run: string) => /[:：].*/s.exec(run)?.[0] ?? '';
const meaningsOf = ({ vocabulary }: Spot, run = '') => vocabulary.lookUp(nameOf(run));
const is = (spot: Spot, run: string | undefined, category: Category) =>
  meaningsOf(spot, run)[0]?.category === category;
const isKnown = (spot: Spot, run: string) =>
  meaningsOf(spot, run).length > 0 || JOINTS.includes(normalise(run));

/** `--reason=spam`, `has=link`, `count.` */
const dropPunctuation: Edit = (spot) => [
  replaced(
    spot,
    spot.run
      .replace(/^[\p{Pd}!/]+/u, '')
      .replace(/^([\w-]+)=/, '$1:')
      .replace(/[.,;?!]+$/, ''),
  ),
];

const dropFiller: Edit = (spot) => (FILLER.test(normalise(spot.run)) ? [replaced(spot)] : []);

/** `no avatar` */
const hyphenate: Edit = (spot) => {
  const [next, ...rest] = spot.after;
  const joined = `${spot.run}-${next}`;
  return next && isKnown(spot, joined) ? [[...spot.before, joined, ...rest]] : [];
};

const respell: Edit = (spot) => {
  const name = nameOf(spot.run);
  const near = [...spot.vocabulary.nearest(name), ...nearestOf(name, JOINTS)];
  return near.slice(0, 4).map((word) => replaced(spot, word + valueIn(spot.run)));
};

/** `within:` for members is `joined:`. */
const useSynonym: Edit = (spot) =>
  spot.vocabulary
    .meantBy(nameOf(spot.run))
    .map(({ word }) => replaced(spot, word + valueIn(spot.run)));

/** The text from this run up to the next word, and the runs after that. */
function phraseAt(spot: Spot, runs: string[]): [phrase: string, rest: string[]] {
  const end = runs.findIndex(
    (run, at) => at > 0 && isKnown(spot, run) && !/^(me|for|in|to|by)$/.test(run),
  );
  const words = end < 0 ? runs : runs.slice(0, end);
  return [words.join(' '), runs.slice(words.length)];
}

const withValue = (word: string, text: string) =>
  /\s/.test(text) && !/^["“]/.test(text) ? `${word}:"${text}"` : `${word}:${text}`;

/** `contains:free nitro` */
const quoteValue: Edit = (spot) => {
  const previous = spot.before.at(-1) ?? '';
  const value = valueIn(previous).slice(1);
  if (value === '' || /^["“]/.test(value)) return [];
  const [phrase, rest] = phraseAt(spot, [spot.run, ...spot.after]);
  return [
    [...spot.before.slice(0, -1), withValue(nameOf(previous), `${value} ${phrase}`), ...rest],
  ];
};

/** `joined 10m`, `contains free nitro` */
const addColon: Edit = (spot) => {
  const [next, ...others] = spot.after;
  if (next === undefined || valueIn(spot.run).length > 1) return [];
  const word = nameOf(spot.run);
  const [phrase, rest] = phraseAt(spot, spot.after);
  const whole = [...spot.before, withValue(word, phrase), ...rest];
  const single = [...spot.before, `${word}:${next}`, ...others];
  return is(spot, next, 'action') ? [] : [whole, single];
};

/** `messages 50 delete`, `members bots timeout 10m`, `members bots kick spam` */
const nameValue: Edit = (spot) => {
  const { run, before } = spot;
  if (/^\d{1,6}$/.test(run)) return [replaced(spot, `last:${run}`)];
  if (parseDuration(run))
    return ['for', 'within', 'joined'].map((it) => replaced(spot, `${it}:${run}`));
  if (!before.some((it) => is(spot, it, 'action'))) return [];
  const [phrase, rest] = phraseAt(spot, [run, ...spot.after]);
  const action = is(spot, before.at(-1), 'action') ? meaningsOf(spot, before.at(-1))[0] : undefined;
  if (action?.spec.value ?? action?.spec.with) {
    return [[...before.slice(0, -1), withValue(action.word, phrase), ...rest]];
  }
  return before.length > 1 ? [[...before, withValue('reason', phrase), ...rest]] : [];
};

/** `ban bob` */
const makeMention: Edit = (spot) =>
  spot.before.length === 1 && is(spot, spot.before[0], 'action')
    ? [replaced(spot, `@${spot.run}`), replaced(spot, `#${spot.run}`)]
    : [];

/** `messages @x delete`, `members @Role count` */
const nameMention: Edit = (spot) =>
  isMention(spot.run) && spot.before.some((run) => is(spot, run, 'type'))
    ? ['by', 'role', 'in'].map((word) => replaced(spot, `${word}:${spot.run}`))
    : [];

/** `members @x timeout` */
const dropType: Edit = (spot) =>
  isMention(spot.run) && is(spot, spot.before.at(-1), 'type')
    ? [[...spot.before.slice(0, -1), spot.run, ...spot.after]]
    : [];

/** Types first, then selectors, actions and refinements. */
const reorder: Edit = (spot) => {
  const order: Category[] = ['type', 'selector', 'action', 'refinement'];
  const runs = replaced(spot, spot.run);
  if (runs.includes('then') || runs.filter((run) => is(spot, run, 'action')).length > 1) return [];
  if (!runs.every((run) => isKnown(spot, run) || isMention(run))) return [];
  const rank = (run: string) =>
    isMention(run) ? 0 : order.indexOf(meaningsOf(spot, run)[0]?.category ?? 'selector');
  return [runs.sort((a, b) => rank(a) - rank(b))];
};

const addThen: Edit = (spot) =>
  spot.before.some((run) => is(spot, run, 'action')) && !is(spot, spot.run, 'selector')
    ? [replaced(spot, 'then', spot.run)]
    : [];

function typesFor({ vocabulary }: Spot, meanings: readonly Definition[]): string[] {
  const kinds = meanings.flatMap((definition) => definition.kinds);
  return kinds.filter((kind) => vocabulary.lookUp(kind)[0]?.category === 'type');
}

/** `bots count` */
const addType: Edit = (spot) =>
  is(spot, spot.run, 'selector') && !spot.before.some((run) => is(spot, run, 'type'))
    ? typesFor(spot, meaningsOf(spot, spot.run)).map((type) => replaced(spot, type, spot.run))
    : [];

/** `messages has:invite ban` needs `authors`. */
const convert: Edit = (spot) => {
  const wanted = meaningsOf(spot, spot.run).flatMap((definition) => definition.kinds);
  const bridges = spot.vocabulary.definitions.filter(({ spec }) =>
    wanted.includes(spec.gives ?? ''),
  );
  return bridges.map(({ word }) =>
    spot.before.length > 0 ? replaced(spot, word, spot.run) : [spot.run, ...spot.after, word],
  );
};

/** `members has:link` is about messages. */
const changeType: Edit = (spot) => {
  const at = spot.before.findLastIndex((run) => is(spot, run, 'type'));
  if (at < 0 || !is(spot, spot.run, 'selector')) return [];
  const types = typesFor(spot, meaningsOf(spot, spot.run));
  return types.map((type) => replaced({ ...spot, before: spot.before.with(at, type) }, spot.run));
};

/** `has:links` */
const respellValue: Edit = (spot) => {
  const value = normalise(valueIn(spot.run).slice(1));
  const keywords = meaningsOf(spot, spot.run).flatMap(
    (it) => spot.vocabulary.valueTypeOf(it)?.keywords ?? [],
  );
  return nearestOf(value, keywords).map((it) => replaced(spot, `${nameOf(spot.run)}:${it}`));
};

const widen: Edit = (spot) =>
  spot.before.at(-1) === 'not'
    ? [[...spot.before.slice(0, -1), 'everywhere', 'not', spot.run, ...spot.after]]
    : [];

const EDITS: Partial<Record<SpellError['code'], readonly Edit[]>> = {
  'unknown-word': [
    dropPunctuation,
    hyphenate,
    useSynonym,
    dropFiller,
    respell,
    quoteValue,
    makeMention,
    nameValue,
  ],
  value: [addColon, respellValue],
  order: [addThen, reorder, addType, nameMention, widen],
  kind: [useSynonym, convert, changeType],
  objects: [dropType, nameMention],
};
