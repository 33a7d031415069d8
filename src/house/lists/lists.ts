import type { Cast } from '../../bot/run/cast.js';
import { tome } from '../../spell/declare/define-tome.js';
import { listNamed } from '../../spell/read/values/from-lists.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { normalise } from '../../spell/syntax/scanner.js';
import { counted, escapeText } from '../../spell/syntax/text.js';
import type { Context } from '../../spell/words/context.js';
import type { ValueType } from '../../spell/words/values.js';
import { type GetHouse, MANAGERS } from '../house.js';
import { checkedName } from '../rituals/ritual-definition.js';
import { checkEntry, entriesInFile, typedEntries } from './entry-text.js';
import {
  type Contents,
  changeList,
  checkSize,
  type Entry,
  placeOf,
  readersOf,
  withPlaces,
} from './list-store.js';
import { objectionToEditing } from './reader-rights.js';

const MOST_BYTES = 4_000_000;
/** A list is stored whole, so many entries share one write. */
const ENTRIES_PER_WRITE = 10_000;

interface List {
  readonly name: string;
  readonly size: number;
}

const newOrKnownList: ValueType<string> = {
  description: 'the name of a list',
  suggest: ({ cast }) => cast.lists.keys(),
  parse: (text) => checkedName(text, 'list'),
};

const knownList: ValueType<string> = {
  ...newOrKnownList,
  parse: (text, { cast }) => listNamed(cast.lists, text) && normalise(text),
};

const listOf = ({ lists }: Cast, name: string): List => ({
  name,
  size: lists.get(name)?.entries.length ?? 0,
});

const namesOfLists = ({ lists }: Cast) => [...lists.keys()].sort();

function entriesOf({ lists }: Cast, list: string): Entry[] {
  const { entries = [], places = [] } = lists.get(list) ?? {};
  return entries.map((text, at) => ({ list, text, place: places[at] ?? at }));
}

async function entriesToAdd(cast: Cast, list: string, typed = ''): Promise<Entry[]> {
  const files = (await cast.attached?.files(MOST_BYTES)) ?? [];
  const texts = [...new Set([...typedEntries(typed), ...files.flatMap(entriesInFile)])];
  if (texts.length === 0 && !cast.draftId) throw new Refusal('I find no entry in that.');
  const fresh = texts.filter((text) => placeOf(cast, { list, text }) === null);
  checkSize(cast, list, listOf(cast, list).size + fresh.length);
  for (const text of fresh) checkEntry(text);
  const next = (cast.lists.get(list)?.places.at(-1) ?? -1) + 1;
  return texts.map((text, at) => ({ list, text, place: next + at }));
}

export const listsTome = (house: GetHouse) =>
  tome('lists', { description: 'Named lists, which any filter takes with `-in`' }, (t) => {
    const entries = t.kind<Entry>('entries', {
      singular: 'entry',
      id: ({ list, text }) => `${list}/${text}`,
      label: ({ text }) => text,
      wholeNames: true,
      fields: { text: ({ text }) => text, list: ({ list }) => list },
      // One that has been deleted is found too, so that it can be put back.
      find: (ids, { cast }) =>
        ids.map((id) => {
          const entry = { list: id.slice(0, id.indexOf('/')), text: id.slice(id.indexOf('/') + 1) };
          return { ...entry, place: placeOf(cast, entry) ?? 0 };
        }),
    });
    const lists = t.kind<List>('lists', {
      id: ({ name }) => name,
      line: ({ name, size }) => `${escapeText(name)} · ${counted(size, entries)}`,
      fields: { entries: ({ size }) => size },
      find: (names, { cast }) => names.map((name) => listOf(cast, name)),
    });

    /** An entry's state is its place, or null. With `tidies`, an unused list goes with its last entry. */
    const placing = (tidies: boolean) => {
      async function place(
        some: readonly Entry[],
        { cast }: Context,
        wanted: readonly (number | null)[],
      ) {
        const name = some[0]?.list as string;
        await changeList(house().services, cast, name, () => {
          const contents = withPlaces(cast.lists.get(name), some, wanted);
          if (contents.entries.length > 0) return contents;
          const [reader] = readersOf(cast, name);
          if (reader)
            cast.note(`The list ${escapeText(name)} is empty now, and ${reader.by} uses it.`);
          return tidies && !reader ? null : contents;
        });
        return undefined;
      }
      return {
        kind: entries,
        state: 'entry',
        obstacle: ({ list }: Entry, _: unknown, call: Context) =>
          objectionToEditing(call.cast, list),
        read: (entry: Entry, { cast }: Context) => placeOf(cast, entry),
        write: (entry: Entry, wanted: number | null, call: Context) =>
          place([entry], call, [wanted]),
        batch: {
          size: ENTRIES_PER_WRITE,
          group: ({ list }: Entry) => list,
          apply: place,
          reverses: true,
        },
      };
    };

    t.chapter(MANAGERS, (c) => {
      c.action('add-to', {
        ...placing(true),
        description:
          'Adds entries to a list, making it if need be. An attached file gives one a line',
        examples: ['add-to scams free nitro, steam gift', 'add-to allowed youtube.com, github.com'],
        synonyms: ['blacklist', 'blocklist', 'whitelist', 'allowlist', 'addword'],
        done: 'Added',
        already: 'in the list already',
        confirm: Number.POSITIVE_INFINITY,
        params: {
          list: { value: newOrKnownList },
          entries: { value: 'text', rest: true, optional: true },
        },
        check: ({ cast, args }) =>
          !args.entries &&
          !cast.attached &&
          !cast.draftId &&
          'Give some entries after the name, or attach a text file.',
        targets: ({ cast, args }) => entriesToAdd(cast, args.list, args.entries),
        want: (entry, { cast }) => placeOf(cast, entry) ?? entry.place,
      });

      c.type('entries', {
        description: "The entries of this server's lists",
        examples: ['entries of:scams', 'entries of:prompts random:1'],
        kind: entries,
        get: ({ cast, hints }) =>
          namesOfLists(cast)
            .filter((name) => hints.of?.includes(name) ?? true)
            .flatMap((name) => entriesOf(cast, name)),
      });
      c.filter('of', {
        description: 'Entries of this list',
        examples: ['entries of:scams count'],
        kind: entries,
        value: knownList,
        test: ({ list }, { value }) => list === value,
      });
      c.action('delete', {
        ...placing(false),
        description: 'Takes entries out of their lists',
        examples: ['entries of:scams name:nitro delete'],
        done: 'Deleted',
        want: () => null,
      });

      c.type('lists', {
        description: "This server's lists",
        examples: ['lists'],
        kind: lists,
        get: ({ cast }) => namesOfLists(cast).map((name) => listOf(cast, name)),
      });
      c.action('delete', {
        description: 'Deletes lists that no ward, schedule or ritual uses',
        examples: ['lists name:scams delete'],
        kind: lists,
        done: 'Deleted',
        state: 'list',
        obstacle({ name }, wanted, { cast }) {
          const [reader] = wanted ? [] : readersOf(cast, name);
          return reader && `in use by ${reader.by}`;
        },
        read({ name }, { cast }): Contents | null {
          const list = cast.lists.get(name);
          return list ? { entries: list.entries, places: list.places } : null;
        },
        want: () => null,
        write: ({ name }, contents, { cast }) =>
          changeList(house().services, cast, name, () => contents as Contents | null),
      });
    });
  });
