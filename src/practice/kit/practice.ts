import { createLogger } from '../../app/logger.js';
import { type Environment, readSettings } from '../../app/settings/settings.js';
import type { RunningBot } from '../../app/start.js';
import type { Tome } from '../../spell/words/tome.js';
import type { Clock } from '../../time/clock.js';
import { SECOND } from '../../time/duration.js';
import { arrangeCommunity } from '../community.js';
import type { Faults } from '../server/faults.js';
import type { GuildChannel } from '../server/model/guild-channel.js';
import { PracticeServer, type ServerOptions } from '../server/server.js';
import type { LoggedRequest } from '../server/traffic.js';
import { milliseconds, PracticeClock, type Span } from './clock.js';
import { type Defer, environmentFor } from './environment.js';
import { PracticeGuild } from './guild.js';
import type { Person } from './person.js';
import { type Snapshot, snapshotOf } from './snapshot.js';
import { Stage, type Waiting } from './stage.js';
import { Work } from './work.js';

export interface PracticeOptions extends ServerOptions {
  /** Loaded beside the tomes that ship with the package. */
  tomes?: Tome[];
  /** The watched folder. An empty temporary one unless told. */
  plugins?: string;
  /** The bot's settings. Neither `process.env` nor `.env` is read. */
  env?: Environment;
  /** Where the clock starts. The present unless told. */
  now?: Date | number | string;
  /** Lets the clock run by itself as well. It stands still unless told, or `bot` is false. */
  realTime?: boolean;
  /** Fills the server as `arcana practice` does. */
  community?: boolean;
  /** Runs before the bot starts, so that no event is sent and a fault can meet its login. */
  arrange?(guild: PracticeGuild, faults: Faults): void;
  /** False starts no bot: start your own with `env`. */
  bot?: boolean;
  onLog?(record: LogRecord): void;
}

export interface LogRecord {
  /** As pino counts: 30 is info, 40 a warning, 50 an error. */
  level: number;
  msg?: string;
  [field: string]: unknown;
}

/** A server with a bot in it. Every function here may be taken out by destructuring. */
export interface Practice extends AsyncDisposable {
  readonly guild: PracticeGuild;
  readonly owner: Person;
  readonly mod: Person;
  /** Has no role. */
  readonly member: Person;
  readonly general: GuildChannel;
  readonly server: PracticeServer;
  readonly faults: Faults;
  readonly clock: Clock;
  readonly bot: RunningBot;
  /** What a bot needs to find this server and its store. A restart reads it again. */
  readonly env: Environment;
  readonly pluginsDir: string;
  readonly logs: LogRecord[];
  /** What the bot has asked of the server. */
  readonly requests: LoggedRequest[];
  /** The route of each of those requests, such as `PUT /guilds/:guild/bans/:user`. */
  routes(): string[];
  clearRequests(): void;
  /** The state of all servers, without what was said to the bot and its answers. */
  snapshot(): Snapshot;
  /** A further server, with the same `owner`, `mod` and `member` and a #general of its own. */
  addGuild(name: string, arrange?: (guild: PracticeGuild) => void): PracticeGuild;
  /** Waits until the bot has dealt with all that has happened. */
  settle(): Promise<void>;
  /** Moves the clock, running what falls due in order. */
  advance(span: Span, waiting?: Waiting): Promise<void>;
  /** Tries `test` after each request, event and log line, such as those of a saved tome. */
  until(test: () => unknown): Promise<void>;
  stop(): Promise<void>;
  start(): Promise<void>;
  /** Stops the bot, lets `downFor` pass, and starts it on the same store. */
  restart(downFor?: Span): Promise<void>;
  close(): Promise<void>;
}

/** Starts a Discord-compatible server on loopback, and the real bot on a store of its own. */
export async function practice(options: PracticeOptions = {}): Promise<Practice> {
  const cleanups: (() => unknown)[] = [];
  const close = async (): Promise<void> => {
    const cleanup = cleanups.pop();
    if (!cleanup) return;
    try {
      await cleanup();
    } finally {
      await close();
    }
  };
  try {
    const kit = await assemble(options, (cleanup) => cleanups.push(cleanup));
    return Object.assign(kit, { close, [Symbol.asyncDispose]: close });
  } catch (error) {
    await close();
    throw error;
  }
}

async function assemble(
  options: PracticeOptions,
  defer: Defer,
): Promise<Omit<Practice, 'close' | typeof Symbol.asyncDispose>> {
  const remote = options.bot === false;
  const clock = new PracticeClock(startOf(options), options.realTime ?? remote, (outcome) =>
    work.watchTask(outcome),
  );
  const server = await PracticeServer.start(clock, options);
  const { world, traffic, faults } = server;
  const work = new Work(traffic);
  const stage = new Stage(server, clock, work, remote);
  defer(() => stage.throwDefects());
  defer(() => server.close());
  const env = await environmentFor(server, options, defer);
  const logs: LogRecord[] = [];

  function write(line: string): void {
    const record: LogRecord = JSON.parse(line);
    if (traffic.recording) logs.push(record);
    options.onLog?.(record);
    traffic.stir();
  }

  function addGuild(name: string, arrange?: (guild: PracticeGuild) => void): PracticeGuild {
    return world.addGuild(name, world.botOwner, (model) => {
      const guild = new PracticeGuild(stage, model);
      arrange?.(guild);
      return guild;
    });
  }

  async function start(): Promise<void> {
    if (remote || stage.bot) throw new Error('The bot is running already, or in another process.');
    const { startBot } = await import('../../app/start.js');
    const settings = readSettings({ ...env, DISCORD_API_URL: server.apiUrl });
    const logger = createLogger(settings, { write });
    stage.bot = await startBot({ settings, logger, clock, tomes: options.tomes });
    work.watchRequests(stage.bot.client.rest);
    await stage.settle();
  }

  async function stop(): Promise<void> {
    const { bot } = stage;
    stage.bot = undefined;
    await bot?.stop();
    clock.clear();
    work.forget();
  }

  const guild = addGuild('Practice', (made) => {
    if (options.community) arrangeCommunity(made);
    options.arrange?.(made, faults);
  });
  defer(stop);
  defer(() => faults.clear());
  if (!remote) await start();

  return {
    guild,
    owner: guild.owner,
    mod: guild.mod,
    member: guild.member('member'),
    general: guild.general,
    server,
    faults,
    clock,
    get bot() {
      if (!stage.bot) throw new Error('No bot is running in this process.');
      return stage.bot;
    },
    env,
    pluginsDir: readSettings(env).pluginsDir,
    logs,
    requests: traffic.requests,
    routes: () => traffic.requests.map(({ route }) => route),
    clearRequests: () => void traffic.requests.splice(0),
    snapshot: () => snapshotOf(world, stage.answers.conversation),
    addGuild,
    settle: () => stage.settle(),
    advance: async (span, waiting) => stage.advance(milliseconds(span), waiting),
    until: (test) => stage.until(test, () => `this is still not so: ${test}`),
    stop,
    start,
    async restart(downFor = 0) {
      const ms = milliseconds(downFor);
      await stop();
      await stage.advance(ms);
      await start();
    },
  };
}

function startOf({ now, realTime, bot }: PracticeOptions): number {
  if (now === undefined) {
    // Discord shows times to the second, so a clock that stands still stands on one.
    return (realTime ?? bot === false) ? Date.now() : Math.floor(Date.now() / SECOND) * SECOND;
  }
  const time = new Date(now).getTime();
  if (Number.isNaN(time)) throw new RangeError(`"${now}" is not a time such as 2026-03-04T12:00Z.`);
  return time;
}
