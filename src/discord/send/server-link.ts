import type { GuildMember } from 'discord.js';
import type { Outlet } from '../../bot/model/outlet.js';
import type { ServerLink, ServerLinks, Whereabouts } from '../../bot/model/server-view.js';
import type { Surroundings } from '../client/surroundings.js';
import { channelById } from '../server/lookup.js';
import { DiscordView } from '../server/server-view.js';
import { channelOutlet, homeOutlet } from './outlets.js';

export class DiscordLink extends DiscordView implements ServerLink {
  outlet(channelId?: string): Outlet {
    return channelId ? channelOutlet(this, channelId) : homeOutlet(this);
  }
}

/** Opens links for casts that nobody has just typed. */
export class DiscordLinks implements ServerLinks {
  constructor(private readonly surroundings: Surroundings) {}

  isAvailable(serverId: string): boolean {
    return this.surroundings.client.guilds.cache.get(serverId)?.available ?? false;
  }

  channel(channelId: string): unknown {
    return this.surroundings.client.channels.cache.get(channelId);
  }

  async open({ serverId, userId, borrowerId, ...place }: Whereabouts): Promise<ServerLink> {
    const { client, memberLists } = this.surroundings;
    const guild = client.guilds.cache.get(serverId);
    if (!guild) throw new Error(`The server ${serverId} is not available.`);
    await channelById({ guild, caster: { id: userId } }, place.channelId);
    const [member] = await memberLists.find(guild, [userId]);
    const [borrower] = borrowerId ? await memberLists.find(guild, [borrowerId]) : [];
    const { user } = member as GuildMember;
    return new DiscordLink(this.surroundings, { user, member, borrower, ...place });
  }
}
