import { GatewayIntentBits as Intent } from 'discord-api-types/v10';
import type { GatewayEvent } from '../model/events.js';
import type { World } from '../model/world.js';

/** By the start of the event's name; the first that fits counts. */
const INTENTS: [prefix: string, inGuild: Intent, inPrivate?: Intent][] = [
  ['MESSAGE_REACTION', Intent.GuildMessageReactions, Intent.DirectMessageReactions],
  ['MESSAGE', Intent.GuildMessages, Intent.DirectMessages],
  ['GUILD_MEMBER', Intent.GuildMembers],
  ['THREAD_MEMBERS', Intent.GuildMembers],
  ['GUILD_BAN', Intent.GuildModeration],
  ['GUILD_AUDIT', Intent.GuildModeration],
  ['GUILD_EMOJIS', Intent.GuildExpressions],
  ['INVITE', Intent.GuildInvites],
  ['WEBHOOKS', Intent.GuildWebhooks],
  ['VOICE', Intent.GuildVoiceStates],
  ['GUILD', Intent.Guilds],
  ['CHANNEL', Intent.Guilds],
  ['THREAD', Intent.Guilds],
];

export function wantsEvent(intents: number, { name, guild, own }: GatewayEvent): boolean {
  const entry = INTENTS.find(([prefix]) => name.startsWith(prefix));
  if (!entry) return true;
  const [, inGuild, inPrivate = 0] = entry;
  // A bot always hears of changes to itself.
  if (own && inGuild === Intent.GuildMembers) return true;
  return (intents & (guild ? inGuild : inPrivate)) !== 0;
}

export function intentsGranted({ privilegedIntents }: World, intents: number): boolean {
  const withheld =
    Intent.GuildPresences |
    (privilegedIntents.members ? 0 : Intent.GuildMembers) |
    (privilegedIntents.content ? 0 : Intent.MessageContent);
  return (intents & withheld) === 0;
}
