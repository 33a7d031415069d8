import type { GuildBasedChannel, Role } from 'discord.js';
import { ChannelType } from 'discord.js';
import { MODERATORS_PERMISSIONS } from '../../bot/model/moderators.js';

/** Enough members to tell whether most have a role. */
const SAMPLE = 200;
const SMALLEST_CROWD = 10;

function readableBy(role: Role, channel: GuildBasedChannel): boolean {
  if (channel.type === ChannelType.PrivateThread) return false;
  return channel.permissionsFor(role)?.has('ViewChannel') ?? false;
}

export function isHidden(channel: GuildBasedChannel | undefined): boolean {
  return channel !== undefined && !readableBy(channel.guild.roles.everyone, channel);
}

/** Many servers hide everything from @everyone, and open it with a role that most members have. */
export function isPublic(channel: GuildBasedChannel | undefined): boolean {
  if (!channel || !isHidden(channel)) return channel !== undefined;
  const { members, roles } = channel.guild;
  const sample = members.cache.first(SAMPLE);
  if (sample.length < SMALLEST_CROWD) return false;
  const isCommon = ({ id }: Role) =>
    sample.filter((member) => member.roles.cache.has(id)).length > sample.length / 2;
  return roles.cache.some(
    (role) =>
      !role.permissions.any(MODERATORS_PERMISSIONS) && readableBy(role, channel) && isCommon(role),
  );
}
