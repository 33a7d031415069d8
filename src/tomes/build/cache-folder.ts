import { createHash, randomUUID } from 'node:crypto';
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';

const MOST_ENTRIES = 500;
const MOST_BYTES = 50_000_000;
/** An entry, or a draft of one that a killed process left. */
const OWN_FILE = /^[0-9a-f]{64}(\.|$)/;
const OTHERS_WRITE = 0o022;
/** In such a folder, as in /tmp, nobody can move or delete what is another's. */
const STICKY = 0o1000;

export const digest = (data: string | Buffer) => createHash('sha256').update(data).digest('hex');

/** Where this user's builds are kept. An account with no home has no such place. */
export function userCacheDir(): string | undefined {
  const homes = [process.env.XDG_CACHE_HOME, attempt(() => join(homedir(), '.cache'))];
  const home = homes.find((path) => path && isAbsolute(path));
  return home && join(home, 'arcana', 'tomes');
}

/** Texts by key, in a folder that no other user can write. Whatever goes wrong is only a miss. */
export class CacheFolder {
  #grown = false;

  constructor(private readonly path: string | undefined) {}

  get(key: string): string | undefined {
    return this.#inFolder((folder) => {
      const file = join(folder, digest(key));
      const [seal, text = ''] = readFileSync(file, 'utf8').split(/\n(.*)/s);
      if (seal !== digest(key + text)) return undefined;
      attempt(() => utimesSync(file, new Date(), new Date()));
      return text;
    });
  }

  set(key: string, text: string): void {
    attempt(() => this.path && mkdirSync(this.path, { recursive: true, mode: 0o700 }));
    this.#inFolder((folder) => {
      this.#grown = true;
      const file = join(folder, digest(key));
      const draft = `${file}.${randomUUID()}`;
      writeFileSync(draft, `${digest(key + text)}\n${text}`, { mode: 0o600 });
      renameSync(draft, file);
    });
  }

  /** Deletes the entries that were used longest ago, until the rest are within the limits. */
  trim(): void {
    if (!this.#grown) return;
    this.#grown = false;
    this.#inFolder((folder) => {
      const entries = readdirSync(folder)
        .filter((name) => OWN_FILE.test(name))
        .map((name) => join(folder, name))
        .flatMap((file) => attempt(() => ({ file, stats: statSync(file) })) ?? [])
        .sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs);
      let bytes = 0;
      for (const [index, { file, stats }] of entries.entries()) {
        if (index < MOST_ENTRIES && bytes + stats.size <= MOST_BYTES) bytes += stats.size;
        else attempt(() => rmSync(file));
      }
    });
  }

  #inFolder<T>(work: (folder: string) => T): T | undefined {
    return attempt(() => {
      const folder = this.path && realpathSync.native(this.path);
      return folder && isPrivate(folder) ? work(folder) : undefined;
    });
  }
}

/** Whoever can write a folder above this one could put a folder of their own in its place. */
function isPrivate(folder: string): boolean {
  const user = process.geteuid?.();
  // Windows has no such modes, but keeps other users out of a home.
  if (user === undefined) return folder.startsWith(join(homedir(), '/'));
  return upFrom(folder).every((path) => {
    const { uid, mode } = statSync(path);
    const closed = !(mode & OTHERS_WRITE) || (path !== folder && mode & STICKY);
    return closed && (uid === user || uid === 0);
  });
}

/** A path, and each folder above it. */
export function upFrom(path: string): string[] {
  return dirname(path) === path ? [path] : [path, ...upFrom(dirname(path))];
}

export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
