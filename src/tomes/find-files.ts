import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { isReleasedTome } from '../spell/words/names/released-names.js';

const SOURCE = /\.[cm]?[jt]s$/;
/** Private helpers, tests, declarations, and what editors leave beside a file. */
const NEVER_A_TOME = /^[_.#~]|\.(test|spec|d)\.\w+$/;

/** Names the tome files that came with the bot, for a clone, where the owner's lie among them. */
export const SHIPPED_LIST = 'shipped.json';

export interface Found {
  readonly file: string;
  readonly isShipped: boolean;
  readonly isPackage?: boolean;
  /** Why there is nothing to load. `file` is then where a remedy would show. */
  readonly missing?: string;
}

/**
 * The files that may hold a tome, by their name without its extension. An owner's file replaces a
 * released one of the same name. Beside a newer one, it goes by its whole name.
 */
export function findTomeFiles(shippedDir: string, pluginsDir: string): Map<string, Found> {
  const found = new Map<string, Found>();
  const listed = shippedNames(shippedDir);
  const isShared = shippedDir === pluginsDir;
  for (const [stem, file] of filesIn(shippedDir)) {
    const isShipped = listed !== undefined && (!isShared || listed.includes(basename(file)));
    found.set(stem, { file, isShipped });
  }
  for (const [stem, file] of isShared ? [] : filesIn(pluginsDir)) {
    const isBesideNewer = found.get(stem)?.isShipped && !isReleasedTome(stem);
    found.set(isBesideNewer ? basename(file) : stem, { file, isShipped: false });
  }
  return found;
}

/** A folder without the list is an ordinary folder of tomes. */
function shippedNames(folder: string): string[] | undefined {
  const list = join(folder, SHIPPED_LIST);
  return isFile(list) ? JSON.parse(readFileSync(list, 'utf8')) : undefined;
}

export function withoutExtension(path: string): string {
  return path.replace(SOURCE, '');
}

export function filesIn(folder: string): Map<string, string> {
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
