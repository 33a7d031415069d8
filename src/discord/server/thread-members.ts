import { ChannelType, type GuildBasedChannel } from 'discord.js';
import { hearsOfMembers, unlessUnknown } from '../client/members/member-lists.js';

/** Discord stops counting a thread's members here. */
const HIGHEST_COUNT = 50;

/**
 * Discord tells of no member of a thread at login but the bot. Await this before judging by the
 * cache whether someone is in a private thread. Without the Members intent there is no list and
 * no event, so only `userId` can be asked about.
 */
export async function learnThreadMembers(
  channel: GuildBasedChannel | undefined,
  userId?: string,
): Promise<void> {
  if (channel?.type !== ChannelType.PrivateThread) return;
  const { members, memberCount, client } = channel;
  if (hearsOfMembers(client)) {
    if (members.cache.size === memberCount && memberCount < HIGHEST_COUNT) return;
    const listed = await members.fetch().catch(unlessUnknown);
    if (listed) members.cache.sweep(({ id }) => !listed.has(id));
  } else if (userId) {
    const member = await members.fetch({ member: userId, force: true }).catch(unlessUnknown);
    if (!member) members.cache.delete(userId);
  }
}
