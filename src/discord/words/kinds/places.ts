import { ChannelType, GuildChannel, ThreadChannel } from 'discord.js';
import type { TomeBuilder } from '../../../spell/declare/builder.js';
import { escapeText } from '../../../spell/syntax/text.js';
import type { Context } from '../../../spell/words/context.js';
import type { Kinds } from '../../../spell/words/kind.js';
import { channelById } from '../../server/lookup.js';
import { channelCard, threadCard } from './cards.js';

async function findChannels(ids: readonly string[], call: Context) {
  const channels = [];
  for (const id of ids) channels.push(await channelById(call, id));
  return channels.filter((channel) => channel !== undefined);
}

export function definePlaces(t: TomeBuilder): void {
  t.kind<Kinds['channels']>('channels', {
    id: (channel) => channel.id,
    label: (channel) =>
      channel.type === ChannelType.GuildCategory ? channel.name : `#${channel.name}`,
    names: (channel) => [channel.name],
    card: channelCard,
    line: (channel) => `#${escapeText(channel.name)}`,
    fields: {
      name: (channel) => channel.name,
      id: (channel) => channel.id,
      type: (channel) => ChannelType[channel.type].replace('Guild', '').toLowerCase(),
      position: (channel) => channel.rawPosition,
      category: (channel) => channel.parent?.name,
      created: (channel) => channel.createdAt,
      topic: (channel) => ('topic' in channel ? channel.topic : undefined),
      mention: (channel) => `<#${channel.id}>`,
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
    card: threadCard,
    line: (thread) => `${escapeText(thread.name)} · ${thread}`,
    fields: {
      id: (thread) => thread.id,
      channel: (thread) => thread.parent?.name,
      messages: (thread) => thread.messageCount,
      created: (thread) => thread.createdAt,
      members: (thread) => thread.memberCount,
      mention: (thread) => `<#${thread.id}>`,
    },
    find: async (ids, call) => (await findChannels(ids, call)).filter((it) => it.isThread()),
    channel: (thread) => thread.id,
    is: (thing) => thing instanceof ThreadChannel,
  });
}
