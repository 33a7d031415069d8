import { setTimeout } from 'node:timers/promises';
import pg from 'pg';
import type { News } from './backend.js';

/** SQL for the name of the channel. Bots in different schemas of one database keep apart. */
export const CHANNEL = `'arcana_' || md5(current_schema())`;

const HEARTBEAT_MS = 5000;
const RECONNECT_MS = 250;
/** Makes the server drop, within half a minute, the lock of a machine that has lost power. */
const KEEPALIVE =
  'set tcp_keepalives_idle = 10; set tcp_keepalives_interval = 5; set tcp_keepalives_count = 3';

/** One lasting connection to PostgreSQL, which holds this process's lock and listens for news. */
export class Presence {
  readonly #config: pg.ClientConfig;
  readonly #worker: string;
  readonly #hear: (news: News) => void;
  #client?: pg.Client;
  #stopped = false;

  constructor(config: pg.ClientConfig, worker: string, hear: (news: News) => void) {
    this.#config = config;
    this.#worker = worker;
    this.#hear = hear;
  }

  async start(): Promise<void> {
    const client = new pg.Client(this.#config);
    const hangUp = () => void client.end();
    this.#client = client;
    client.on('error', hangUp);
    client.on('notification', ({ payload }) => this.#receive(payload));
    try {
      await client.connect();
      await client.query(KEEPALIVE);
      // Shared, since the server may still count our last connection as its holder.
      const { rows } = await client.query(
        `select pg_advisory_lock_shared(hashtextextended($1, 0)), ${CHANNEL} as channel`,
        [this.#worker],
      );
      await client.query(`listen ${client.escapeIdentifier(rows[0].channel)}`);
    } catch (error) {
      hangUp();
      throw error;
    }
    const heartbeat = setInterval(() => client.query('select 1').catch(hangUp), HEARTBEAT_MS);
    client.once('end', () => {
      clearInterval(heartbeat);
      void this.#reconnect();
    });
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    await this.#client?.end();
  }

  async #reconnect(): Promise<void> {
    while (!this.#stopped) {
      try {
        await this.start();
        return this.#hear({ about: 'everything' });
      } catch {
        await setTimeout(RECONNECT_MS);
      }
    }
  }

  #receive(payload = ''): void {
    let news: News;
    try {
      news = JSON.parse(payload);
    } catch {
      news = { about: 'everything' };
    }
    // Outside pg's parser, which a listener that throws would leave half way through a packet.
    queueMicrotask(() => this.#hear(news));
  }
}
