import { readSettings, SetupError } from '../app/settings/settings.js';
import type { Invocation } from './command.js';

/** What `arcana` does with no command. */
export default async function choose(invocation: Invocation): Promise<number> {
  if (readSettings({ DISCORD_TOKEN: invocation.env.DISCORD_TOKEN }).token) {
    // Standard output is kept for the log.
    console.error('DISCORD_TOKEN is set, so this connects to Discord (arcana run).');
    return (await import('./run.js')).default(invocation);
  }
  if (invocation.nearMisses.some(({ hidesToken }) => hidesToken)) {
    throw new SetupError(
      'So DISCORD_TOKEN is not set. Mend that, or try arcana practice, which needs no token.',
    );
  }
  console.log('DISCORD_TOKEN is not set, so this opens the practice server (arcana practice).');
  return (await import('./practice.js')).default(invocation);
}
