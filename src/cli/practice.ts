import { readSettings } from '../app/settings/settings.js';
import { openPractice } from '../practice/chat/open.js';
import type { Invocation } from './command.js';
import { checkPluginsFolder } from './plugins-folder.js';

export default async function practice({ env, web }: Invocation): Promise<number> {
  checkPluginsFolder(readSettings({ ARCANA_PLUGINS: env.ARCANA_PLUGINS }));
  if (web) {
    const { openWeb } = await import('../practice/web/open.js');
    const stopped = new Promise((stop) => process.on('SIGINT', stop).on('SIGTERM', stop));
    await openWeb(env, console.log, stopped);
  } else {
    await openPractice({ env, input: process.stdin, output: process.stdout });
  }
  return 0;
}
