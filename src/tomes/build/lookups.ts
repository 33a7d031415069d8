import { readdirSync, readFileSync, realpathSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, isAbsolute, join, parse, resolve } from 'node:path';
import type { Plugin } from 'esbuild';
import { attempt, digest, upFrom } from './cache-folder.js';

/** What was found at each path that decided which file an import means. */
export type Lookups = Record<string, string>;

const PACKAGE_NAME = /^(@[^/]+\/)?[^/]+/;

/** `seen` is what has been found a moment ago, for another tome. It is added to. */
export function stillHold(lookups: Lookups, seen: Lookups): boolean {
  return Object.entries(lookups).every(([path, found]) => {
    seen[path] ??= lookAt(path);
    return seen[path] === found;
  });
}

/**
 * Fills `lookups` with each place where esbuild may look, before it does. It must come first among
 * the plugins, and so also sees the searches that the others make.
 */
export function recordLookups(lookups: Lookups, hostNames: readonly string[]): Plugin {
  const note = (path: string) => {
    lookups[path] ??= lookAt(path);
  };
  const noteManifests = (path: string) => {
    for (const folder of upFrom(path)) note(join(folder, 'package.json'));
  };
  return {
    name: 'lookups',
    setup(build) {
      build.onResolve({ filter: /./, namespace: 'file' }, ({ path, resolveDir }) => {
        if (isBuiltin(path) || hostNames.includes(path)) return undefined;
        for (const target of targetsOf(path, resolveDir)) {
          note(target);
          note(join(target, 'index'));
          noteManifests(target);
        }
        return undefined;
      });
      build.onLoad({ filter: /./, namespace: 'file' }, ({ path }) => {
        note(path);
        noteManifests(dirname(path));
        return undefined;
      });
    },
  };
}

function targetsOf(specifier: string, from: string): string[] {
  if (specifier.startsWith('.') || isAbsolute(specifier)) return [resolve(from, specifier)];
  const [name = specifier] = PACKAGE_NAME.exec(specifier) ?? [];
  return upFrom(from).flatMap((folder) =>
    [name, specifier].map((path) => join(folder, 'node_modules', path)),
  );
}

/** A manifest's text, or else the files that could answer to this path, under any extension. */
function lookAt(path: string): string {
  const { dir, name, base } = parse(path);
  if (base === 'package.json') return attempt(() => digest(readFileSync(path))) ?? '';
  return (attempt(() => readdirSync(dir)) ?? [])
    .filter((other) => `${other}.`.toLowerCase().startsWith(`${name}.`.toLowerCase()))
    .sort()
    .map((other) => attempt(() => realpathSync.native(join(dir, other))))
    .join('\n');
}
