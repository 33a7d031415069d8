import {
  type Context,
  escapeText,
  findMembers,
  type TomeBuilder,
  type ValueType,
} from 'arcana-bot';
import type { GuildMember, Message, MessageReaction, User } from 'discord.js';
import { MESSAGE_FIELDS, PART, type Part } from './parts.js';
import { hasEmoji, reactionsOn, usersOf } from './reactions.js';

/** One user's reaction to one message. */
interface React extends Part {
  readonly reaction: MessageReaction;
  readonly user: User;
}

export async function reactsOn(
  messages: readonly Message<true>[],
  call: Context & { value: string },
): Promise<React[]> {
  const reacts: React[] = [];
  for (const message of messages) {
    for (const reaction of reactionsOn(message, call.value)) {
      for (const user of await usersOf(reaction, call)) {
        // With the cast in it, a reaction that is put back is not one that a ward has just removed.
        const key = `${reaction.emoji.identifier}/${user.id}/${call.id}`;
        reacts.push({ message, key, reaction, user });
      }
    }
  }
  return reacts;
}

/** Each member once, without those who have left. */
export async function reactorsOf(reacts: readonly React[], call: Context): Promise<GuildMember[]> {
  const found = await findMembers(call, [...new Set(reacts.map(({ user }) => user.id))]);
  return found.filter(({ id }) => call.guild.members.cache.has(id));
}

/** Reactions one by one. Words about people mean the one who reacted, not the message's author. */
export function defineReacts(t: TomeBuilder, emojiOrAny: ValueType<string>): void {
  const reacts = t.kind<React>('reacts', {
    ...PART,
    label: ({ reaction, user }) => `${reaction.emoji.name} by ${user.displayName}`,
    names: ({ reaction }) => [reaction.emoji.name ?? ''],
    line: ({ reaction, user, message }) =>
      `${reaction.emoji} ${escapeText(user.displayName)} · ${message.url}`,
    fields: {
      emoji: ({ reaction }) => reaction.emoji.name,
      member: ({ user }) => user.username,
      'member-id': ({ user }) => user.id,
      ...MESSAGE_FIELDS,
    },
  });

  t.selector('reacts', {
    description: "Each member's reactions to these messages, with any emoji or with this one",
    examples: ['this reacts by:@x unreact', 'this reacts:👍 count'],
    kind: 'messages',
    intent: 'none',
    gives: reacts,
    value: emojiOrAny,
    default: 'any',
    select: reactsOn,
  });

  t.chapter({ kind: reacts }, (c) => {
    c.filter('emoji', {
      description: 'Reactions with this emoji',
      examples: ['this reacts not emoji:👍,👎 unreact'],
      value: emojiOrAny,
      test: ({ reaction }, { value }) => hasEmoji(reaction, value),
    });
    c.filter('by', {
      description: 'Reactions by this member',
      examples: ['this reacts by:@x'],
      value: 'member',
      test: ({ user }, { value }) => user.id === value.id,
    });
    c.filter('bots', {
      description: 'Reactions by bots',
      examples: ['this reacts bots'],
      test: ({ user }) => user.bot,
    });
    c.filter('humans', {
      description: 'Reactions by people',
      examples: ['this reacts humans tally per:emoji'],
      test: ({ user }) => !user.bot,
    });
    c.filter('role', {
      description: 'Reactions by members with this role',
      examples: ['this reacts not role:Staff unreact'],
      value: 'role',
      test: async (react, call) =>
        (await reactorsOf([react], call))[0]?.roles.cache.has(call.value.id),
    });
    c.filter('left', {
      description: 'Reactions by those who have left the server',
      examples: ['this reacts left unreact'],
      test: async (react, call) => (await reactorsOf([react], call)).length === 0,
    });
    c.selector('reactors', {
      description: 'The members whose reactions these are',
      examples: ['this reacts emoji:👍,❤️ reactors'],
      gives: 'members',
      select: reactorsOf,
    });
    c.action('unreact', {
      description: 'Removes just these reactions',
      examples: ['this reacts by:@x unreact'],
      permission: 'ManageMessages',
      done: 'Removed',
      skip: ({ message: { channel } }) =>
        channel.isThread() && channel.archived && 'in an archived thread',
      apply: ({ reaction, user }) => reaction.users.remove(user.id),
    });
  });
}
