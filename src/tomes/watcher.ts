import { type FSWatcher, statSync, watch } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { Logger } from 'pino';

/** Long enough for an editor to finish a save that takes several steps. */
const QUIET_MS = 25;

/**
 * Tells when something may have changed at some paths, which need not exist yet. It watches
 * folders and never files, because many editors save by putting a new file in the old one's place.
 */
export class Watcher {
  #watches: FSWatcher[] = [];
  #timer?: NodeJS.Timeout;

  constructor(
    private readonly stirred: () => void,
    private readonly logger: Logger,
  ) {}

  /** Replaces all that was watched, since a folder that was made anew needs a new watch. */
  follow(paths: readonly string[]): void {
    const names = new Map<string, Set<string>>();
    const whole = new Set(paths.filter(isFolder));
    for (const path of paths) {
      const child = nearestWithParent(path);
      names.set(dirname(child), (names.get(dirname(child)) ?? new Set()).add(basename(child)));
    }
    const previous = this.#watches;
    this.#watches = [...new Set([...whole, ...names.keys()])].flatMap((folder) =>
      this.#watch(folder, whole.has(folder) ? undefined : names.get(folder)),
    );
    for (const old of previous) old.close();
  }

  stir(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(this.stirred, QUIET_MS);
  }

  close(): void {
    this.follow([]);
    clearTimeout(this.#timer);
  }

  #watch(folder: string, names?: Set<string>): FSWatcher[] {
    const warn = (err: unknown) =>
      this.logger.warn({ err }, `Cannot watch ${folder}; reload its tomes by hand`);
    const notice = (_event: string, name: string | null) => {
      // An event under the folder's own name says that the folder itself has gone.
      if (names && name && !names.has(name) && name !== basename(folder)) return;
      this.stir();
    };
    try {
      return [watch(folder, notice).on('error', warn)];
    } catch (error) {
      warn(error);
      return [];
    }
  }
}

/** The path itself, or the first missing folder on the way to it. */
function nearestWithParent(path: string): string {
  const parent = dirname(path);
  return parent === path || isFolder(parent) ? path : nearestWithParent(parent);
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
