import type { Client } from 'discord.js';
import type { CastStarter } from '../automation/cast-starter.js';
import { DAYS_AFTER_REMOVAL } from '../store/erasure/erasure.js';
import { DAY } from '../time/duration.js';

/** Erases a server's data some time after the bot is removed from it. */
export class Departures {
  constructor(
    private readonly starter: CastStarter,
    private readonly client: Client,
  ) {}

  /** discord.js tells of an outage with another event, and keeps that server in its cache. */
  listen(): void {
    const { services, track } = this.starter;
    const { store, clock } = services;
    this.client.on('guildDelete', ({ id }) => track(store.erasure.noteDeparture(id, clock.now())));
    this.client.on('guildCreate', ({ id }) => track(store.erasure.noteReturn(id)));
  }

  /** It also finds the servers that removed the bot, or took it back, while it was down. */
  async sweep(): Promise<void> {
    const { services, serves } = this.starter;
    const { store, clock, logger } = services;
    const departures = await store.erasure.departures();
    for (const server of (await store.erasure.servers()).filter(serves)) {
      // A client that is stopping knows no servers.
      if (!this.client.isReady()) return;
      const noticedAt = departures.get(server);
      if (this.client.guilds.cache.has(server)) {
        if (noticedAt !== undefined) await store.erasure.noteReturn(server);
      } else if (noticedAt === undefined) {
        await store.erasure.noteDeparture(server, clock.now());
        logger.info(
          { server },
          `I am not in a server, so its data goes in ${DAYS_AFTER_REMOVAL} days`,
        );
      } else if (clock.now() >= noticedAt + DAYS_AFTER_REMOVAL * DAY) {
        await store.erasure.forgetServer(server);
        logger.info({ server }, 'Erased the data of a server that removed the bot');
      }
    }
  }
}
