import { ChannelType, GuildChannel, GuildMember, Message, Role, ThreadChannel } from 'discord.js';
import type { TomeBuilder } from '../../spell/declare/builder.js';
import { escapeText, shorten, timestamp } from '../../spell/syntax/text.js';
import type { Context } from '../../spell/words/context.js';
import type { Kinds } from '../../spell/words/kind.js';
import { isAbsent } from '../server/access.js';
import { channelById, findMessages, labelOfMember, namesOfMember } from '../server/lookup.js';
import { serverOf } from '../server/server-view.js';
import { findMembers } from './tome-helpers.js';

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

function messageLine({
  author,
  content,
  attachments,
  channelId,
  createdTimestamp,
}: Message): string {
  const text = escapeText(shorten(content || attachments.first()?.name || '', 120));
  return `**${escapeText(author.displayName)}** in <#${channelId}> ${timestamp(createdTimestamp)}: ${text}`;
}

async function findChannels(ids: readonly string[], call: Context) {
  const channels = [];
  for (const id of ids) channels.push(await channelById(call, id));
  return channels.filter((channel) => channel !== undefined);
}

/** The kinds that mentions point at, and that the safety rules know. */
export function defineKinds(t: TomeBuilder): void {
  t.kind<Kinds['members']>('members', {
    id: (member) => member.id,
    label: labelOfMember,
    names: namesOfMember,
    line: memberLine,
    fields: {
      username: (member) => member.user.username,
      id: (member) => member.id,
      bot: (member) => member.user.bot ?? false,
      joined: (member) => member.joinedAt,
      created: (member) => member.user.createdAt,
      role: (member) => member.roles.highest.name,
      roles: (member) => roleNames(member).join(', '),
    },
    find: (ids, call) => findMembers(call, ids),
    is: (thing) => thing instanceof GuildMember,
    value: 'member',
  });

  t.kind<Kinds['messages']>('messages', {
    id: (message) => `${message.channelId}/${message.id}`,
    label: (message) => `message by ${message.author.displayName}`,
    names: (message) => [message.content],
    line: messageLine,
    fields: {
      id: (message) => message.id,
      sent: (message) => message.createdAt,
      channel: (message) => message.channel?.name,
      author: (message) => message.author.username,
      'author-id': (message) => message.author.id,
      text: (message) => message.content,
      files: (message) => message.attachments.map((file) => file.url).join(' '),
      reactions: (message) => message.reactions.cache.reduce((sum, { count }) => sum + count, 0),
      link: (message) => message.url,
    },
    find: (ids, call) => findMessages(serverOf(call), ids),
    channel: (message) => message.channelId,
    written: true,
    intent: 'MessageContent',
    is: (thing) => thing instanceof Message,
    value: 'message',
  });

  t.kind<Kinds['channels']>('channels', {
    id: (channel) => channel.id,
    label: (channel) =>
      channel.type === ChannelType.GuildCategory ? channel.name : `#${channel.name}`,
    names: (channel) => [channel.name],
    line: (channel) => `#${escapeText(channel.name)}`,
    fields: {
      name: (channel) => channel.name,
      id: (channel) => channel.id,
      type: (channel) => ChannelType[channel.type].replace('Guild', '').toLowerCase(),
      position: (channel) => channel.rawPosition,
      category: (channel) => channel.parent?.name,
      created: (channel) => channel.createdAt,
    },
    find: async (ids, call) =>
      (await findChannels(ids, call)).filter((it) => it instanceof GuildChannel),
    channel: (channel) => channel.id,
    is: (thing) => thing instanceof GuildChannel,
    value: 'channel',
  });

  t.kind<Kinds['threads']>('threads', {
    id: (thread) => thread.id,
    label: (thread) => thread.name,
    line: (thread) => `${escapeText(thread.name)} · ${thread}`,
    fields: {
      id: (thread) => thread.id,
      channel: (thread) => thread.parent?.name,
      messages: (thread) => thread.messageCount,
      created: (thread) => thread.createdAt,
    },
    find: async (ids, call) => (await findChannels(ids, call)).filter((it) => it.isThread()),
    channel: (thread) => thread.id,
    is: (thing) => thing instanceof ThreadChannel,
  });

  t.kind<Kinds['roles']>('roles', {
    id: (role) => role.id,
    label: (role) => role.name,
    fields: {
      id: (role) => role.id,
      position: (role) => role.position,
      color: (role) => role.colors && role.hexColor,
      created: (role) => role.createdAt,
    },
    find: (ids, { guild }) => ids.flatMap((id) => guild.roles.cache.get(id) ?? []),
    is: (thing) => thing instanceof Role,
    value: 'role',
  });
}
