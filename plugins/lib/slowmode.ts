import { parseAs, type ValueType } from 'arcana-bot';
import { ChannelType, type GuildBasedChannel } from 'discord.js';

export const LONGEST_SLOWMODE = 6 * 3_600_000;

export const pace: ValueType<number> = {
  description: 'a duration up to 6h, or off',
  keywords: ['off'],
  suggest: () => ['5s', '30s', '1m'],
  parse(text, call) {
    if (/^(off|0+s?)$/i.test(text)) return 0;
    return parseAs('duration', /^\d+$/.test(text) ? `${text}s` : text, call);
  },
};

export const slowmodeOf = (channel: GuildBasedChannel) =>
  ('rateLimitPerUser' in channel && channel.rateLimitPerUser) || 0;

export function whyNoSlowmode(channel: GuildBasedChannel): string | false {
  if (channel.isThread()) return Boolean(channel.archived) && 'archived';
  return (
    [ChannelType.GuildCategory, ChannelType.GuildAnnouncement].includes(channel.type) &&
    'has no slowmode'
  );
}
