import { setImmediate } from 'node:timers/promises';
import { LISTS, RITUALS, RULES } from '../../../bot/model/setup.js';
import { Cast } from '../../../bot/run/cast.js';
import { Refusal } from '../../../spell/syntax/errors.js';
import { code, shorten } from '../../../spell/syntax/text.js';
import type { Call } from '../../../spell/words/call.js';
import type { Entries } from '../../../store/entries.js';
import type { House } from '../../house.js';
import { gistOf, type Line, writeLine } from '../book-text.js';
import { namesIn } from '../sections.js';
import { type Thing, textOf, thingsIn } from '../things.js';
import { type Trial, tryLine } from './try-line.js';

const MOST_FAULTS = 5;
const HOLDS_SPELL = /^(ward|ritual|every)\s/i;
/** More than all the spells that a server can save. */
const LONGEST_BOOK = 1_500_000;

/** A thing that an import adds, changes or removes. */
export interface Difference {
  readonly before: Thing | undefined;
  readonly after: Thing | undefined;
}

export interface Drafted {
  readonly differences: readonly Difference[];
  readonly remarks: readonly string[];
}

/** Casts a book on a draft of the server's entries. Throws a `Refusal` that names the bad lines. */
export function draftBook(
  house: House,
  call: Call,
  lines: readonly Line[],
  replaces: boolean,
): Promise<Drafted> {
  const { locks, store } = house.services;
  const { serverId } = call.cast;
  return locks.hold([`draft:${serverId}`], () =>
    store.entries.withDraft(serverId, (id) => new Draft(house, call, id, lines).fill(replaces)),
  );
}

class Draft {
  readonly #entries: Entries;
  /** Each line stands inside this, so that it may name a counter which any other awards. */
  readonly #book: Cast;
  /** Each with the first line that it was made about. */
  readonly #remarks = new Map<string, number>();
  /** The stored things by the gist of their lines, where the book has all of those. */
  readonly #repeated = new Map<string, Thing>();

  constructor(
    private readonly house: House,
    private readonly call: Call,
    private readonly id: string,
    private readonly lines: readonly Line[],
  ) {
    const { sourceId, server } = call.cast;
    const spells = lines.map(({ spell }) => spell).filter((it) => HOLDS_SPELL.test(it));
    const text = spells.join('\n').slice(0, LONGEST_BOOK);
    this.#book = new Cast({ text, sourceId, server, draftId: id }, house.services);
    this.#entries = house.services.store.entries;
  }

  async fill(replaces: boolean): Promise<Drafted> {
    const { lines } = this;
    const before = await thingsIn(this.call, this.#book);
    const gists = new Set(lines.map((line) => gistOf(writeLine(line))));
    const isRepeated = (thing: Thing) => thing.lines.every((line) => gists.has(gistOf(line)));
    for (const thing of before.filter(isRepeated)) {
      for (const line of thing.lines) this.#repeated.set(gistOf(line), thing);
    }
    const lacking = replaces ? before.filter((thing) => !isRepeated(thing)) : [];

    // The rules hold for every line, even those that are about to go.
    await this.#remove(lacking.filter(({ section }) => section.name !== RULES));
    await this.#castAll(lines, (line) => this.#standsAlready(line));
    await this.#castAll(this.#orphansAmong(lines, lacking), () => false);
    await this.#remove(lacking.filter((thing) => this.#isUntouched(thing)));

    const after = await thingsIn(this.call, this.#book, before);
    const remarks = [...this.#remarks].map(([remark, number]) => `Line ${number}: ${remark}`);
    return { differences: compare(this.#book, before, after), remarks };
  }

  /** A line may need one that comes later, so those that fail are tried again while any succeeds. */
  async #castAll(all: readonly Line[], passes: (line: Line) => boolean): Promise<void> {
    for (let lines = all; lines.length > 0; ) {
      const faults = new Map<Line, Trial>();
      for (const line of lines) {
        if (passes(line)) continue;
        await setImmediate();
        this.call.signal.throwIfAborted();
        this.call.cast.showProgress(`Checking line ${line.number}`);
        const trial = await tryLine(this.house, this.call, this.#book, line);
        if (trial.fault) faults.set(line, trial);
        else
          for (const it of trial.remarks)
            this.#remarks.set(it, this.#remarks.get(it) ?? line.number);
      }
      if (faults.size === lines.length) throw new Refusal(await describeFaults(faults));
      lines = [...faults.keys()];
    }
  }

  /** Such a line is not cast, so what it makes keeps its author, and needs no rights. */
  #standsAlready(line: Line): boolean {
    const thing = this.#repeated.get(gistOf(writeLine(line)));
    return thing !== undefined && this.#isUntouched(thing);
  }

  /** The lines that were not cast, and whose thing has gone since, or a list or ritual that it needs. */
  #orphansAmong(lines: readonly Line[], lacking: readonly Thing[]): Line[] {
    const isGone = (thing: Thing) => this.#valueOf(thing) === undefined;
    const gone = lacking
      .filter((thing) => [LISTS, RITUALS].includes(thing.section.name) && isGone(thing))
      .map(({ key }) => key);
    return lines.filter((line) => {
      const thing = this.#repeated.get(gistOf(writeLine(line)));
      if (!thing || isGone(thing)) return thing !== undefined;
      return this.#isUntouched(thing) && namesIn(line.spell).some((it) => gone.includes(it));
    });
  }

  #isUntouched(thing: Thing): boolean {
    return this.#valueOf(thing) === thing.value;
  }

  #valueOf({ section, key }: Thing): unknown {
    const value = this.#entries.get(this.id, section.name, key);
    return value && section.holds?.(value, this.#book) === false ? undefined : value;
  }

  #remove(things: readonly Thing[]): Promise<void> {
    const gone = things.map(({ section, key }) => ({
      section: section.name,
      key,
      value: undefined,
    }));
    return this.#entries.change(this.id, gone);
  }
}

/** Two things are the same if they are written alike, however they were typed. */
function compare(cast: Cast, before: readonly Thing[], after: readonly Thing[]): Difference[] {
  const byText = new Map(before.map((thing) => [gistOf(textOf(thing)), thing]));
  const left = new Map(before.map((thing) => [thing.id, thing]));
  const differences: Difference[] = [];
  for (const thing of after) {
    const alike = byText.get(gistOf(textOf(thing)));
    const earlier = alike ?? left.get(thing.id);
    if (earlier && !left.delete(earlier.id)) continue;
    const isSame = alike && !thing.section.differs?.(alike.value, thing.value, cast);
    if (!isSame) differences.push({ before: earlier, after: thing });
  }
  const texts = new Set(after.map((thing) => gistOf(textOf(thing))));
  const removed = [...left.values()].filter((thing) => !texts.has(gistOf(textOf(thing))));
  return [...differences, ...removed.map((thing) => ({ before: thing, after: undefined }))];
}

async function describeFaults(faults: ReadonlyMap<Line, Trial>): Promise<string> {
  const told: string[] = [];
  for (const [{ number, spell }, { fault }] of [...faults].slice(0, MOST_FAULTS)) {
    // No more than its first word, since a line may hold a secret.
    const start = code(shorten(spell.split(/\s/, 1)[0] || '?', 30));
    told.push(`**Line ${number}** (${start}):\n${await fault?.()}`);
  }
  const untold = [...faults.keys()].slice(MOST_FAULTS).map(({ number }) => number);
  if (untold.length > 0) told.push(`More lines fail: ${shorten(untold.join(', '), 200)}`);
  return ['Nothing was imported.', ...told].join('\n');
}
