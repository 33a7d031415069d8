import type { Logger } from 'pino';
import type { CastStarter } from '../automation/cast-starter.js';
import { JobRunner } from '../automation/jobs/job-runner.js';
import { endingJob } from '../automation/jobs/timed-ends.js';
import { TimedTargets } from '../automation/jobs/timed-targets.js';
import { UnfinishedCasts } from '../automation/jobs/unfinished-casts.js';
import { Schedules } from '../automation/schedules/schedules.js';
import { Wards } from '../automation/wards/wards.js';
import { StateLocks } from '../bot/act/state-locks.js';
import { Controls } from '../bot/reply/controls/controls.js';
import { Questions } from '../bot/reply/controls/questions.js';
import type { Services } from '../bot/run/services.js';
import { RunningCasts } from '../bot/running-casts.js';
import { ServerSettings } from '../bot/settings/server-settings.js';
import { MessageCounter } from '../discord/activity/message-counter.js';
import { OUTSIDE_ACTIONS } from '../discord/audit/actions.js';
import { AuditLogs } from '../discord/audit/reader.js';
import { Connection, createClient } from '../discord/client/connection.js';
import { MemberLists } from '../discord/client/members/member-lists.js';
import { MessageMemory } from '../discord/client/messages/message-memory.js';
import { Nonces } from '../discord/client/nonces.js';
import type { Surroundings } from '../discord/client/surroundings.js';
import { Transport } from '../discord/client/transport.js';
import { DiscordLinks } from '../discord/send/server-link.js';
import type { House } from '../house/house.js';
import { houseTomes } from '../house/index.js';
import type { Tome } from '../spell/words/tome.js';
import type { Store } from '../store/store.js';
import type { Clock } from '../time/clock.js';
import { BackgroundTasks } from './background-tasks.js';
import { createRegistry } from './create-registry.js';
import { Departures } from './departures.js';
import { keepFromLog, tomeLoggers } from './logger.js';
import type { Settings } from './settings/settings.js';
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
  const background = new BackgroundTasks(logger);
  const { track } = background;
  const owners = new Set(settings.owners);
  const ownTomes = houseTomes(() => house);

  // What is not a server's, such as a direct message, reaches whichever process has shard 0.
  const serves = (serverId: string) =>
    settings.shards.includes(
      /^\d+$/.test(serverId) ? Number((BigInt(serverId) >> 22n) % BigInt(settings.shardCount)) : 0,
    );

  const transport = new Transport(clock);
  const memory = new MessageMemory(clock);
  const client = createClient(settings, transport, memory);
  const connection = new Connection(client, settings, logger);
  const memberLists = new MemberLists(client, logger);
  const surroundings: Surroundings = {
    client,
    clock,
    memberLists,
    memory,
    transport,
    nonces: new Nonces(),
  };
  const links = new DiscordLinks(surroundings);

  const isAvailable = (serverId: string) => links.isAvailable(serverId);
  const jobRunner = new JobRunner({ store, clock, logger, serves, isAvailable, track });
  const controls = new Controls(clock, store.entries);
  const services: Services = {
    clock,
    logger,
    loggerOf: tomeLoggers(logger),
    store,
    settings: new ServerSettings(store.entries, settings.prefix, (secret) =>
      keepFromLog(logger, secret),
    ),
    controls,
    questions: new Questions(clock, controls),
    get events() {
      return wards;
    },
    outside: OUTSIDE_ACTIONS,
    locks: new StateLocks(),
    vocabulary: () => registry.vocabulary,
    isHouse: (name) => ownTomes.some((tome) => registry.vocabulary.formOf(tome).name === name),
    endAt: (serverId, cast, dueAt) => jobRunner.put(serverId, `end:${cast}`, dueAt),
    follow: (serverId, ids) => timedTargets.follow(serverId, ids),
  };
  const casts: RunningCasts = new RunningCasts(services, () => unfinished.soon());
  const starter: CastStarter = { services, casts, links, serves, track };
  const wards: Wards = new Wards(starter);
  const unfinished = new UnfinishedCasts(starter);
  const schedules = new Schedules(starter, jobRunner);
  const timedTargets: TimedTargets = new TimedTargets(starter);
  jobRunner.handle('end', endingJob(starter, timedTargets));

  const auditLogs = new AuditLogs(services, surroundings, track);
  const messageCounter = new MessageCounter(services, client, track);

  const fixed = [...ownTomes, ...tomes];
  const host = tomeHost(starter, surroundings);
  const { pluginsDir, packages } = settings;
  const registry = createRegistry({ fixed, pluginsDir, packages, clock, logger, host });
  const { retentionDays } = settings;
  const house: House = {
    services,
    registry,
    casts,
    links,
    schedules,
    auditLogs,
    retentionDays,
    isOwner: (id) => owners.has(id),
  };

  return {
    ...starter,
    surroundings,
    connection,
    jobRunner,
    wards,
    timedTargets,
    auditLogs,
    messageCounter,
    departures: new Departures(starter, client),
    unfinished,
    registry,
    background,
    owners,
  };
}
