import { ChannelType } from 'discord-api-types/v10';
import type { Person } from '../kit/person.js';
import type { Channel } from '../server/model/channel.js';

/** Why Discord's own client would not let them write there. */
export function objectionToWriting(person: Person, channel: Channel): string | undefined {
  const { name, user, present } = person;
  if (!present) return `${name} is no longer in the server.`;
  if (channel.type === ChannelType.GuildForum) return `#${channel.name} holds only posts.`;
  if (channel.allows(user, 'SendMessages')) return undefined;
  return person.timedOut ? `${name} is timed out.` : `${name} may not write in #${channel.name}.`;
}
