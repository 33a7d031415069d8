import { readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { OnResolveArgs, Plugin, PluginBuild } from 'esbuild';
import { filesIn, withoutExtension } from '../find-files.js';
import { attempt, upFrom } from './cache-folder.js';
import type { Sources } from './sources.js';

/** What a bundle requires to get the timers of its own version. */
export const TIMERS = 'arcana:timers';
/** Put before a module's id, makes a bundle's `require` import it then and return the promise. */
export const LAZY = 'arcana:lazy:';

const OWN_FOLDER = dirname(fileURLToPath(import.meta.url));
const BOT = 'arcana-bot';
const OWN_MANIFEST = join(OWN_FOLDER, '../../../package.json');
const LOOKING_UP = Symbol('looking up');

/**
 * Keeps packages out of the bundle, so that each is loaded once and by Node. Adds to `imports`
 * those that must be at hand before the bundle runs.
 */
export function linkPackages(hostNames: readonly string[], imports: Set<string>): Plugin {
  return {
    name: 'packages',
    setup(build) {
      build.onResolve({ filter: /^[^.#/]/ }, async (request) => {
        const { path, kind, namespace } = request;
        if (request.pluginData === LOOKING_UP || isAbsolute(path)) return undefined;
        if (namespace !== 'file' || isBuiltin(path)) return { path, external: true };

        const hosted = hostNames.includes(path);
        const file = hosted ? path : await findPackage(build, request);
        if (!file || (!hosted && file.endsWith('.json'))) return undefined;
        if (!hosted && missesTheBot(file)) return { path: file };
        if (!hosted && kind === 'require-call') return { path: file, external: true };

        const id = hosted ? path : pathToFileURL(file).href;
        if (kind === 'dynamic-import') return { path: id, namespace: 'lazy' };
        imports.add(id);
        return hosted ? { path: id, external: true } : { path: id, namespace: 'package' };
      });

      // Without this step between, a default import would receive the whole namespace.
      build.onLoad({ filter: /./, namespace: 'package' }, ({ path }) => {
        const id = JSON.stringify(path);
        return { contents: `export * from ${id}; export { default } from ${id};` };
      });

      // A module that exports `then` is awaited like a promise by the `import()` that asks for it.
      build.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => {
        const id = JSON.stringify(LAZY + path);
        return { contents: `export const then = (...next) => require(${id}).then(...next);` };
      });
    },
  };
}

/** Falls back on the bot's own packages, so that a copy of a shipped tome works in any folder. */
async function findPackage(build: PluginBuild, { path, kind, resolveDir }: OnResolveArgs) {
  for (const folder of [resolveDir, OWN_FOLDER]) {
    const found = await build.resolve(path, { kind, resolveDir: folder, pluginData: LOOKING_UP });
    if (found.path) return found.path;
  }
  return undefined;
}

/**
 * Whether the file's package needs the bot, and Node would give it none or another copy, as in a
 * clone. Such a package is bundled, and so is handed the bot like any tome.
 */
function missesTheBot(file: string): boolean {
  const needsBot = upFrom(dirname(file))
    .map((folder) => attempt(() => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))))
    .filter((manifest) => manifest?.name)
    .slice(0, 1)
    .some((manifest) => BOT in { ...manifest.dependencies, ...manifest.peerDependencies });
  return (
    needsBot && attempt(() => createRequire(file).resolve(`${BOT}/package.json`)) !== OWN_MANIFEST
  );
}

export function isCopyOfShipped(file: string, shippedDir: string): boolean {
  return dirname(file) !== shippedDir && filesIn(shippedDir).has(basename(withoutExtension(file)));
}

/** Lets a copy of a shipped tome use the shipped helpers that were not copied with it. */
export function lendHelpers(shippedDir: string, sources: Sources): Plugin {
  const { entry } = sources;
  return {
    name: 'helpers',
    setup(build) {
      build.onResolve({ filter: /^\.\// }, async ({ path, kind, resolveDir, ...request }) => {
        if (request.pluginData === LOOKING_UP || request.importer !== entry) return undefined;
        const lookIn = (folder: string) =>
          build.resolve(path, { kind, resolveDir: folder, pluginData: LOOKING_UP });
        if ((await lookIn(resolveDir)).path) return undefined;
        sources.awaitMissingImports();
        const shipped = await lookIn(shippedDir);
        return shipped.path ? { path: shipped.path } : undefined;
      });
    },
  };
}
