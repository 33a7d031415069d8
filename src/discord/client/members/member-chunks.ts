import type { Client, GatewayDispatchPayload } from 'discord.js';
import { aroundPackets } from '../internals.js';

/** Undefined for an event that is about no one server. */
function serverOf({ t, d }: GatewayDispatchPayload): string | undefined {
  if (t === 'GUILD_CREATE' || t === 'GUILD_UPDATE' || t === 'GUILD_DELETE') return d.id;
  return (d as { guild_id?: string } | undefined)?.guild_id;
}

/**
 * A member list comes as a burst of chunks, and discord.js would take in many at a stretch. This
 * lets other servers in after each. The same server's events wait, and so stay in order.
 */
export function paceMemberChunks(client: Client): void {
  const lines = new Map<string | undefined, (() => void)[]>();

  function resume(server: string): void {
    const line = lines.get(server) ?? [];
    lines.delete(server);
    // After the next chunk among them, the rest join a new line.
    for (const retry of line) {
      try {
        retry();
      } catch (error) {
        client.emit('error', error as Error);
      }
    }
  }

  aroundPackets(client, (usual) => {
    const handle: typeof usual = (packet, shard) => {
      const line = packet && lines.size > 0 && lines.get(serverOf(packet));
      if (line) return line.push(() => handle(packet, shard)) > 0;
      if (packet?.t === 'GUILD_MEMBERS_CHUNK' && packet.d.chunk_index < packet.d.chunk_count - 1) {
        lines.set(packet.d.guild_id, []);
        setImmediate(resume, packet.d.guild_id);
      }
      return usual(packet, shard);
    };
    return handle;
  });
}
