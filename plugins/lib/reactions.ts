import type { Context } from 'arcana-bot';
import {
  type Message,
  type MessageReaction,
  parseEmoji,
  ReactionType,
  type User,
} from 'discord.js';
import { unlessGone } from './posts.js';

const PAGE = 100;

export const keyOf = (emoji: string): string =>
  parseEmoji(emoji)?.id ?? emoji.replaceAll('\uFE0F', '');

/** Whether a reaction has this emoji, as it is written in a message. `any` fits all. */
export const hasEmoji = ({ emoji }: MessageReaction, wanted: string): boolean =>
  wanted === 'any' || (emoji.id ?? keyOf(emoji.name ?? '')) === keyOf(wanted);

export function reactionsOn({ reactions }: Message, emoji: string): MessageReaction[] {
  return [...reactions.cache.values()].filter((it) => hasEmoji(it, emoji));
}

/** Who has reacted so, each once. Discord lists super reactions apart. */
export async function usersOf(
  { users, countDetails }: MessageReaction,
  { signal }: Context,
): Promise<User[]> {
  const found = new Map<string, User>();
  const types =
    countDetails.burst > 0 ? [ReactionType.Normal, ReactionType.Burst] : [ReactionType.Normal];
  for (const type of types) {
    let after: string | undefined;
    do {
      signal.throwIfAborted();
      const page = await users.fetch({ type, limit: PAGE, after }).catch(unlessGone);
      // The message has just been deleted, and its reactions with it.
      if (!page) return [];
      for (const [id, user] of page) found.set(id, user);
      after = page.size === PAGE ? page.lastKey() : undefined;
    } while (after);
  }
  return [...found.values()];
}
