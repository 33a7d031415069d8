import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { BuildFailure, Message, Metafile, Plugin } from 'esbuild';
import { EncodingError } from '../decode-text.js';
import type { Fault } from '../fault.js';
import { BuildCache, type Bundle } from './build-cache.js';
import { digest } from './cache-folder.js';
import { type Lookups, recordLookups } from './lookups.js';
import { isCopyOfShipped, lendHelpers, linkPackages, TIMERS } from './packages.js';
import { Sources } from './sources.js';

interface FailedBuild {
  fault: Fault;
  sources: Sources;
}

type Esbuild = typeof import('esbuild');

const PRELUDE = `"use strict"; var { setTimeout, setInterval, clearTimeout, clearInterval } = require("${TIMERS}");`;

/** Builds tomes. Its child process runs from the first miss in the cache until `stop`. */
export class Compiler {
  readonly #cache: BuildCache;
  #esbuild?: Esbuild;

  constructor(
    private readonly hostNames: readonly string[],
    private readonly shippedDir: string,
    cacheDir: string | undefined,
  ) {
    this.#cache = new BuildCache(cacheDir);
  }

  async compile(path: string): Promise<Bundle | FailedBuild> {
    const sources = new Sources(path);
    const file = sources.entry;
    const isCopy = isCopyOfShipped(file, this.shippedDir);
    const settings = [this.hostNames, this.shippedDir, isCopy];
    const cached = this.#cache.find(path, settings);
    if (cached) return cached;

    const imports = new Set<string>();
    const lookups: Lookups = {};
    try {
      this.#esbuild ??= privateEsbuild();
      const { outputFiles, metafile } = await this.#esbuild.build({
        entryPoints: [file],
        absWorkingDir: dirname(file),
        outfile: `${file}.cjs`,
        write: false,
        metafile: true,
        bundle: true,
        format: 'cjs',
        platform: 'node',
        target: `node${process.versions.node}`,
        supported: { 'dynamic-import': false },
        // Find the file of a package that Node would, not the one meant for bundlers.
        conditions: [],
        mainFields: ['main'],
        // A tome builds the same wherever it lies, whatever tsconfig.json is above it.
        tsconfigRaw: {},
        define: { 'import.meta': '__importMeta' },
        banner: { js: PRELUDE },
        sourcemap: 'both',
        sourcesContent: false,
        logLevel: 'silent',
        plugins: [
          recordLookups(lookups, this.hostNames),
          readThrough(sources),
          linkPackages(this.hostNames, imports),
          ...(isCopy ? [lendHelpers(this.shippedDir, sources)] : []),
        ],
      });
      const [map = '', code = ''] = outputFiles.map(({ text }) => text);
      const name = `${file}.${digest(code).slice(0, 12)}.cjs`;
      const bundle = { file, name, code, map, imports: [...imports], sources };
      if (isTraceable(metafile)) this.#cache.keep(bundle, settings, lookups);
      return bundle;
    } catch (error) {
      const { errors = [], message } = error as Error & Partial<BuildFailure>;
      if (errors.some(({ text }) => text.startsWith('Could not resolve ".'))) {
        sources.awaitMissingImports();
      }
      return { sources, fault: errors[0] ? buildFault(file, errors[0]) : { file, message } };
    }
  }

  async stop(): Promise<void> {
    this.#cache.trim();
    await this.#esbuild?.stop();
    this.#esbuild = undefined;
  }
}

/** For an import by pattern or by `#alias`, esbuild looks in places that no plugin is told of. */
function isTraceable({ inputs }: Metafile): boolean {
  return Object.values(inputs)
    .flatMap(({ imports }) => imports)
    .every(({ path, original = path }) => !/^#|\*/.test(original));
}

/** esbuild keeps one child per copy of itself; stopping a shared one would cut others' builds. */
function privateEsbuild(): Esbuild {
  const require = createRequire(import.meta.url);
  const path = require.resolve('esbuild');
  const shared = require.cache[path];
  delete require.cache[path];
  const esbuild: Esbuild = require(path);
  if (shared) require.cache[path] = shared;
  else delete require.cache[path];
  return esbuild;
}

function readThrough(sources: Sources): Plugin {
  return {
    name: 'sources',
    setup(build) {
      build.onLoad({ filter: /./, namespace: 'file' }, ({ path }) => {
        try {
          return { contents: withImportMeta(sources.read(path), path), loader: 'default' };
        } catch (error) {
          if (!(error instanceof EncodingError)) throw error;
          return { errors: [{ text: error.message, location: { file: path, line: error.line } }] };
        }
      });
    },
  };
}

/** Gives each file of the bundle its own `import.meta`, without moving a line. */
function withImportMeta(text: string, path: string): string {
  if (!text.includes('import.meta') || !/\.[cm]?[jt]sx?$/.test(path)) return text;
  const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
  return `const __importMeta = ${JSON.stringify(meta)};${text.replace(/^#!.*/, '')}`;
}

function buildFault(file: string, { text, location }: Message): Fault {
  const message = text.startsWith('Top-level await')
    ? 'A tome cannot await at its top level; do that inside t.setup(async () => { ... }).'
    : text;
  if (!location) return { file, message };
  return {
    file: resolve(dirname(file), location.file),
    line: location.line,
    column: location.column + 1,
    message,
  };
}
