import { GuildMember } from 'discord.js';
import type { TomeBuilder } from '../../../spell/declare/builder.js';
import { escapeText, timestamp } from '../../../spell/syntax/text.js';
import type { Kinds } from '../../../spell/words/kind.js';
import { isDisguised, undisguised } from '../../../text/look-alikes.js';
import { isAbsent } from '../../server/access.js';
import { labelOfMember } from '../../server/lookup.js';
import { findMembers } from '../tome-helpers.js';
import { memberCard } from './cards.js';

const roleNames = (member: GuildMember) =>
  member.roles.cache.filter((role) => role.id !== member.guild.id).map((role) => role.name);

function memberLine(member: GuildMember): string {
  const label = labelOfMember(member);
  const { username, createdTimestamp } = member.user;
  const name = escapeText(username && username !== label ? `${label} (${username})` : label);
  const { joinedTimestamp } = member;
  const joined =
    joinedTimestamp && !isAbsent(member)
      ? `joined ${timestamp(joinedTimestamp)}`
      : 'not in the server';
  return `${name} · ${joined} · created ${timestamp(createdTimestamp)}`;
}

/** A display name under a nickname shows nowhere in the server, so it is not tested. */
const shownNames = ({ user, nickname }: GuildMember) =>
  [user.username, nickname ?? user.globalName].filter((name) => typeof name === 'string');

export function defineMembers(t: TomeBuilder): void {
  t.kind<Kinds['members']>('members', {
    id: (member) => member.id,
    label: labelOfMember,
    names: shownNames,
    line: memberLine,
    card: memberCard,
    fields: {
      username: (member) => member.user.username,
      id: (member) => member.id,
      bot: (member) => member.user.bot ?? false,
      joined: (member) => member.joinedAt,
      created: (member) => member.user.createdAt,
      role: (member) => member.roles.highest.name,
      roles: (member) => roleNames(member).join(', '),
      'plain-name': (member) => undisguised(labelOfMember(member)).trim(),
      mention: (member) => `<@${member.id}>`,
      nickname: (member) => member.nickname,
      disguised: (member) => isDisguised(labelOfMember(member)),
    },
    find: (ids, call) => findMembers(call, ids),
    is: (thing) => thing instanceof GuildMember,
    value: 'member',
  });
}
