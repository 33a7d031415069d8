import { type Context, findMembers } from 'arcana-bot';
import type { GuildMember, Message } from 'discord.js';

/** Who a cast has learnt is gone, so that Discord is asked once about each. */
const absentees = new WeakMap<Context, Set<string>>();

/** The author as a member, or undefined for a webhook and for one who has left. */
export async function authorOf(
  message: Message<true>,
  call: Context,
): Promise<GuildMember | undefined> {
  const { author, guild, member, webhookId } = message;
  if (member || webhookId) return member ?? undefined;
  const absent = absentees.get(call) ?? new Set();
  if (!absent.has(author.id)) await findMembers(call, [author.id]);
  const found = guild.members.cache.get(author.id);
  if (!found) absentees.set(call, absent.add(author.id));
  return found;
}

/** Each author once, those who have left included. */
export function authorsOf(messages: readonly Message[], call: Context): Promise<GuildMember[]> {
  const ids = messages.filter(({ webhookId }) => !webhookId).map(({ author }) => author.id);
  return findMembers(call, [...new Set(ids)]);
}
