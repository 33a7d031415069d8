import { createRequire, Module } from 'node:module';
import { Tome } from '../spell/words/tome.js';
import type { Bundle } from './build/build-cache.js';
import { LAZY, TIMERS } from './build/packages.js';
import type { Timers } from './timers.js';

/** The modules that a tome shares with the bot, rather than loading copies of its own. */
export type HostModules = Record<string, () => Promise<object>>;

type CompilingModule = Module & { _compile(code: string, name: string): void };

/** Runs a bundle. Node drops its source map once the returned module is let go. */
export async function evaluate(bundle: Bundle, host: HostModules, timers: Timers): Promise<Module> {
  const load = (id: string): Promise<object> => host[id]?.() ?? import(id);
  const ready = new Map<string, object>([[TIMERS, timers.globals]]);
  for (const id of bundle.imports) {
    const namespace = await load(id);
    ready.set(id, id in host ? namespace : { __esModule: true, ...namespace });
  }

  const nodeRequire = createRequire(bundle.file);
  const module = new Module(bundle.name) as CompilingModule;
  module.filename = bundle.file;
  module.require = (id: string) =>
    id.startsWith(LAZY) ? load(id.slice(LAZY.length)) : (ready.get(id) ?? nodeRequire(id));
  // So that the stack of a word that throws names its author's file and line.
  process.setSourceMapsEnabled(true);
  module._compile(bundle.code, bundle.name);
  return module;
}

/** The default export, or else the only export that is a tome. */
export function exportedTome({ exports }: Module): Tome | undefined {
  const main: unknown = exports?.default ?? exports;
  if (main instanceof Tome) return main;
  const [tome, another] = new Set(Object.values(exports ?? {}).filter((it) => it instanceof Tome));
  if (another) throw new Error('This file exports several tomes; give each a file of its own.');
  return tome;
}
