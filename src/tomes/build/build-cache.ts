import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { attempt, CacheFolder, digest } from './cache-folder.js';
import { type Lookups, stillHold } from './lookups.js';
import { Sources } from './sources.js';

/** A tome's file and its helpers as one CommonJS text, which unlike a module can be collected. */
export interface Bundle {
  file: string;
  /** Its name in stack traces. Node finds source maps by name, so each version has its own. */
  name: string;
  code: string;
  map: string;
  /** Host modules and package URLs to import before the code runs. */
  imports: string[];
  sources: Sources;
}

interface Entry {
  output: Omit<Bundle, 'sources'>;
  digests: [file: string, digest: string][];
  awaitsImports: boolean;
  lookups: Lookups;
}

/** Taken as the code loads, so that a bot which is upgraded while it runs signs as what it is. */
const TOOLS = describeTools();

/** Each tome's last build, which is given back only while building again would give the same. */
export class BuildCache {
  readonly #folder: CacheFolder;
  #seen: Lookups | undefined;

  constructor(dir: string | undefined) {
    this.#folder = new CacheFolder(dir);
  }

  /** `settings` is whatever else the caller lets decide the build. */
  find(path: string, settings: unknown): Bundle | undefined {
    const sources = new Sources(path);
    const text = this.#folder.get(keyOf(sources, settings));
    if (!text) return undefined;
    const { output, digests, awaitsImports, lookups }: Entry = JSON.parse(text);
    for (const [file, expected] of digests) {
      attempt(() => sources.read(file));
      if (sources.digests.get(file) !== expected) return undefined;
    }
    if (awaitsImports) sources.awaitMissingImports();
    return stillHold(lookups, this.#justSeen()) ? { ...output, sources } : undefined;
  }

  keep({ sources, ...output }: Bundle, settings: unknown, lookups: Lookups): void {
    const { digests, awaitsImports } = sources;
    const entry: Entry = { output, digests: [...digests], awaitsImports, lookups };
    this.#folder.set(keyOf(sources, settings), JSON.stringify(entry));
  }

  trim(): void {
    this.#folder.trim();
  }

  /** A start asks for all tomes at a stretch, and most of them look in the same places. */
  #justSeen(): Lookups {
    if (!this.#seen) queueMicrotask(() => (this.#seen = undefined));
    this.#seen ??= {};
    return this.#seen;
  }
}

function keyOf({ entry }: Sources, settings: unknown): string {
  return JSON.stringify([TOOLS, entry, settings]);
}

/** The code in this folder counts too, as it holds esbuild's options and plugins. */
function describeTools(): string[] {
  const self = fileURLToPath(import.meta.url);
  const folder = dirname(self);
  const code = readdirSync(folder)
    .filter((name) => name.endsWith(extname(self)))
    .map((name) => readFileSync(join(folder, name)));
  const { version } = createRequire(self)('esbuild/package.json');
  return [process.version, version, folder, digest(Buffer.concat(code))];
}
