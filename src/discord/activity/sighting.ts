import { type APIMessage, ChannelType, type Guild, MessageType } from 'discord.js';
import type { Sighting } from '../../store/activity/batch.js';
import { timeOfId } from '../../store/activity/watch.js';

/** The others are Discord's own notices, such as of a join or a pin. */
const WRITTEN = new Set([
  MessageType.Default,
  MessageType.Reply,
  MessageType.ChatInputCommand,
  MessageType.ContextMenuCommand,
]);

/** What counts of a message as Discord sends it. Its writer is the one that `writerOf` names. */
export function sightingOf(message: APIMessage, id: bigint, guild: Guild): Sighting | undefined {
  const { author, webhook_id, interaction_metadata } = message;
  if (!WRITTEN.has(message.type) || (webhook_id && !interaction_metadata)) return undefined;
  const owners = interaction_metadata?.authorizing_integration_owners;
  const ownerId = owners && !owners[0] ? owners[1] : undefined;
  return {
    memberId: ownerId ?? author.id,
    channelId: placeOf(guild, message.channel_id),
    sentAt: timeOfId(id),
    messages: ownerId || !author.bot ? 1 : 0,
  };
}

/** A thread that the readers of its channel can all read counts as that channel. */
function placeOf(guild: Guild, channelId: string): string {
  const channel = guild.channels.cache.get(channelId);
  const isOpenThread = channel?.isThread() && channel.type !== ChannelType.PrivateThread;
  return (isOpenThread && channel.parentId) || channelId;
}
