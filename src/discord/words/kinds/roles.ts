import { Role } from 'discord.js';
import type { TomeBuilder } from '../../../spell/declare/builder.js';
import type { Kinds } from '../../../spell/words/kind.js';
import { roleCard } from './cards.js';

/** Unknown without the whole list of members, as too low a count could get a role deleted. */
function holderCount(role: Role): number | undefined {
  const { members, memberCount, id } = role.guild;
  if (role.id === id) return memberCount;
  return members.cache.size >= memberCount ? role.members.size : undefined;
}

export function defineRoles(t: TomeBuilder): void {
  t.kind<Kinds['roles']>('roles', {
    id: (role) => role.id,
    label: (role) => role.name,
    listedWith: 'members',
    card: roleCard,
    fields: {
      id: (role) => role.id,
      position: (role) => role.position,
      color: (role) => role.colors && role.hexColor,
      created: (role) => role.createdAt,
      members: holderCount,
      mentionable: (role) => role.mentionable,
    },
    find: (ids, { guild }) => ids.flatMap((id) => guild.roles.cache.get(id) ?? []),
    is: (thing) => thing instanceof Role,
    value: 'role',
  });
}
