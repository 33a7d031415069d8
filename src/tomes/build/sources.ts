import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { decodeText } from '../decode-text.js';
import { withoutExtension } from '../find-files.js';
import { digest } from './cache-folder.js';

/** Found in the text because the compiler drops imports of types, and stops at a syntax error. */
const RELATIVE_IMPORT = /\b(?:from|import|require)[\s(]*['"](\.\.?\/[^'"\n]*)['"]/g;

/** What one build read, so that we can tell when to build again. */
export class Sources {
  readonly #stamps = new Map<string, string>();
  /** Each imported path, with the stamps of the folders in which it could appear. */
  readonly #imports = new Map<string, [string, string][]>();

  /** The tome's file with links followed, which is how the compiler names files. */
  readonly entry: string;
  /** A hash of each file as it was read. */
  readonly digests = new Map<string, string>();
  awaitsImports = false;

  constructor(file: string) {
    this.#stamps.set(file, stampOf(file));
    this.entry = realPath(file);
  }

  get paths(): string[] {
    return [...this.#stamps.keys()];
  }

  get changed(): boolean {
    return [...this.#stamps].some(([path, stamp]) => stampOf(path) !== stamp);
  }

  read(file: string): string {
    // Stamped first: a save that lands during the read then counts as a change.
    this.#stamps.set(file, stampOf(file));
    const text = decodeText(readFileSync(file));
    this.digests.set(file, digest(text));
    for (const [, specifier = ''] of text.matchAll(RELATIVE_IMPORT)) {
      const path = withoutExtension(resolve(dirname(file), specifier));
      this.#imports.set(
        path,
        [dirname(path), path].map((folder) => [folder, stampOf(folder)]),
      );
    }
    return text;
  }

  imports(other: Sources): boolean {
    return other !== this && this.#imports.has(withoutExtension(other.entry));
  }

  /** From now on, a new file where an import was looked for counts as a change. */
  awaitMissingImports(): void {
    this.awaitsImports = true;
    for (const [folder, stamp] of [...this.#imports.values()].flat()) {
      this.#stamps.set(folder, stamp);
    }
  }
}

function stampOf(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return 'missing';
  }
}

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}
