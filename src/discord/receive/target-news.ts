import type { Client, Guild, Message, PartialMessage } from 'discord.js';
import type { TimedTargets } from '../../automation/jobs/timed-targets.js';

/** Tells which member, channel, role or message has changed, whoever changed it. */
export function feedTimedTargets(client: Client, targets: TimedTargets): void {
  const tell = ({ guild, id }: { guild: Guild; id: string }) => targets.heard(guild.id, id);
  const tellOfMessage = ({ guildId, channelId, id }: Message | PartialMessage) =>
    guildId && targets.heard(guildId, `${channelId}/${id}`);
  client.on('guildMemberAdd', ({ guild, id }) => targets.heard(guild.id, id, true));
  client.on('guildMemberUpdate', (_, member) => tell(member));
  client.on('guildBanAdd', ({ guild, user }) => targets.heard(guild.id, user.id));
  client.on('guildBanRemove', ({ guild, user }) => targets.heard(guild.id, user.id));
  client.on('voiceStateUpdate', (_, state) => tell(state));
  client.on('channelUpdate', (_, channel) => 'guild' in channel && tell(channel));
  client.on('threadUpdate', (_, thread) => tell(thread));
  client.on('threadCreate', tell);
  client.on('roleUpdate', (_, role) => tell(role));
  client.on('messageUpdate', (_, message) => tellOfMessage(message));
  client.on('messageReactionRemove', ({ message }) => tellOfMessage(message));
}
