import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Events, PermissionFlagsBits } from 'discord.js';
import type { Logger } from 'pino';
import type { Tome } from '../spell/words/tome.js';
import type { Clock } from '../time/clock.js';
import { userCacheDir } from '../tomes/build/cache-folder.js';
import type { TomeHost } from '../tomes/lifetime.js';
import { TomeRegistry } from '../tomes/tome-registry.js';

const SHIPPED = fileURLToPath(new URL('../../plugins', import.meta.url));

/** Tomes share these with the bot, so that they work in a folder with no `node_modules`. */
const HOST_MODULES = {
  'arcana-bot': () => import('../index.js'),
  'arcana-bot/dsl': () => import('../dsl/index.js'),
  'discord.js': async () => createRequire(import.meta.url)('discord.js'),
};

const PLATFORM = {
  permissions: Object.keys(PermissionFlagsBits),
  // discord.js 14 still sends `clientReady` under its old name too.
  events: [...Object.values(Events), 'ready'],
};

export function createRegistry(options: {
  fixed: readonly Tome[];
  pluginsDir: string;
  packages: readonly string[] | undefined;
  clock: Clock;
  logger: Logger;
  host: TomeHost;
}): TomeRegistry {
  return new TomeRegistry({
    ...options,
    shippedDir: SHIPPED,
    cacheDir: userCacheDir(),
    hostModules: HOST_MODULES,
    platform: PLATFORM,
  });
}
