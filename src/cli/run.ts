import { setTimeout } from 'node:timers/promises';
import type { Logger } from 'pino';
import { createLogger } from '../app/logger.js';
import { readSettings, SetupError } from '../app/settings/settings.js';
import type { RunningBot } from '../app/start.js';
import type { Invocation } from './command.js';
import { checkPluginsFolder } from './plugins-folder.js';

/** Docker and most supervisors kill after ten seconds. */
const STOP_LIMIT_MS = 9500;
/** The bot takes casts a moment before its start has ended, and those deserve a graceful stop. */
const START_GRACE_MS = 1000;

export default async function run({ env }: Invocation): Promise<number> {
  const settings = readSettings(env);
  if (!settings.token) {
    throw new SetupError(
      "Set DISCORD_TOKEN in .env to your bot's token, or try arcana practice, which needs none.",
    );
  }
  checkPluginsFolder(settings);
  const logger = createLogger(settings);
  const interrupted = interruption(logger);
  let bot: RunningBot | undefined;

  // First, so that a port in use does not cost one of the day's logins.
  if (settings.metrics) {
    const { startMonitor } = await import('../app/monitor.js');
    const port = await startMonitor(settings.metrics, () => bot);
    logger.info({ host: settings.metrics.host, port }, 'Serving /healthz and /metrics');
  }

  const { startBot } = await import('../app/start.js');
  const afterInterruption = (ms: number) => interrupted.then((status) => setTimeout(ms, status));
  const overdue = afterInterruption(STOP_LIMIT_MS);
  const started = await Promise.race([
    startBot({ settings, logger }),
    afterInterruption(START_GRACE_MS),
  ]);
  if (typeof started === 'number') return started;
  bot = started;

  const ending = await Promise.race([bot.fatal, interrupted]);
  const stopped = await Promise.race([
    bot.stop().then(() => true),
    overdue,
    setTimeout(STOP_LIMIT_MS),
  ]);
  if (stopped !== true) logger.warn('Did not stop in time; the next start finishes what is left');
  if (typeof ending === 'number') return ending;
  console.error(ending.message);
  return 1;
}

/** Resolves to an exit status when the process is told to end, or cannot safely go on. */
function interruption(logger: Logger): Promise<number> {
  process.on('unhandledRejection', (err) => logger.error({ err }, 'A promise failed unheeded'));
  return new Promise((resolve) => {
    process.on('uncaughtException', (err) => {
      resolve(1);
      logger.fatal({ err }, 'Stopping after an uncaught exception');
    });
    // A second signal changes nothing, as npm passes on the Ctrl-C that the terminal also sends.
    for (const signal of ['SIGINT', 'SIGTERM']) {
      process.on(signal, () => {
        resolve(0);
        logger.info(`Stopping on ${signal}`);
      });
    }
  });
}
