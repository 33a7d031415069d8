import { readdirSync, statSync } from 'node:fs';
import { basename, extname, join } from 'node:path';

const SOURCE = /\.[cm]?[jt]s$/;
/** Private helpers, tests, declarations, and what editors leave beside a file. */
const NEVER_A_TOME = /^[_.#~]|\.(test|spec|d)\.\w+$/;

/**
 * The files that may hold a tome, by their name without its extension. A file in a later folder
 * replaces the one of the same name in an earlier folder.
 */
export function findTomeFiles(folders: readonly string[]): Map<string, string> {
  return new Map(folders.flatMap((folder) => [...filesIn(folder)]));
}

export function withoutExtension(path: string): string {
  return path.replace(SOURCE, '');
}

function filesIn(folder: string): Map<string, string> {
  const files = new Map<string, string>();
  for (const name of namesIn(folder).sort()) {
    const file = join(folder, name);
    if (!SOURCE.test(name) || NEVER_A_TOME.test(name) || !isFile(file)) continue;
    // Of `a.js` and `a.ts` side by side, neither may silently hide the other.
    const stem = basename(name, extname(name));
    files.set(files.has(stem) ? name : stem, file);
  }
  return files;
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
    throw new Error(`The plugins folder ${folder} is not a folder that can be read.`, {
      cause: error,
    });
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
