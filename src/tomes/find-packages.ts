import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { exports as exportedBy } from 'resolve.exports';
import { attempt, upFrom } from './build/cache-folder.js';
import type { Found } from './find-files.js';

const PACKAGE_NAME = /^(@[^/]+\/)?[^/]+/;

/** The file that importing `specifier` would give, from the first of the folders that has it. */
export function findPackage(specifier: string, folders: readonly string[]): Found {
  const [name = specifier] = PACKAGE_NAME.exec(specifier) ?? [];
  const manifests = folders
    .flatMap((folder) => upFrom(folder))
    .map((folder) => join(folder, 'node_modules', name, 'package.json'));
  const manifest = manifests.find((path) => existsSync(path));
  const found = { isShipped: false, isPackage: true };
  if (!manifest) {
    const missing = `The package ${name} is not installed. Run: npm install ${name}`;
    return { ...found, file: manifests[0] ?? name, missing };
  }
  const file = attempt(() => entryOf(manifest, `.${specifier.slice(name.length)}`));
  if (file && existsSync(file)) return { ...found, file };
  return { ...found, file: manifest, missing: `The package has no file for ${specifier}.` };
}

function entryOf(manifest: string, subpath: string): string {
  const described = JSON.parse(readFileSync(manifest, 'utf8'));
  if (!described.exports)
    return createRequire(manifest).resolve(`${subpath}${subpath === '.' ? '/' : ''}`);
  const [entry = ''] =
    attempt(() => exportedBy(described, subpath)) ??
    exportedBy(described, subpath, { require: true }) ??
    [];
  return join(manifest, '..', entry);
}
