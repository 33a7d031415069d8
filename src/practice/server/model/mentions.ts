import type { Message } from './message.js';
import type { Role } from './role.js';
import type { User } from './user.js';

export interface AllowedMentions {
  parse?: readonly ('users' | 'roles' | 'everyone')[];
  users?: readonly string[];
  roles?: readonly string[];
  replied_user?: boolean;
}

export interface Mentions {
  users: readonly User[];
  roles: readonly Role[];
  everyone: boolean;
}

const NOBODY: Mentions = { users: [], roles: [], everyone: false };
export const ORDINARY: AllowedMentions = {
  parse: ['users', 'roles', 'everyone'],
  replied_user: true,
};
const THROUGH_WEBHOOK: AllowedMentions = { parse: ['users'] };

/** Whom a message really pings: those it names, allows, and has the right to ping. */
export function mentionsIn(message: Message, given: AllowedMentions | null | undefined): Mentions {
  const { content, channel, author, replyTo } = message;
  if (!content.includes('@') && !replyTo) return NOBODY;
  const allowed = given ?? (message.webhookId ? THROUGH_WEBHOOK : ORDINARY);
  const named = (kind: 'users' | 'roles', pattern: RegExp) =>
    [...new Set(content.match(pattern))]
      .map((mention) => mention.replace(/\D/g, ''))
      .filter((id) => allowed.parse?.includes(kind) || allowed[kind]?.includes(id));

  const users = named('users', /<@!?\d+>/g).flatMap((id) => channel.world.users.get(id) ?? []);
  if (replyTo && allowed.replied_user) users.push(replyTo.author);
  const mayPingAll = channel.allows(author, 'MentionEveryone');
  return {
    users: [...new Set(users)],
    roles: named('roles', /<@&\d+>/g)
      .flatMap((id) => channel.guild?.roles.get(id) ?? [])
      .filter((role) => role.mentionable || mayPingAll),
    everyone:
      mayPingAll &&
      allowed.parse?.includes('everyone') === true &&
      /@(everyone|here)/.test(content),
  };
}
