import { readSettings } from '../app/settings.js';
import { openPractice } from '../practice/chat/open.js';
import type { Invocation } from './command.js';
import { checkPluginsFolder } from './plugins-folder.js';

export default async function practice({ env }: Invocation): Promise<number> {
  checkPluginsFolder(readSettings({ ARCANA_PLUGINS: env.ARCANA_PLUGINS }));
  await openPractice({ env, input: process.stdin, output: process.stdout });
  return 0;
}
