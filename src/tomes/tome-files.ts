import { findTomeFiles } from './find-files.js';
import { findPackage } from './find-packages.js';
import { type FileSurroundings, TomeFile, type Version } from './tome-file.js';

/** Each file that may hold a tome, in the order of the folders and then by name. */
export class TomeFiles {
  #tomeFiles: TomeFile[] = [];
  /** Unloaded tomes whose file has gone, perhaps to come back under another name. */
  readonly #unloadedNames = new Set<string>();

  constructor(
    private readonly folders: readonly [shipped: string, plugins: string],
    private readonly packages: readonly string[],
    private readonly surroundings: FileSurroundings,
  ) {}

  get all(): readonly TomeFile[] {
    return this.#tomeFiles;
  }

  /** Those that hold a tome or ought to, which leaves out the helpers of others. */
  get listed(): TomeFile[] {
    const isImported = ({ sources }: TomeFile) =>
      sources && this.#tomeFiles.some((other) => other.sources?.imports(sources));
    return this.#tomeFiles.filter(
      (tomeFile) => tomeFile.trouble !== 'no tome' || !isImported(tomeFile),
    );
  }

  /** Everywhere that a change could matter. */
  get paths(): string[] {
    return [...this.folders, ...this.#tomeFiles.flatMap(({ sources }) => sources?.paths ?? [])];
  }

  scan(): void {
    const files = findTomeFiles(...this.folders);
    for (const name of this.packages) {
      const found = findPackage(name, [process.cwd(), ...this.folders.toReversed()]);
      files.set(files.has(name) ? `npm:${name}` : name, found);
    }
    const known = new Map(this.#tomeFiles.map((tomeFile) => [tomeFile.stem, tomeFile]));
    for (const { stem, name, unloaded } of this.#tomeFiles) {
      if (unloaded && !files.has(stem)) this.#unloadedNames.add(name);
    }
    this.#tomeFiles = [...files].map(([stem, found]) => {
      const tomeFile = known.get(stem) ?? new TomeFile(stem, found, this.surroundings);
      tomeFile.moveTo(found);
      return tomeFile;
    });
  }

  /** By the name of a tome or of its file. Names are only compared, so no path leads anywhere. */
  find(name: string): TomeFile | undefined {
    const wanted = name.toLowerCase();
    const named = this.listed.filter((tomeFile) => tomeFile.name.toLowerCase() === wanted);
    return (
      named.find((tomeFile) => tomeFile.running) ??
      named[0] ??
      this.listed.find((tomeFile) => tomeFile.isFileNamed(wanted))
    );
  }

  /** Keeps a tome unloaded when its file has come back. */
  recognise({ tomeFile, tome }: Version): void {
    if (this.#unloadedNames.delete(tome.name) && !tomeFile.running) tomeFile.unload();
  }
}
