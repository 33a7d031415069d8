import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Session } from '../../src/practice/session.js';
import { serveWeb } from '../../src/practice/web/server.js';

/** What `arcana practice --web` starts, with an empty folder of tomes. */
export async function serve() {
  const plugins = mkdtempSync(join(tmpdir(), 'arcana-web-'));
  const session = new Session();
  await session.start({ ARCANA_PLUGINS: plugins });
  const web = await serveWeb(session);
  return {
    kit: session.kit,
    url: web.url,
    plugins,
    async close() {
      await web.close();
      await session.kit.close();
      rmSync(plugins, { recursive: true });
    },
  };
}
