import { type Client, type GatewayDispatchPayload, Status, type WebSocketShard } from 'discord.js';

interface PacketHandling {
  handlePacket(packet?: GatewayDispatchPayload, shard?: WebSocketShard): boolean;
}

/** Corrects how discord.js takes Discord's events, before any listener hears of them. */
export function mendGateway(client: Client): void {
  const manager = client.ws as unknown as PacketHandling;
  const handle = manager.handlePacket.bind(manager);
  manager.handlePacket = (packet, shard) => {
    // The field is optional, but without it discord.js leaves the server unavailable.
    if (packet?.t === 'GUILD_CREATE') packet.d.unavailable ??= false;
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
  };

  // A new session replays nothing, so whoever was in a thread may have left it unheard.
  client.on('guildAvailable', ({ channels }) => {
    for (const channel of channels.cache.values()) {
      if (channel.isThread()) channel.members.cache.sweep(({ id }) => id !== client.user?.id);
    }
  });
}
