import type { Channel } from '../server/model/channel.js';
import type { Guild } from '../server/model/guild.js';
import type { Message } from '../server/model/message.js';
import { namesIn } from '../server/model/permissions.js';
import type { World } from '../server/model/world.js';
import { textOf } from './controls.js';

/** All that a spell could change, as plain data. `skipped` holds the messages to leave out. */
export function snapshotOf(world: World, skipped: WeakSet<Message>) {
  const history = (channel: Channel) =>
    channel.history.all
      .filter((message) => !skipped.has(message))
      .map((message) => ({
        id: message.id,
        author: message.author.name,
        text: textOf(message),
        pinned: message.pinned,
        reactions: message.hasReactions ? message.reactions.names : {},
      }));

  const guildState = (guild: Guild) => ({
    name: guild.name,
    features: [...guild.features],
    incidents: guild.incidentsPayload(),
    bans: guild.bans.all.map(({ user, reason }) => ({ name: user.name, reason })),
    members: guild.members.all.map((member) => ({
      name: member.user.name,
      nick: member.nick,
      roles: member.roles.map((role) => role.name).sort(),
      timeoutUntil: member.timedOut ? member.timeoutUntil : null,
      voice: member.voice?.name,
      mute: member.mute,
      deaf: member.deaf,
    })),
    roles: [...guild.roles.values()].map((role) => ({
      name: role.name,
      position: role.position,
      permissions: namesIn(role.permissions),
      mentionable: role.mentionable,
      hoist: role.hoist,
      color: role.color,
    })),
    channels: [...guild.channels.values()].map((channel) => ({
      name: channel.name,
      category: channel.parent?.name,
      position: channel.position,
      topic: channel.topic,
      nsfw: channel.nsfw,
      slowmode: channel.slowmode,
      overwrites: channel.overwrites,
      messages: history(channel),
    })),
    threads: [...guild.threads.values()].map((thread) => ({
      name: thread.name,
      archived: thread.archived,
      locked: thread.locked,
      slowmode: thread.slowmode,
      tags: thread.tags,
      messages: history(thread),
    })),
  });

  return {
    guilds: world.guilds.all.map(guildState),
    invites: [...world.invites.keys()],
    dms: [...world.channels.values()]
      .filter((channel) => !channel.guild)
      .map((channel) => ({ with: channel.name, messages: history(channel) }))
      .filter(({ messages }) => messages.length > 0),
  };
}

export type Snapshot = ReturnType<typeof snapshotOf>;
