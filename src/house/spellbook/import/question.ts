import { LISTS, type StoredList } from '../../../bot/model/setup.js';
import { code, counted, shorten } from '../../../spell/syntax/text.js';
import { type Thing, textOf } from '../things.js';
import type { Difference, Drafted } from './draft.js';

const ENTRIES = { name: 'entries', singular: 'entry' };
const ENTRIES_SHOWN = 5;

/** All that an import would do. Where everyone reads it, what is stored now is only named. */
export function describeImport({ differences, remarks }: Drafted, isPublic: boolean): string {
  const groups = {
    Adds: differences.filter(({ before }) => !before),
    Changes: differences.filter(({ before, after }) => before && after),
    Removes: differences.filter(({ after }) => !after),
  };
  const lines = Object.entries(groups).flatMap(([heading, some]) =>
    some.length > 0 ? [`**${heading}**`, ...some.map((it) => describe(it, isPublic))] : [],
  );
  return [...lines, ...remarks].join('\n');
}

function describe({ before, after }: Difference, isPublic: boolean): string {
  const thing = (after ?? before) as Thing;
  if (thing.section.name === LISTS) {
    const gains = onlyIn(after, before, 'gains', ENTRIES_SHOWN);
    const loses = onlyIn(before, after, 'loses', isPublic ? 0 : ENTRIES_SHOWN);
    const otherwise = before && after ? 'gets another order' : 'has no entries';
    return `- The ${thing.label} ${[gains, loses].filter(Boolean).join(' and ') || otherwise}`;
  }
  if (!after) return `- ${code(isPublic ? thing.label : textOf(thing))}`;
  const showsOld = before && !isPublic && textOf(before) !== textOf(after);
  return `- ${code(textOf(after))}${showsOld ? `\n  was ${code(textOf(before))}` : ''}`;
}

function onlyIn(
  one: Thing | undefined,
  other: Thing | undefined,
  verb: string,
  most: number,
): string {
  const entriesOf = (thing?: Thing) => (thing?.value as StoredList | undefined)?.entries ?? [];
  const shared = new Set(entriesOf(other));
  const entries = entriesOf(one).filter((entry) => !shared.has(entry));
  if (entries.length === 0) return '';
  const shown = entries.slice(0, most).map((entry) => code(shorten(entry, 40)));
  const count = `${verb} ${counted(entries.length, ENTRIES)}`;
  return most > 0 ? `${count}: ${shown.join(', ')}${entries.length > most ? ', …' : ''}` : count;
}
