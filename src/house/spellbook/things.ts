import type { Cast } from '../../bot/run/cast.js';
import type { Call } from '../../spell/words/call.js';
import { writeLine } from './book-text.js';
import { Names } from './names.js';
import type { Section } from './section.js';
import { SECTIONS } from './sections.js';

/** Something that is set up, with the lines that make it. */
export interface Thing {
  readonly section: Section;
  /** Its section, and what it is known by there. */
  readonly id: string;
  readonly key: string;
  readonly value: unknown;
  readonly label: string;
  readonly lines: readonly string[];
}

/** The things of a section by id, with their keys. */
export function byId(section: Section, { setup }: Cast): Map<string, [string, unknown]> {
  const found = new Map<string, [string, unknown]>();
  for (const [key, value] of setup.saved(section.name)) {
    const id = section.idOf ? section.idOf(value) : key;
    if (id !== undefined) found.set(`${section.name}/${id}`, [key, value]);
  }
  return found;
}

/** All that this caster's book holds, in its order. Those that are `known` are not written again. */
export async function thingsIn(
  call: Call,
  cast: Cast,
  known: readonly Thing[] = [],
): Promise<Thing[]> {
  const writing = { call, cast, names: new Names(call) };
  const earlier = new Map(known.map((thing) => [thing.id, thing]));
  const things: Thing[] = [];
  for (const section of SECTIONS) {
    const ranked: (Thing & { rank: number })[] = [];
    for (const [id, [key, value]] of byId(section, cast)) {
      if (section.holds?.(value, cast) === false) continue;
      const same = earlier.get(id)?.value === value ? earlier.get(id) : undefined;
      const lines = [...(same?.lines ?? [])];
      for (const line of same ? [] : await section.write(value, key, writing)) {
        lines.push(await writing.names.inBrackets(writeLine(line)));
      }
      const label = section.labelOf(value, key, cast);
      const rank = section.rankOf?.(value, cast) ?? 0;
      if (lines.length > 0) ranked.push({ section, id, key, value, label, lines, rank });
    }
    things.push(...ranked.sort((a, b) => a.rank - b.rank || (textOf(a) < textOf(b) ? -1 : 1)));
  }
  return things;
}

export function textOf({ lines }: Thing): string {
  return lines.join('\n');
}

export function bookOf(things: readonly Thing[]): string {
  const chapters = SECTIONS.flatMap((section) => {
    const texts = things.filter((thing) => thing.section === section).map(textOf);
    return texts.length > 0 ? [`// ${section.heading}`, ...texts, ''].join('\n') : [];
  });
  return chapters.join('\n');
}
