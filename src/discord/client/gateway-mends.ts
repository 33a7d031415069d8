import { type Client, type GatewayMessageReactionRemoveDispatchData, Status } from 'discord.js';
import { aroundPackets } from './internals.js';

/** Corrects how discord.js takes Discord's events, before any listener hears of them. */
export function mendGateway(client: Client): void {
  aroundPackets(client, (handle) => (packet, shard) => {
    // The field is optional, but without it discord.js leaves the server unavailable.
    if (packet?.t === 'GUILD_CREATE') packet.d.unavailable ??= false;
    if (packet?.t === 'MESSAGE_REACTION_REMOVE') disownReaction(client, packet.d);
    if (!shard || shard.status === Status.Ready) return handle(packet, shard);
    if (!client.isReady() || !packet?.t.startsWith('GUILD_MEMBER_')) return handle(packet, shard);
    // While a shard is being replayed to, or waits for its servers, discord.js applies joins,
    // leaves and changes of members to its cache and emits nothing.
    const { status } = shard;
    shard.status = Status.Ready;
    try {
      return handle(packet, shard);
    } finally {
      shard.status = status;
    }
  });

  // A new session replays nothing, so whoever was in a thread may have left it unheard.
  client.on('guildAvailable', ({ channels }) => {
    for (const channel of channels.cache.values()) {
      if (channel.isThread()) channel.members.cache.sweep(({ id }) => id !== client.user?.id);
    }
  });
}

/** When the bot's own reaction is taken away, discord.js goes on counting it unless `me` is off. */
function disownReaction(client: Client, removal: GatewayMessageReactionRemoveDispatchData): void {
  const { user_id, channel_id, message_id, emoji } = removal;
  const channel = client.channels.cache.get(channel_id);
  if (user_id !== client.user?.id || !channel?.isTextBased()) return;
  const reactions = channel.messages.cache.get(message_id)?.reactions.cache;
  const reaction = reactions?.get(emoji.id ?? emoji.name ?? '');
  if (reaction) reaction.me = false;
}
