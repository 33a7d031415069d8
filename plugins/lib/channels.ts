import type { Context } from 'arcana-bot';
import { type GuildBasedChannel, type GuildTextBasedChannel, SnowflakeUtil } from 'discord.js';

export const oldestFirst = (a: { id: string }, b: { id: string }): number =>
  a.id.length - b.id.length || (a.id < b.id ? -1 : 1);

/** Whether the channel is that place. A category or a forum stands for what is in it. */
export function isIn(channel: GuildBasedChannel | null, place: GuildBasedChannel): boolean {
  if (!channel) return false;
  return channel.id === place.id || (!place.isTextBased() && isIn(channel.parent, place));
}

/** The channels and open threads that hold messages. */
export function textChannels({ guild }: Context): GuildTextBasedChannel[] {
  return [...guild.channels.cache.values()]
    .filter((channel) => channel.isTextBased())
    .filter((channel) => !channel.isThread() || !channel.archived);
}

/** When the last message was sent there, or else when the channel was made. */
export function lastActivity(channel: GuildBasedChannel): number {
  const threads = 'threads' in channel ? [...channel.threads.cache.values()].map(lastActivity) : [];
  const lastId = ('lastMessageId' in channel && channel.lastMessageId) || channel.id;
  return Math.max(SnowflakeUtil.timestampFrom(lastId as string), ...threads);
}

export function isAgeRestricted(place: GuildBasedChannel): boolean {
  const channel = place.isThread() ? place.parent : place;
  return channel !== null && 'nsfw' in channel && channel.nsfw;
}
