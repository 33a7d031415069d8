import { readdirSync } from 'node:fs';
import { type Settings, SetupError } from '../app/settings/settings.js';

/** A folder that is not there yet is fine: it is watched for. */
export function checkPluginsFolder({ pluginsDir }: Settings): void {
  try {
    readdirSync(pluginsDir);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') return;
    throw new SetupError(
      `Set ARCANA_PLUGINS to a folder that this user can read, which ${pluginsDir} is not (${code}).`,
    );
  }
}
