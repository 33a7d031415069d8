import { nameOf, normalise } from '../../syntax/scanner.js';
import { JOINTS, nearestOf } from '../../syntax/spelling.js';
import { type Edit, renamed } from './spot.js';

/** Words that English needs and a spell does not. */
const FILLER = /^(all|the|every|any|who|that|which|with|where|is|are|and|please|ago|of|a|an)$/;

/** `!bots`, `-bots`, `without` */
export const negate: Edit = (spot) => {
  if (/^(no|non|without|except)$/.test(spot.name)) return [spot.with('not')];
  const bare = spot.run.replace(/^(!|-|non-)/, '');
  return bare !== spot.run && spot.is(bare, 'selector') ? [spot.with('not', bare)] : [];
};

/** `bots, humans` */
export const commaAsOr: Edit = (spot) => {
  const bare = spot.run.replace(/,$/, '');
  const isList = bare !== spot.run && spot.is(spot.after[0] ?? '', 'selector');
  return isList ? [spot.with(bare, 'or')] : [];
};

/** `--reason=spam`, `has=link`, `count.` */
export const dropPunctuation: Edit = (spot) => {
  const bare = spot.run
    .replace(/^[\p{Pd}!/]+/u, '')
    .replace(/^([\w-]+)=/, '$1:')
    .replace(/[.,;?!]+$/, '');
  return spot.knows(bare) || !spot.follows('action') ? [spot.with(bare)] : [];
};

export const dropFiller: Edit = (spot) => (FILLER.test(normalise(spot.run)) ? [spot.with()] : []);

/** `no avatar` */
export const hyphenate: Edit = (spot) => {
  const [next, ...rest] = spot.after;
  const joined = `${spot.run}-${next}`;
  return next && spot.knows(joined) ? [[...spot.before, joined, ...rest]] : [];
};

/** `role add @x Artist`, `@x nick reset` */
export const joinCommand: Edit = (spot) =>
  spot.after.flatMap((half, at) =>
    spot.vocabulary
      .meantBy(normalise(half) + spot.name)
      .map(({ word }) => [...spot.before, word, ...spot.after.toSpliced(at, 1)]),
  );

/** `mute` is `timeout`, and `within:` for members is `joined:`. */
export const useSynonym: Edit = (spot) =>
  spot.vocabulary.meantBy(spot.name).map(({ word }) => spot.with(renamed(spot.run, word)));

/** `@x role:Artist for:3d` has a selector where its action was meant. */
export const selectorAsAction: Edit = (spot) => {
  if (spot.follows('action') || spot.follows('type')) return [];
  return spot.vocabulary
    .meantBy(nameOf(spot.previous))
    .filter(({ category }) => category === 'action')
    .map(({ word }) => spot.withBoth(renamed(spot.previous, word), spot.run));
};

/** `membres`, `--preveiw` */
export const respell: Edit = (spot) => {
  const name = spot.name.replace(/^-+/, '');
  const near = [...spot.vocabulary.nearest(name), ...nearestOf(name, JOINTS)];
  return near.slice(0, 4).map((word) => spot.with(renamed(spot.run, word)));
};

/** `ban @x preview please`, `ban @x preveiw` */
export const closeWithPreview: Edit = (spot) => {
  const name = spot.name.replace(/^\P{L}+|\P{L}+$/gu, '');
  return spot.vocabulary
    .nearest(name, ['refinement'])
    .filter((word) => spot.meaningsOf(word)[0]?.spec.floats)
    .map((word) => [...spot.with(), word]);
};

/** `where pings > 5`, `set:topic = news` */
export const closeUpPair: Edit = (spot) => {
  const text = spot.with(spot.run).join(' ');
  const closed = text.replace(
    /\b(where|total|set)(?:[:：] ?| )([\p{L}\p{N}_-]+) ?([<>!]?=|[<>](?![@#])) ?/giu,
    '$1:$2$3',
  );
  return closed === text ? [] : [[closed]];
};
