import {
  type AnyThreadChannel,
  ChannelType,
  type GuildMember,
  type Message,
  type NonThreadGuildBasedChannel,
  type PermissionsBitField,
  type Role,
} from 'discord.js';
import { namesOf } from '../../../bot/permit/rights.js';
import { escapeText, shorten, timestamp } from '../../../spell/syntax/text.js';
import type { ItemCard } from '../../../spell/words/card.js';
import type { Context } from '../../../spell/words/context.js';
import type { Kind } from '../../../spell/words/kind.js';
import type { ChangeRow } from '../../../store/schema.js';
import { type Reading, readMessage } from '../../../text/reading.js';
import { DAY, formatDuration, SECOND } from '../../../time/duration.js';
import { activityOf } from '../../activity/card.js';
import { isAbsent } from '../../server/access.js';
import { labelOfMember } from '../../server/lookup.js';
import { serverOf } from '../../server/server-view.js';
import { writerOf } from '../writer.js';

const MOST_ROLES = 15;
const LONGEST_QUOTE = 3400;
const NEW_ACCOUNT = 7 * DAY;
const POWERS = /^(Ban|Kick|Manage|Moderate|MentionEveryone|ViewAuditLog)/;
const PICTURE = /^https:[^?]*\.(png|jpe?g|gif|webp)(\?|$)/i;
const NOT_REMEMBERED = '*I do not remember what it said.*';

const idLine = (id: string) => ({ text: `ID ${id}` });
const ago = (time: number | null) => time !== null && timestamp(time);
const slowmodeOf = (seconds: number | null | undefined) =>
  seconds ? formatDuration(seconds * SECOND) : undefined;

/** The permissions that matter to a moderator. */
function powersIn(permissions: Readonly<PermissionsBitField>): string {
  if (permissions.has('Administrator')) return 'Administrator';
  return namesOf(
    permissions.toArray().filter((name) => POWERS.test(name) && name !== 'ManageEmojisAndStickers'),
  );
}

function rolesOf({ roles, guild }: GuildMember): string {
  const held = [...roles.cache.values()]
    .filter(({ id }) => id !== guild.id)
    .sort((a, b) => b.comparePositionTo(a));
  const names = held.slice(0, MOST_ROLES).map(({ name }) => escapeText(shorten(name, 40)));
  const more = held.length - names.length;
  return names.join(', ') + (more > 0 ? ` and ${more} more` : '') || 'none';
}

/** A member's cases, for those who may read them and away from the public. */
async function recordOf(id: string, call: Context, channelId: string): Promise<ItemCard['facts']> {
  const { cast, fields } = call;
  const members = cast.vocabulary.kind('members') as Kind;
  if (!fields.has(members, 'cases')) return {};
  if (!fields.names(members, channelId).includes('cases')) {
    // A moderator must not take its absence for a clean record.
    const isStaff = !cast.unattended && cast.server.caster.lacks(['ModerateMembers']).length === 0;
    return { Cases: isStaff && '*not shown in public*' };
  }
  const counts = new Map<string, number>();
  let last: ChangeRow | undefined;
  for await (const page of cast.record.pages(cast.serverId, {
    targetIds: [id],
    cases: 'counting',
  })) {
    for (const row of page) {
      counts.set(row.did, (counts.get(row.did) ?? 0) + 1);
      if (Number(row.case_number) > Number(last?.case_number ?? 0)) last = row;
    }
  }
  const why = last?.reason && !last.channel_id ? `: ${escapeText(shorten(last.reason, 100))}` : '';
  return {
    Cases: [...counts].map(([did, count]) => `${count} × ${did}`).join(', ') || 'none',
    Latest:
      last && `case ${last.case_number}, ${last.did} ${timestamp(Number(last.made_at))}${why}`,
  };
}

export async function memberCard(
  member: GuildMember,
  call: Context,
  channelId: string,
): Promise<ItemCard> {
  const { user, id, guild } = member;
  const label = labelOfMember(member);
  const isHere = !isAbsent(member);
  const voice = guild.voiceStates.cache.get(id)?.channelId;
  const silentUntil = member.communicationDisabledUntilTimestamp ?? 0;
  const marks = [
    `<@${id}>`,
    user.username && user.username !== label && escapeText(user.username),
    user.bot && 'bot',
    id === guild.ownerId && 'owner',
    !isHere && 'not in the server',
    member.pending && 'has not accepted the rules',
    user.avatar === null && 'no avatar',
  ];
  const isNew = call.now - user.createdTimestamp < NEW_ACCOUNT;
  return {
    title: escapeText(label),
    description: marks.filter(Boolean).join(' · '),
    color: member.roles.color?.colors?.primaryColor,
    thumbnail: user.avatar || member.avatar ? { url: member.displayAvatarURL() } : undefined,
    facts: {
      'Timed out': silentUntil > call.now && `ends ${timestamp(silentUntil)}`,
      Created: timestamp(user.createdTimestamp) + (isNew ? ' · new account' : ''),
      Joined: ago(member.joinedTimestamp),
      // One who has just left is still known as they were.
      Roles: (isHere || member.joinedTimestamp !== null) && rolesOf(member),
      Can: isHere && powersIn(member.permissions),
      Voice: voice && !serverOf(call).leaks(voice, channelId) && `<#${voice}>`,
      Boosting: ago(member.premiumSinceTimestamp),
      // Named even when empty, so that `show` does not read the fields of these names.
      Messages: false,
      'Last message': false,
      ...(await activityOf(member, call)),
      ...(await recordOf(id, call, channelId)),
    },
    footer: idLine(id),
  };
}

function filesOf({ files }: Reading): string {
  const names = files.slice(0, 10).map(({ name, spoiler }) => {
    const shown = escapeText(shorten(name ?? 'file', 30));
    return spoiler ? `||${shown} ||` : shown;
  });
  return names.join(', ');
}

/** Both texts of an edit, with the spoilers of each covered. */
function editOf(earlier: unknown, now: Reading): string {
  const [before, after] = [earlier ? readMessage(earlier as Message) : undefined, now].map(
    (it) => it && (it.excerpt(LONGEST_QUOTE / 2) || '*nothing*'),
  );
  return `**Before:** ${before ?? NOT_REMEMBERED}\n**After:** ${after}`;
}

export function messageCard(message: Message<true>, call: Context): ItemCard {
  const event = call.event?.subject === message ? call.event : undefined;
  const isGone = event?.name === 'delete';
  const where = `${timestamp(message.createdTimestamp)} in <#${message.channelId}>`;
  const footer = idLine(message.id);
  if (isGone && !event.earlier)
    return { description: NOT_REMEMBERED, facts: { Sent: where }, footer };

  const writer = writerOf(message);
  const reading = readMessage(message);
  const picture = reading.files.find(({ spoiler, url }) => !spoiler && PICTURE.test(url));
  const reactions = message.reactions.cache.first(5).map(({ emoji, count }) => `${emoji} ${count}`);
  const isEdit = event?.name === 'edit';
  return {
    title: escapeText(writer.displayName),
    description: isEdit ? editOf(event.earlier, reading) : reading.excerpt(LONGEST_QUOTE),
    thumbnail: picture && !isGone ? { url: picture.url } : undefined,
    facts: {
      Author: `<@${writer.id}>`,
      Sent: isGone ? where : `${where} · [open](${message.url})`,
      Edited: !isEdit && ago(message.editedTimestamp),
      Files: filesOf(reading),
      Reactions: reactions.join(' · '),
      Pinned: message.pinned && 'yes',
    },
    footer,
  };
}

export async function roleCard(role: Role, call: Context): Promise<ItemCard> {
  const roles = call.cast.vocabulary.kind('roles') as Kind;
  const [holders] = await call.fields.values(roles, 'members', [role]);
  return {
    title: escapeText(role.name),
    color: role.colors?.primaryColor || undefined,
    facts: {
      Members: holders?.toLocaleString('en'),
      Can: powersIn(role.permissions),
      Rank: `${role.guild.roles.cache.size - role.position} of ${role.guild.roles.cache.size}`,
      Mentionable: role.mentionable && 'by anyone',
      Managed: role.managed && 'by an integration',
      Created: ago(role.createdTimestamp),
    },
    footer: idLine(role.id),
  };
}

export function channelCard(
  channel: NonThreadGuildBasedChannel,
  call: Context,
  channelId: string,
): ItemCard {
  const { id, name, type, parent, guild } = channel;
  const server = serverOf(call);
  const title = escapeText(type === ChannelType.GuildCategory ? name : `#${name}`);
  if (server.leaks(id, channelId))
    return { title, description: 'Not everyone here can see it, so I say no more.' };
  const isOpen = channel
    .permissionsFor(guild.roles.everyone)
    .has(channel.isVoiceBased() ? 'Connect' : 'SendMessages');
  return {
    title,
    description: 'topic' in channel ? escapeText(shorten(channel.topic ?? '', 1024)) : '',
    facts: {
      Type: ChannelType[type].replace('Guild', '').toLowerCase(),
      Category: parent && escapeText(parent.name),
      Access: server.isHidden(id) ? 'private' : isOpen ? 'open' : 'locked',
      Slowmode: 'rateLimitPerUser' in channel && slowmodeOf(channel.rateLimitPerUser),
      Connected: channel.isVoiceBased() && String(channel.members.size),
      Created: ago(channel.createdTimestamp),
    },
    footer: idLine(id),
  };
}

export function threadCard(thread: AnyThreadChannel, call: Context, channelId: string): ItemCard {
  const { id, parent, parentId, ownerId, appliedTags } = thread;
  const title = escapeText(thread.name);
  if (serverOf(call).leaks(id, channelId))
    return { title, description: 'Not everyone here can see it, so I say no more.' };
  const tags = parent?.isThreadOnly()
    ? parent.availableTags.filter((it) => appliedTags.includes(it.id))
    : [];
  const marks = [thread.archived ? 'archived' : 'open', thread.locked && 'locked'];
  return {
    title,
    description: `<#${id}> in <#${parentId}> · ${marks.filter(Boolean).join(', ')}`,
    facts: {
      'Started by': `<@${ownerId}>`,
      Created: ago(thread.createdTimestamp),
      Messages: thread.messageCount?.toString(),
      Tags: tags.map(({ name }) => escapeText(name)).join(', '),
      Slowmode: slowmodeOf(thread.rateLimitPerUser),
    },
    footer: idLine(id),
  };
}
