import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Counter, collectDefaultMetrics, Gauge, Registry } from 'prom-client';
import { SetupError } from './settings/settings.js';
import type { RunningBot } from './start.js';

type CurrentBot = () => RunningBot | undefined;

/** Serves /healthz and /metrics until the process ends, and returns the port. */
export async function startMonitor(
  { port, host }: { port: number; host: string },
  bot: CurrentBot,
): Promise<number> {
  const registry = metricsOf(bot);
  let examination: Promise<string | undefined> | undefined;

  async function answer(path?: string): Promise<[status: number, body: string]> {
    if (path === '/metrics') return [200, await registry.metrics()];
    if (path !== '/healthz') return [404, 'There are /healthz and /metrics.\n'];
    // Shared, so that eager probes do not pile up on a slow store.
    examination ??= ailmentOf(bot()).finally(() => {
      examination = undefined;
    });
    const ailment = await examination;
    return ailment ? [503, `${ailment}\n`] : [200, 'ok\n'];
  }

  const server = createServer(async (request, response) => {
    const [status, body] = await answer(request.url?.split('?')[0]);
    response.writeHead(status, { 'content-type': registry.contentType }).end(body);
  });
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw new SetupError(
      `Set ARCANA_METRICS_PORT and ARCANA_METRICS_HOST to a free port on this machine: ${host}:${port} cannot be used (${(error as NodeJS.ErrnoException).code}).`,
    );
  }
  return (server.address() as AddressInfo).port;
}

async function ailmentOf(bot: RunningBot | undefined): Promise<string | undefined> {
  if (!bot?.connected()) return 'The gateway is not connected.';
  return bot.store.ping().then(
    () => undefined,
    (error: Error) => error.message,
  );
}

function metricsOf(bot: CurrentBot): Registry {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });

  function gauge(name: string, help: string, read: (bot: RunningBot) => number): void {
    new Gauge({
      name,
      help,
      registers,
      collect() {
        const current = bot();
        this.set(current ? read(current) : 0);
      },
    });
  }
  gauge('arcana_gateway_connected', '1 while every shard is up', (bot) => Number(bot.connected()));
  gauge(
    'arcana_servers',
    'Servers that this process serves',
    (bot) => bot.client.guilds.cache.size,
  );
  gauge('arcana_casts_running', 'Casts under way', (bot) => bot.stats.running);

  new Counter({
    name: 'arcana_casts_total',
    help: 'Casts that have ended',
    labelNames: ['outcome'],
    registers,
    collect() {
      this.reset();
      for (const [outcome, count] of Object.entries(bot()?.stats.casts ?? {})) {
        this.inc({ outcome }, count);
      }
    },
  });
  return registry;
}
