import type { Logger } from 'pino';
import { Agenda } from '../automation/agenda.js';
import type { Backstage } from '../automation/backstage.js';
import { endingJob } from '../automation/endings.js';
import { Resumption } from '../automation/resumption.js';
import { Schedules } from '../automation/schedules.js';
import { Wards } from '../automation/wards.js';
import { Casts } from '../bot/casts.js';
import { Controls } from '../bot/controls.js';
import { Facets } from '../bot/facets.js';
import { Questions } from '../bot/questions.js';
import { ServerSettings } from '../bot/server-settings.js';
import type { Services } from '../bot/services.js';
import { Connection, createClient } from '../discord/connection.js';
import { Nonces } from '../discord/outlets.js';
import { Rosters } from '../discord/roster.js';
import { DiscordStage, type Surroundings } from '../discord/scene.js';
import { Transport } from '../discord/transport.js';
import type { House } from '../house/house.js';
import { houseTomes } from '../house/index.js';
import type { Tome } from '../spell/tome.js';
import type { Store } from '../store/store.js';
import type { Clock } from '../time/clock.js';
import { Errands } from './errands.js';
import { tomeLoggers } from './logger.js';
import type { Settings } from './settings.js';
import { createShelf } from './shelf.js';
import { tomeHost } from './tome-host.js';

export interface Ingredients {
  readonly settings: Settings;
  readonly logger: Logger;
  readonly clock: Clock;
  readonly store: Store;
  readonly tomes: readonly Tome[];
}

export type Parts = ReturnType<typeof wire>;

/** The one place where the parts are handed to each other. It starts nothing. */
export function wire({ settings, logger, clock, store, tomes }: Ingredients) {
  const errands = new Errands(logger);
  const { track } = errands;
  const owners = new Set(settings.owners);
  const ownTomes = houseTomes(() => house);
  const ownNames = new Set(ownTomes.map(({ name }) => name));
  // What is not a server's, such as a direct message, reaches whichever process has shard 0.
  const serves = (serverId: string) =>
    settings.shards.includes(
      /^\d+$/.test(serverId) ? Number((BigInt(serverId) >> 22n) % BigInt(settings.shardCount)) : 0,
    );

  const transport = new Transport(clock);
  const client = createClient(settings, transport);
  const connection = new Connection(client, settings, logger);
  const rosters = new Rosters(client, logger);
  const surroundings: Surroundings = { client, clock, rosters, transport, nonces: new Nonces() };
  const stage = new DiscordStage(surroundings);

  const isAvailable = (serverId: string) => stage.isAvailable(serverId);
  const agenda = new Agenda({ store, clock, logger, serves, isAvailable, track });
  const services: Services = {
    clock,
    logger,
    loggerOf: tomeLoggers(logger),
    store,
    settings: new ServerSettings(store.entries, settings.prefix),
    controls: new Controls(clock),
    questions: new Questions(),
    facets: new Facets(),
    vocabulary: () => shelf.vocabulary,
    isHouse: (name) => ownNames.has(name),
    endAt: (serverId, cast, dueAt) => agenda.put(serverId, `end:${cast}`, dueAt),
  };
  const casts: Casts = new Casts(services, () => resumption.soon());
  const backstage: Backstage = { services, casts, stage, serves, track };
  const wards = new Wards(backstage);
  const resumption = new Resumption(backstage);
  const schedules = new Schedules(backstage, agenda);
  agenda.handle('end', endingJob(backstage));

  const fixed = [...ownTomes, ...tomes];
  const host = tomeHost(backstage, surroundings);
  const shelf = createShelf({ fixed, pluginsDir: settings.pluginsDir, clock, logger, host });
  const { retentionDays } = settings;
  const house: House = { shelf, casts, schedules, retentionDays, isOwner: (id) => owners.has(id) };

  return {
    ...backstage,
    surroundings,
    connection,
    agenda,
    wards,
    resumption,
    shelf,
    errands,
    owners,
  };
}
