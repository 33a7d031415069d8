import { randomUUID } from 'node:crypto';
import { LISTS, type StoredList } from '../../bot/model/setup.js';
import { namesInSaved } from '../../bot/read/saved-values.js';
import type { Cast } from '../../bot/run/cast.js';
import type { Services } from '../../bot/run/services.js';
import { mostEntriesFor } from '../../spell/read/values/from-lists.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { code } from '../../spell/syntax/text.js';
import { FROM_LIST, takesList } from '../../spell/words/vocabulary.js';

export const MOST_LISTS = 50;
const MOST_ENTRIES = 100_000;

export interface Entry {
  readonly list: string;
  readonly text: string;
  readonly place: number;
}

export type Contents = Pick<StoredList, 'entries' | 'places'>;

/** By a list's array of entries. */
const indexes = new WeakMap<readonly string[], Map<string, number>>();

function placesIn(list: Contents | undefined): Map<string, number> {
  if (!list) return new Map();
  const { entries, places } = list;
  const index =
    indexes.get(entries) ?? new Map(entries.map((text, at) => [text, places[at] ?? at]));
  indexes.set(entries, index);
  return index;
}

/** Null if the entry is not in its list. */
export function placeOf({ lists }: Cast, { list, text }: Omit<Entry, 'place'>): number | null {
  return placesIn(lists.get(list)).get(text) ?? null;
}

/** The saved spells that read the list, and the word with which each does. */
export function readersOf({ setup, vocabulary }: Pick<Cast, 'setup' | 'vocabulary'>, list: string) {
  const readsList = (word: string) =>
    word.endsWith(FROM_LIST) && vocabulary.lookUp(word).some(takesList);
  const given = namesInSaved(setup).filter(({ name }) => name === list);
  // After an event, `of:` names a counter or a role.
  const narrowed = new Set(
    given.filter(({ word }) => vocabulary.events.has(word)).map(({ by }) => by),
  );
  return given.filter(({ word, by }) => readsList(word) || (word === 'of' && !narrowed.has(by)));
}

/** Refuses a size that the server has no room for, or that would stop a saved spell. */
export function checkSize(cast: Cast, list: string, size: number): void {
  const { lists, vocabulary } = cast;
  if (size <= (lists.get(list)?.entries.length ?? -1)) return;
  const others = [...lists.values()].filter(({ name }) => name !== list);
  if (others.length >= MOST_LISTS)
    throw new Refusal(`A server can have at most ${MOST_LISTS} lists.`);
  const total = others.reduce((sum, { entries }) => sum + entries.length, size);
  if (total > MOST_ENTRIES) {
    throw new Refusal(
      `A server's lists can hold at most ${MOST_ENTRIES.toLocaleString('en')} entries, and this would make ${total.toLocaleString('en')}.`,
    );
  }
  for (const { word, by } of readersOf(cast, list).filter((it) => it.word !== 'of')) {
    const most = Math.max(
      ...vocabulary.lookUp(word).map((it) => mostEntriesFor(it, vocabulary.valueTypeOf(it))),
    );
    if (size > most)
      throw new Refusal(
        `${code(word)} takes at most ${most} entries, and ${by} uses it on this list.`,
      );
  }
}

/** Stores what `change` makes of a list, one change at a time. Null deletes the list. */
export function changeList(
  { locks, store }: Services,
  cast: Cast,
  name: string,
  change: () => Contents | null,
): Promise<void> {
  const { serverId } = cast;
  return locks.hold([`lists:${serverId}`], async () => {
    const contents = change();
    if (!contents) return store.entries.delete(serverId, LISTS, name);
    checkSize(cast, name, contents.entries.length);
    const list: StoredList = { ...contents, name, revision: randomUUID() };
    return store.entries.set(serverId, LISTS, name, list);
  });
}

/** The list with each entry put in its place, or taken out if that is null. */
export function withPlaces(
  list: StoredList | undefined,
  entries: readonly Entry[],
  wanted: readonly (number | null)[],
): Contents {
  if (list && areAppended(list, entries, wanted))
    return appended(list, entries, wanted as number[]);
  const places = new Map(placesIn(list));
  for (const [at, { text }] of entries.entries()) {
    const place = wanted[at] ?? null;
    if (place === null) places.delete(text);
    else places.set(text, place);
  }
  const sorted = [...places].sort((a, b) => a[1] - b[1]);
  return { entries: sorted.map(([text]) => text), places: sorted.map(([, place]) => place) };
}

/** Whether all are new, and go to the end in their order. Then nothing needs sorting. */
function areAppended(
  list: StoredList,
  entries: readonly Entry[],
  wanted: readonly (number | null)[],
): boolean {
  const known = placesIn(list);
  const placeBefore = (at: number) => (at > 0 ? wanted[at - 1] : list.places.at(-1)) ?? -1;
  return entries.every(({ text }, at) => !known.has(text) && (wanted[at] ?? -1) > placeBefore(at));
}

/** A book adds a long list in many lines, so the longer list takes over the index of the shorter. */
function appended(list: Contents, added: readonly Entry[], places: readonly number[]): Contents {
  const index = placesIn(list);
  const entries = list.entries.concat(added.map(({ text }) => text));
  for (const [at, { text }] of added.entries()) index.set(text, places[at] as number);
  indexes.delete(list.entries);
  indexes.set(entries, index);
  return { entries, places: list.places.concat(places) };
}
