import { readSettings } from '../app/settings/settings.js';
import { backup } from '../store/backup/backup.js';
import { placeOf } from '../store/database/database.js';
import type { Invocation } from './command.js';

export default async function ({
  env,
  operand: file,
  replace,
  plain,
}: Invocation): Promise<number> {
  const settings = readSettings(env);
  const rows = await backup(settings, file, { replace, plain });
  const how = settings.storeKey && !plain ? ', encrypted with ARCANA_STORE_KEY' : '';
  console.log(`Backed up ${placeOf(settings)} to ${file} (rows: ${rows})${how}.`);
  return 0;
}
