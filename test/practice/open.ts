import { once } from 'node:events';
import { practice } from 'arcana-bot/testing';
import { Client, type GatewayIntentsString, REST } from 'discord.js';
import { onTestFinished } from 'vitest';

const INTENTS: GatewayIntentsString[] = [
  'Guilds',
  'GuildMembers',
  'GuildMessages',
  'MessageContent',
  'GuildModeration',
  'GuildMessageReactions',
];

/** A practice server with no bot in it. */
export async function open(options = {}) {
  const kit = await practice({ bot: false, realTime: false, ...options });
  onTestFinished(kit.close);
  const rest = new REST({ api: kit.server.apiUrl, rejectOnRateLimit: () => true });
  return Object.assign(kit, { rest: rest.setToken(kit.server.token) });
}

export function clientFor({ server }, intents = INTENTS) {
  const client = new Client({ intents, rest: { api: server.apiUrl } });
  onTestFinished(() => client.destroy());
  return client;
}

export async function connect(kit, intents = INTENTS) {
  const client = clientFor(kit, intents);
  await Promise.all([once(client, 'clientReady'), client.login(kit.server.token)]);
  return client;
}

/** The server as the kit has it, and as a bare discord.js client `seen` it. */
export async function watch(options = {}) {
  const kit = await open(options);
  const client = await connect(kit);
  const events = [];
  client.on('raw', ({ t }) => events.push(t));
  return Object.assign(kit, { client, events, seen: client.guilds.cache.first() });
}

export const codeOf = (request) =>
  request.then(
    () => 'done',
    (error) => error.code,
  );
