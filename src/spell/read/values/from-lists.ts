import { inSlices } from '../../../time/pacing.js';
import { Refusal } from '../../syntax/errors.js';
import { normalise } from '../../syntax/scanner.js';
import { nearestOf } from '../../syntax/spelling.js';
import { code, counted, shorten } from '../../syntax/text.js';
import type { Definition } from '../../words/definition.js';
import type { ValueType } from '../../words/values.js';
import { FROM_LIST } from '../../words/vocabulary.js';
import type { Use } from '../spell.js';
import { MOVING } from './pins.js';

const ENTRIES = { name: 'entries', singular: 'entry' };
const MOST_PATTERNS = 200;
/** Finding a member or a message may take a request. */
const MOST_THINGS = 1000;
const MISFITS_SHOWN = 3;

/** A server's lists by name. The array of a list's entries stays the same until the list changes. */
export type Lists = ReadonlyMap<string, { readonly entries: readonly string[] }>;

export interface ListReader {
  /** Only the staff may learn what a list holds. */
  readonly isStaff: boolean;
  readonly lists: Lists;
  readonly type: ValueType;
  /** Throws a `Refusal` for an entry that is no such value. */
  parse(entry: string): Promise<unknown>;
  note(text: string): void;
}

interface Parsed {
  readonly values: readonly unknown[];
  readonly misfits: readonly string[];
}

/** `anyOf` is built once for each array of values, so keeping the array keeps the built test too. */
const kept = new WeakMap<Definition, WeakMap<readonly string[], Map<unknown, Parsed>>>();

/** The most entries that the filter takes from a list. */
export function mostEntriesFor(definition: Definition, type: ValueType | undefined): number {
  if (definition.spec.value === 'pattern') return MOST_PATTERNS;
  return type?.kind ? MOST_THINGS : Number.POSITIVE_INFINITY;
}

/** Throws a `Refusal` if there is no such list. */
export function listNamed(lists: Lists, typed: string): readonly string[] {
  const name = normalise(typed);
  const list = lists.get(name);
  if (list) return list.entries;
  const [near] = nearestOf(name, lists.keys());
  const wayOn = near ? `Did you mean ${code(near)}?` : '`add-to` makes one.';
  throw new Refusal(`There is no list ${code(shorten(typed, 40) || '?')}. ${wayOn}`);
}

/** The values of a filter that was typed with `-in`. */
export async function valuesFromLists(use: Use, reader: ListReader): Promise<readonly unknown[]> {
  const word = code(use.definition.word + FROM_LIST);
  // It would show who is on the list, and may cost a request for each entry.
  if (reader.type.kind && !reader.isStaff)
    throw new Refusal(`${word} needs a moderator's permission, such as Manage Messages.`);
  const lists = (use.parts ?? []).map(({ text }) => ({
    name: code(text),
    entries: listNamed(reader.lists, text),
  }));
  const most = mostEntriesFor(use.definition, reader.type);
  const size = lists.reduce((sum, { entries }) => sum + entries.length, 0);
  if (size > most) {
    throw new Refusal(
      `${word} takes at most ${counted(most, ENTRIES)}, and this is ${counted(size, ENTRIES)}.`,
    );
  }
  const each: (readonly unknown[])[] = [];
  for (const { name, entries } of lists) {
    const { values, misfits } = await parsedOnce(use, entries, reader);
    if (entries.length === 0) reader.note(`The list ${name} is empty.`);
    else if (values.length === 0)
      throw new Refusal(`No entry of ${name} is ${reader.type.description}.`);
    else if (misfits.length > 0 && reader.isStaff) {
      const some = misfits.slice(0, MISFITS_SHOWN).map((it) => code(shorten(it, 40)));
      reader.note(
        `${word} skips ${counted(misfits.length, ENTRIES)} of ${name} that it cannot use: ${some.join(', ')}${misfits.length > some.length ? ', …' : '.'}`,
      );
    }
    each.push(values);
  }
  return each.length === 1 ? (each[0] as readonly unknown[]) : each.flat();
}

/** Things of the server come and go, and not everyone sees them, so they are read each time. */
async function parsedOnce(
  { definition, kind }: Use,
  entries: readonly string[],
  reader: ListReader,
): Promise<Parsed> {
  if (!definition.spec.anyOf || reader.type.kind) return parsed(entries, reader);
  const byList = kept.get(definition) ?? new WeakMap();
  const byKind = byList.get(entries) ?? new Map();
  kept.set(definition, byList.set(entries, byKind));
  if (!byKind.has(kind)) byKind.set(kind, await parsed(entries, reader));
  return byKind.get(kind);
}

async function parsed(entries: readonly string[], { parse, type }: ListReader): Promise<Parsed> {
  const values: unknown[] = [];
  const misfits: string[] = [];
  await inSlices(entries, async (some) => {
    for (const entry of some) {
      try {
        // A list means the same to every caster.
        if (type.kind && MOVING.test(entry)) misfits.push(entry);
        else values.push(await parse(entry));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        misfits.push(entry);
      }
    }
  });
  return { values, misfits };
}
