import { SECOND } from '../../time/duration.js';
import { SCENARIOS } from '../scenarios.js';
import type { Channel } from '../server/model/channel.js';
import type { Guild } from '../server/model/guild.js';
import { GuildChannel } from '../server/model/guild-channel.js';
import type { Message } from '../server/model/message.js';
import { messagePayload } from '../server/model/message-payload.js';
import { Thread } from '../server/model/thread.js';
import type { User } from '../server/model/user.js';

import type { ChannelView, MessageView, UserView, View } from './protocol.js';
import type { Visitor } from './visitor.js';

export function viewOf(visitor: Visitor): View {
  const { kit, person, channel } = visitor;
  const { model } = kit.guild;
  const { world } = model;
  return {
    server: { id: model.id, name: model.name },
    me: person.id,
    here: channel.id,
    bot: world.bot.id,
    prefix: kit.bot.advisor.prefixIn(channel.guild?.id),
    ahead: Math.round((kit.clock.now() - Date.now()) / SECOND),
    filesOrigin: world.origin,
    users: [...world.users.values()].map((user) => userView(user, model)),
    roles: [...model.roles.values()]
      .sort((a, b) => (a.outranks(b) ? -1 : 1))
      .map(({ id, name, color, hoist }) => ({ id, name, color, hoist })),
    channels: visitor.channels.toSorted((a, b) => positionOf(a) - positionOf(b)).map(channelView),
    messages: visitor.messages.map((message) => messageView(message, visitor)),
    silenced: visitor.objectionToWriting,
    commands: [...(channel.guild?.commands ?? []), ...world.commands],
    form: visitor.interaction?.form,
    scenarios: Object.entries(SCENARIOS).map(([name, { title, does }]) => ({ name, title, does })),
  };
}

function userView(user: User, guild: Guild): UserView {
  const member = guild.members.get(user.id);
  return {
    id: user.id,
    username: user.name,
    name: member?.nick ?? user.displayName ?? user.name,
    hasAvatar: user.hasAvatar,
    bot: user.bot,
    present: member !== undefined,
    timedOut: member?.timedOut ?? false,
    roles: member?.roles.map(({ id }) => id) ?? [],
    voice: member?.voice?.id,
  };
}

function positionOf(channel: Channel): number {
  return channel instanceof GuildChannel ? channel.position : 0;
}

function channelView(channel: Channel): ChannelView {
  const { id, name, type, world } = channel;
  const lastMessage = channel.history.all.at(-1)?.id;
  const plain = {
    id,
    name,
    type,
    lastMessage,
    parent: undefined,
    topic: undefined,
    archived: false,
  };
  if (channel instanceof GuildChannel) {
    const { kind, parent, topic } = channel;
    return { ...plain, kind, parent: parent?.id, topic: topic ?? undefined };
  }
  if (channel instanceof Thread) {
    return { ...plain, kind: 'thread', parent: channel.parent.id, archived: channel.archived };
  }
  return { ...plain, kind: 'direct', name: world.bot.name };
}

function messageView(message: Message, visitor: Visitor): MessageView {
  const { name }: { name?: string } = message.interaction?.gesture.data ?? {};
  const reactions = message.hasReactions ? [...message.reactions.byEmoji] : [];
  return {
    payload: messagePayload(message, true),
    command: name,
    reacted: reactions.filter(([, users]) => users.get(visitor.person.id)).map(([emoji]) => emoji),
    mayDelete: visitor.mayDelete(message),
  };
}
