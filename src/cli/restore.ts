import { readSettings } from '../app/settings/settings.js';
import { restore } from '../store/backup/backup.js';
import { placeOf } from '../store/database/database.js';
import type { Invocation } from './command.js';

export default async function ({ env, operand: file, replace }: Invocation): Promise<number> {
  const settings = readSettings(env);
  const rows = await restore(settings, file, { replace });
  console.log(`Restored ${file} to ${placeOf(settings)} (rows: ${rows}).`);
  return 0;
}
