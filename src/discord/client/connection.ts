import {
  type APIApplication,
  ApplicationFlags,
  Client,
  type GatewayIntentsString,
  IntentsBitField,
  Partials,
  Routes,
} from 'discord.js';
import type { Logger } from 'pino';
import type { Intent } from '../../spell/words/context.js';
import { explainFailure } from './failures.js';
import { mendGateway } from './gateway-mends.js';
import { PatientStrategy } from './gateway-retries.js';
import { paceMemberChunks } from './members/member-chunks.js';
import type { MessageMemory } from './messages/message-memory.js';
import type { Transport } from './transport.js';

const ORDINARY_INTENTS: GatewayIntentsString[] = [
  'Guilds',
  'GuildModeration',
  'GuildExpressions',
  'GuildVoiceStates',
  'GuildMessages',
  'GuildMessageReactions',
  'DirectMessages',
];

export const PRIVILEGED_INTENTS: Record<Intent, { flags: number; name: string; loss: string }> = {
  GuildMembers: {
    flags: ApplicationFlags.GatewayGuildMembers | ApplicationFlags.GatewayGuildMembersLimited,
    name: 'Server Members',
    loss: '`members` and wards on joining and leaving are refused',
  },
  MessageContent: {
    flags: ApplicationFlags.GatewayMessageContent | ApplicationFlags.GatewayMessageContentLimited,
    name: 'Message Content',
    loss: 'spells need /cast or a mention of the bot, and filters on text are refused',
  },
};

const BAD_TOKEN =
  "Discord refused the token: set DISCORD_TOKEN to a new one from the Developer Portal's Bot page.";

/** After these, discord.js neither reconnects nor throws. */
const FINAL_CLOSES: Record<number, string> = {
  4004: BAD_TOKEN,
  4010: 'Discord refused the shard (4010): check DISCORD_SHARDS and DISCORD_SHARD_COUNT.',
  4011: 'Discord wants more shards (4011): raise DISCORD_SHARD_COUNT.',
  4012: 'Discord no longer speaks this gateway version (4012): upgrade arcana-bot.',
  4013: 'Discord refused the intents as invalid (4013): upgrade arcana-bot.',
  4014: "Discord refused a privileged intent (4014): switch on Server Members and Message Content on the Developer Portal's Bot page.",
};

export interface ConnectionSettings {
  readonly token?: string | undefined;
  readonly apiUrl?: string | undefined;
  readonly requestsPerSecond: number;
  readonly shardCount: number;
  readonly shards: number[];
}

/** A failure to connect. Its message is one sentence that says what to do. */
export class ConnectionError extends Error {}

export function createClient(
  settings: ConnectionSettings,
  transport: Transport,
  memory: MessageMemory,
): Client {
  const { apiUrl, requestsPerSecond, shards, shardCount } = settings;
  const client = new Client({
    intents: ORDINARY_INTENTS,
    partials: [
      Partials.Channel,
      Partials.Message,
      Partials.Reaction,
      Partials.GuildMember,
      Partials.User,
    ],
    shards,
    shardCount,
    allowedMentions: { parse: [] },
    enforceNonce: true,
    failIfNotExists: false,
    ...memory.options,
    rest: {
      ...(apiUrl && { api: apiUrl }),
      globalRequestsPerSecond: Math.max(
        1,
        Math.floor((requestsPerSecond * shards.length) / shardCount),
      ),
      makeRequest: transport.makeRequest,
    },
  });
  transport.watch(client.rest);
  memory.watch(client);
  mendGateway(client);
  paceMemberChunks(client);
  return client;
}

/** The gateway connection, and how it is doing. */
export class Connection {
  /** Resolves when Discord has closed the connection for good. */
  readonly fatal: Promise<Error>;
  readonly #shardsUp = new Set<number>();

  constructor(
    private readonly client: Client,
    private readonly settings: ConnectionSettings,
    private readonly logger: Logger,
  ) {
    client.options.ws = {
      ...client.options.ws,
      buildStrategy: (manager) => new PatientStrategy(manager, client, logger),
    };
    this.fatal = new Promise((resolve) => {
      client.on('shardDisconnect', ({ code }, shard) => {
        this.#shardsUp.delete(shard);
        resolve(
          new ConnectionError(FINAL_CLOSES[code] ?? `Discord closed the connection (${code}).`),
        );
      });
    });
    client.on('shardReady', (shard) => this.#shardsUp.add(shard));
    client.on('shardResume', (shard) => this.#shardsUp.add(shard));
    client.on('shardReconnecting', (shard) => this.#shardsUp.delete(shard));
    client.on('shardError', (err, shard) => {
      if (client.isReady()) logger.warn({ err, shard }, 'The gateway had an error');
    });
    client.on('error', (err) => logger.error({ err }, 'An event could not be handled'));
  }

  get isUp(): boolean {
    return this.#shardsUp.size === this.settings.shards.length;
  }

  /** Asks only for the privileged intents that are granted, so that the bot starts without them. */
  async identify(): Promise<APIApplication> {
    const { client } = this;
    client.rest.setToken(this.settings.token ?? '');
    const application = (await client.rest
      .get(Routes.currentApplication())
      .catch(refused)) as APIApplication;
    const intents = new IntentsBitField(ORDINARY_INTENTS);
    for (const [intent, { flags, name, loss }] of Object.entries(PRIVILEGED_INTENTS)) {
      if ((application.flags ?? flags) & flags) intents.add(intent as Intent);
      else
        this.logger.warn(
          `The ${name} intent is off, so ${loss}. Switch it on in the Developer Portal.`,
        );
    }
    client.options.intents = intents.freeze();
    return application;
  }

  async logIn(): Promise<void> {
    const ready = new Promise<void>((resolve) => this.client.once('clientReady', () => resolve()));
    const loggedIn = this.client.login(this.settings.token).then(() => ready, refused);
    const ending = await Promise.race([this.fatal, loggedIn]);
    if (ending) throw ending;
  }
}

function refused(error: unknown): never {
  const { status, code } = error as { status?: number; code?: unknown };
  if (status === 401 || code === 'TokenInvalid') throw new ConnectionError(BAD_TOKEN);
  const failure = explainFailure(error);
  if (!failure) throw error;
  throw new ConnectionError(
    `Could not log in (${failure.reason}): check the network and DISCORD_API_URL.`,
  );
}
