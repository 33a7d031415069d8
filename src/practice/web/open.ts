import type { Environment } from '../../app/settings/settings.js';
import { Session } from '../session.js';
import { serveWeb } from './server.js';

/** Serves the page until `stopped` resolves. Nothing is kept. */
export async function openWeb(
  env: Environment,
  print: (line: string) => void,
  stopped: Promise<unknown>,
): Promise<void> {
  const session = new Session().on('notice', ({ text }) => print(text));
  await session.start(env);
  const { kit } = session;
  try {
    const web = await serveWeb(session);
    print(`Open ${web.url} to see ${kit.guild.name}, a practice server on this computer.`);
    print(`Tomes saved in ${kit.pluginsDir} load at once. Ctrl+C leaves.`);
    await stopped;
    await web.close();
  } finally {
    await kit.close();
  }
}
