import { setImmediate, setTimeout } from 'node:timers/promises';
import { type APIApplication, type Client, TeamMemberMembershipState } from 'discord.js';
import type { Logger } from 'pino';
import { complete } from '../bot/dry-run/completion.js';
import { Cast } from '../bot/run/cast.js';
import { ConnectionError } from '../discord/client/connection.js';
import { registerCommands } from '../discord/receive/commands.js';
import type { Tome } from '../spell/words/tome.js';
import { openStore, type Store } from '../store/store.js';
import { type Clock, systemClock } from '../time/clock.js';
import { DAY, HOUR } from '../time/duration.js';
import { Advisor } from './advisor.js';
import { listen } from './listen.js';
import { type Parts, wire } from './parts.js';
import { type Settings, SetupError } from './settings/settings.js';

export interface BotOptions {
  readonly settings: Settings;
  readonly logger: Logger;
  readonly clock?: Clock | undefined;
  /** Tomes given in code, beside those of the folders. */
  readonly tomes?: readonly Tome[] | undefined;
}

export interface RunningBot {
  readonly client: Client;
  /** @internal */
  readonly store: Store;
  /** @internal */
  readonly advisor: Advisor;
  /** Resolves when Discord has closed the connection for good. */
  readonly fatal: Promise<Error>;
  readonly stats: { readonly casts: Readonly<Record<string, number>>; readonly running: number };
  connected(): boolean;
  /** Resolves when no cast, job or reload is running. A question that waits does not count. */
  idle(): Promise<void>;
  /** What could stand in place of the last token of a spell. */
  complete(spell: string, userId: string, channelId: string): Promise<string[]>;
  stop(): Promise<void>;
}

/** Opens the store, loads the tomes and logs in. A failure leaves nothing running. */
export async function startBot({
  settings,
  logger,
  clock = systemClock,
  tomes = [],
}: BotOptions): Promise<RunningBot> {
  const store = await openStore(settings);
  const parts = wire({ settings, logger, clock, store, tomes });
  const { surroundings, connection, casts } = parts;
  let stopExpiring = (): void => {};
  const expire = (): void => {
    const oldest = clock.now() - settings.retentionDays * DAY;
    parts.track(store.transcripts.expire(oldest));
    parts.track(store.record.expire(oldest, parts.serves));
    parts.track(parts.auditLogs.sweep());
    parts.track(parts.departures.sweep());
    parts.track(store.activity.expire(clock.now(), parts.serves));
    stopExpiring = clock.after(6 * HOUR, expire);
  };
  let stopping: Promise<void> | undefined;
  const stop = () => {
    stopExpiring();
    stopping ??= shutDown(parts);
    return stopping;
  };

  try {
    await launch(parts, settings);
  } catch (error) {
    await stop();
    throw error instanceof ConnectionError ? new SetupError(error.message) : error;
  }
  expire();
  return {
    client: surroundings.client,
    store,
    advisor: new Advisor(parts),
    fatal: connection.fatal,
    get stats() {
      return { casts: casts.outcomes, running: casts.busy };
    },
    connected: () => connection.isUp,
    idle: () => idle(parts),
    complete: (spell, userId, channelId) => completions(parts, spell, userId, channelId),
    stop,
  };
}

async function launch(parts: Parts, settings: Settings): Promise<void> {
  const { connection, registry, services, surroundings, serves, owners } = parts;
  const { store, logger } = services;
  const { client } = surroundings;
  await store.entries.load(serves);
  const opening = registry.open({ watch: true, activate: true });
  const [application] = await Promise.all([connection.identify(), opening]);
  if (owners.size === 0) for (const id of ownersOf(application)) owners.add(id);

  listen(parts, settings.castsPerMinute);
  await connection.logIn();
  parts.unfinished.now();
  await parts.jobRunner.load();
  if (settings.shards.includes(0)) {
    const registering = registerCommands(client.rest, application.id);
    parts.track(
      registering.catch((err) => logger.warn({ err }, 'Could not register the slash commands')),
    );
  }
  const counts = {
    servers: client.guilds.cache.size,
    words: registry.vocabulary.definitions.length,
  };
  logger.info(counts, `Ready as ${client.user?.tag}`);
}

function ownersOf({ team, owner }: APIApplication): string[] {
  const members = team?.members.filter(
    ({ membership_state, role }) =>
      membership_state === TeamMemberMembershipState.Accepted && role !== 'read_only',
  );
  if (members) return members.map(({ user }) => user.id);
  return owner ? [owner.id] : [];
}

/** Each question that waits holds one background task open: that of the message or command behind it. */
async function idle({ casts, background, registry }: Parts): Promise<void> {
  await registry.idle();
  await setImmediate();
  while (casts.busy > 0 || background.count > casts.asking) {
    await Promise.race([background.next(), casts.nextChange()]);
    await setImmediate();
  }
}

async function completions(parts: Parts, text: string, userId: string, channelId: string) {
  const channel = parts.surroundings.client.channels.cache.get(channelId);
  if (!channel || channel.isDMBased()) return [];
  const server = await parts.links.open({ serverId: channel.guildId, channelId, userId });
  const cast = new Cast({ text, sourceId: '', server }, parts.services);
  return (await complete(cast, text)).choices.map(({ token }) => token);
}

/** How long the last reports and clean-ups may take, in real time. */
const FAREWELL_MS = 1500;

async function shutDown(parts: Parts): Promise<void> {
  const { jobRunner, unfinished, casts, wards, services, surroundings } = parts;
  jobRunner.close();
  unfinished.close();
  parts.auditLogs.close();
  parts.messageCounter.close();
  await casts.close();
  wards.close();
  await Promise.race([farewell(parts), setTimeout(FAREWELL_MS, null, { ref: false })]);
  await surroundings.client.destroy();
  await services.store.close();
}

async function farewell({ registry, background, services }: Parts): Promise<void> {
  await registry.close();
  while (background.count > 0) await background.next();
  // If the store is down, no other process could take over anyway.
  await services.store.broadcast('leaving').catch(() => {});
}
