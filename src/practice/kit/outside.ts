import { ChannelType, GuildFeature, InviteType } from 'discord-api-types/v10';
import { invitePayload } from '../server/model/invite.js';
import type { World } from '../server/model/world.js';
import type { ForeignInviteOptions } from './options.js';

/** Makes `code` lead to a server that the bot is not in, and returns that server's id. */
export function addForeignInvite(
  world: World,
  code: string,
  options: ForeignInviteOptions,
): string {
  const { server: name = 'Elsewhere', verified } = options;
  const known = [...world.outsideInvites.values()].find(({ guild }) => guild?.name === name);
  const guild = {
    id: known?.guild?.id ?? world.newId(),
    name,
    features: verified ? [GuildFeature.Verified] : [],
    vanityCode: null,
    members: { size: 100 },
  };
  const channel = { id: world.newId(), name: 'welcome', type: ChannelType.GuildText, guild };
  world.outsideInvites.set(code, invitePayload(code, channel));
  return guild.id;
}

export function addGroupInvite(world: World, code: string): void {
  const channel = { id: world.newId(), name: 'A group chat', type: ChannelType.GroupDM };
  world.outsideInvites.set(code, { code, type: InviteType.GroupDM, channel, expires_at: null });
}
