import { EventEmitter } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pino } from 'pino';
import { expect, onTestFinished } from 'vitest';
import type { Clock } from '../../src/time/clock.js';
import { userCacheDir } from '../../src/tomes/build/cache-folder.js';
import { type RegistryOptions, TomeRegistry } from '../../src/tomes/tome-registry.js';

type Files = Record<string, string | Buffer>;

/** A tome's source: `before` is on line 2 and `body` on line 4. */
export function source(name: string, body = '', before = ''): string {
  return `import { tome } from 'arcana-bot'; import { note } from 'probe';
${before}
export default tome('${name}', (t) => {
  ${body}
});
`;
}

/** A tome with one type for each of `words`. */
export function saying(name: string, ...words: string[]): string {
  return source(name, words.map((word) => `t.type('${word}', () => 1);`).join(' '));
}

/** A registry over `shipped` and `plugins` in a temporary folder, with a host that tests control. */
export async function workshop(
  files: Files,
  { watch = true, activate = true, ...options }: Partial<RegistryOptions> & Flags = {},
) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'arcana tomes (ü) ')));
  const path = (name: string) => join(root, name);
  const write = (some: Files) => {
    for (const [name, content] of Object.entries(some)) {
      mkdirSync(dirname(path(name)), { recursive: true });
      writeFileSync(path(name), content);
    }
  };
  write(files);

  const notes: unknown[] = [];
  const log: string[] = [];
  const events = new EventEmitter();
  const clock = new HandClock();
  let casts = Promise.resolve();
  let endCast = () => {};
  const registry = new TomeRegistry({
    fixed: [],
    shippedDir: path('shipped'),
    pluginsDir: path('plugins'),
    cacheDir: userCacheDir(),
    hostModules: {
      'arcana-bot': () => import('../../src/index.js'),
      probe: async () => ({ note: (what: unknown) => notes.push(what) }),
    },
    platform: { permissions: [], events: ['ping', 'one', 'two'] },
    clock,
    logger: pino({}, { write: (line) => log.push(line) }),
    host: {
      context: () => ({}) as never,
      listen(_, event, listener) {
        events.on(event, listener);
        return () => events.off(event, listener);
      },
      drained: () => casts,
    },
    ...options,
  });
  onTestFinished(async () => {
    endCast();
    await registry.close();
    rmSync(root, { recursive: true });
  });
  await registry.open({ watch, activate });

  const words = () =>
    registry.vocabulary.tomes.flatMap((tome) => tome.definitions.map(({ word }) => word)).sort();
  return {
    ...{ registry, path, write, words, notes, log, events, clock },
    entry: (name: string) => registry.list().find((listing) => listing.name === name),
    states: () => Object.fromEntries(registry.list().map(({ name, state }) => [name, state])),
    /** Waits on the watcher alone. */
    seesWords: (...expected: string[]) => eventually(words).toEqual(expected),
    async save(some: Files) {
      write(some);
      await registry.idle();
    },
    async remove(name: string) {
      rmSync(path(name), { recursive: true });
      await registry.idle();
    },
    /** Returns a function that ends the cast. */
    beginCast() {
      casts = new Promise((resolve) => {
        endCast = resolve;
      });
      return endCast;
    },
  };
}

export function eventually<T>(read: () => T) {
  return expect.poll(read, { timeout: 30_000, interval: 10 });
}

interface Flags {
  watch?: boolean;
  activate?: boolean;
}

class HandClock implements Clock {
  readonly pending = new Set<() => unknown>();

  now = () => 0;

  after(_ms: number, task: () => unknown) {
    const entry = () => task();
    this.pending.add(entry);
    return () => void this.pending.delete(entry);
  }

  /** Runs all that is waiting, however far off. */
  tick(): void {
    for (const task of [...this.pending]) {
      this.pending.delete(task);
      task();
    }
  }
}
