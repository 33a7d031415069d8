import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Environment } from '../../app/settings/settings.js';
import type { PracticeServer } from '../server/server.js';
import type { PracticeOptions } from './practice.js';

export type Defer = (cleanup: () => unknown) => void;

/** The bot's settings, with a folder and a store that are removed afterwards. */
export async function environmentFor(
  server: PracticeServer,
  options: PracticeOptions,
  defer: Defer,
): Promise<Environment> {
  const home = await mkdtemp(join(tmpdir(), 'arcana-practice-'));
  defer(() => rm(home, { recursive: true, force: true, maxRetries: 3 }));
  await mkdir(join(home, 'plugins'));
  return {
    DISCORD_TOKEN: server.token,
    // discord.js keeps to its allowance in real time.
    DISCORD_REQUESTS_PER_SECOND: options.rateLimits ? '50' : '1000000',
    ARCANA_CASTS_PER_MINUTE: '0',
    ARCANA_PLUGINS: resolve(options.plugins ?? join(home, 'plugins')),
    ARCANA_DATA_DIR: join(home, 'data'),
    // Even an empty value keeps a process that reads `.env` away from the real database.
    DATABASE_URL: options.env?.DATABASE_URL ?? (await scratchDatabase(defer)),
    ...options.env,
    DISCORD_API_URL: server.apiUrl,
  };
}

async function scratchDatabase(defer: Defer): Promise<string> {
  const adminUrl = process.env.ARCANA_TEST_DATABASE_URL;
  if (!adminUrl) return '';
  const { freshDatabase } = await import('../../store/database/scratch.js');
  const database = await freshDatabase(adminUrl);
  defer(() => database.drop());
  return database.url;
}
