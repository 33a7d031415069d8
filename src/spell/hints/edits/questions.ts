import { isMention } from '../../syntax/scanner.js';
import { stemsOf } from '../../syntax/spelling.js';
import type { Definition } from '../../words/definition.js';
import type { Vocabulary } from '../../words/vocabulary.js';
import type { Edit } from './spot.js';

/** The actions that `kicks` or `mutes` asks about. */
export function actionsAskedAbout(name: string, vocabulary: Vocabulary): Definition[] {
  return stemsOf(name)
    .flatMap((stem) => [...vocabulary.lookUp(stem), ...vocabulary.meantBy(stem)])
    .filter(({ category, spec }) => category === 'action' && !spec.answer);
}

/** `kicks`, `mutes @x`, `@x timeouts` */
export const askJournal: Edit = (spot) => {
  const { name, vocabulary } = spot;
  const others = spot.with();
  if (vocabulary.meantBy(name).length > 0 || !others.every(isMention)) return [];
  const whom = others.length > 0 ? [`on:${others.join(',')}`] : [];
  const words = new Set(actionsAskedAbout(name, vocabulary).map(({ word }) => word));
  return words.size > 0 ? [['changes', `did:${[...words].join(',')}`, ...whom]] : [];
};

/** `bans @x` asks whether x is banned, and not whom x has banned. */
export const askById: Edit = (spot) => {
  const id = /^(?:<@!?)?(\d{15,20})>?$/.exec(spot.run)?.[1];
  const [type] = spot.meaningsOf(spot.previous);
  if (!id || type?.category !== 'type') return [];
  const asks = actionsAskedAbout(type.word, spot.vocabulary).length > 0;
  return asks ? [spot.with(`on:${spot.run}`), spot.with(`id:${id}`)] : [];
};
