import { Slot, type SlotSurroundings, type Version } from './slot.js';
import { findTomeFiles } from './tome-files.js';

/** A slot for each file that may hold a tome, in the order of the folders and then by name. */
export class Slots {
  #slots: Slot[] = [];
  /** Unloaded tomes whose file has gone, perhaps to come back under another name. */
  readonly #unloadedNames = new Set<string>();

  constructor(
    private readonly folders: readonly string[],
    private readonly surroundings: SlotSurroundings,
  ) {}

  get all(): readonly Slot[] {
    return this.#slots;
  }

  /** Those that hold a tome or ought to, which leaves out the helpers of others. */
  get listed(): Slot[] {
    const isImported = ({ sources }: Slot) =>
      sources && this.#slots.some((other) => other.sources?.imports(sources));
    return this.#slots.filter((slot) => slot.trouble !== 'no tome' || !isImported(slot));
  }

  /** Everywhere that a change could matter. */
  get paths(): string[] {
    return [...this.folders, ...this.#slots.flatMap(({ sources }) => sources?.paths ?? [])];
  }

  scan(): void {
    const files = findTomeFiles(this.folders);
    const known = new Map(this.#slots.map((slot) => [slot.stem, slot]));
    for (const { stem, name, unloaded } of this.#slots) {
      if (unloaded && !files.has(stem)) this.#unloadedNames.add(name);
    }
    this.#slots = [...files].map(([stem, file]) => {
      const slot = known.get(stem) ?? new Slot(stem, file, this.surroundings);
      if (slot.file !== file) slot.invalidate(file);
      return slot;
    });
  }

  /** By the name of a tome or of its file. Names are only compared, so no path leads anywhere. */
  find(name: string): Slot | undefined {
    const wanted = name.toLowerCase();
    const named = this.listed.filter((slot) => slot.name.toLowerCase() === wanted);
    return (
      named.find((slot) => slot.running) ??
      named[0] ??
      this.listed.find((slot) => slot.isFileNamed(wanted))
    );
  }

  /** Marks the slot as unloaded if this is an unloaded tome whose file has come back. */
  recognise({ slot, tome }: Version): void {
    if (this.#unloadedNames.delete(tome.name) && !slot.running) slot.unload();
  }
}
