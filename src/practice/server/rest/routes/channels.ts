import { OverwriteType } from 'discord-api-types/v10';
import { z } from 'zod';
import type { ChannelChanges, GuildChannel, Overwrite } from '../../model/guild-channel.js';
import { holds } from '../../model/permissions.js';
import { Thread } from '../../model/thread.js';
import { type Call, type Routes, snowflake } from '../call.js';
import { refuse, refuseField } from '../refusal.js';
import { editThread, slowmode } from './threads.js';

const mask = z
  .string()
  .regex(/^\d+$/)
  .nullish()
  .transform((digits) => BigInt(digits ?? 0));
const overwriteBody = z.object({ type: z.enum(OverwriteType), allow: mask, deny: mask });
const channelBody = z.strictObject({
  name: z.string().min(1).max(100).optional(),
  topic: z.string().max(1024).nullish(),
  position: z.int().optional(),
  parent_id: snowflake.nullish(),
  rate_limit_per_user: slowmode.nullish(),
  permission_overwrites: z.array(overwriteBody.extend({ id: snowflake })).optional(),
  // discord.js sends this with every change of parent, and Discord ignores it on this route.
  lock_permissions: z.boolean().optional(),
});

/** The bot may set only what it holds itself, unless an overwrite here lets it manage roles. */
function needPowerToSet(channel: GuildChannel, { allow, deny }: Overwrite): void {
  const { me } = channel.guild;
  const trusted = [channel.guild, ...me.roles, me].some(({ id }) =>
    holds(channel.masks.get(id)?.allow ?? 0n, 'ManageRoles'),
  );
  const held = me.permissions | (channel.parent?.explicitPermissionsOf(me.user) ?? 0n);
  if (!trusted && ((allow | deny) & ~held) !== 0n) refuse(50013);
}

function categoryFor(channel: GuildChannel, id: string): GuildChannel {
  const parent = channel.guild.channels.get(id);
  if (parent?.kind !== 'category' || channel.kind === 'category') {
    refuseField('parent_id', 'Not a category');
  }
  return parent;
}

function editChannel(call: Call, channel: GuildChannel): void {
  call.need('ManageChannels');
  const { parent_id, rate_limit_per_user, permission_overwrites, lock_permissions, ...plain } =
    call.body(channelBody);
  const changes: ChannelChanges = plain;
  if (parent_id !== undefined) {
    changes.parent = parent_id === null ? null : categoryFor(channel, parent_id);
  }
  if (rate_limit_per_user !== undefined) {
    if (channel.kind === 'announcement' || channel.kind === 'category') refuse(50024);
    changes.slowmode = rate_limit_per_user ?? 0;
  }
  if (permission_overwrites) {
    call.need('ManageRoles');
    for (const overwrite of permission_overwrites) needPowerToSet(channel, overwrite);
    changes.masks = new Map(permission_overwrites.map(({ id, ...overwrite }) => [id, overwrite]));
  }
  channel.edit(changes);
}

export const channelRoutes: Routes = {
  'GET /guilds/:guild/channels': ({ guild }) =>
    [...guild.channels.values()].map((channel) => channel.payload()),

  'GET /channels/:channel': ({ channel }) => channel.payload(),

  'PATCH /channels/:channel': (call) => {
    const { channel } = call;
    if (channel instanceof Thread) editThread(call, channel);
    else editChannel(call, call.guildChannel);
    return channel.payload();
  },

  'DELETE /channels/:channel': (call) => {
    const channel = call.channel instanceof Thread ? call.thread : call.guildChannel;
    call.need(channel instanceof Thread ? 'ManageThreads' : 'ManageChannels');
    channel.delete();
    return channel.payload();
  },

  'PUT /channels/:channel/permissions/:overwrite': (call) => {
    const channel = call.guildChannel;
    const id = call.param('overwrite');
    call.need('ManageRoles');
    const overwrite = call.body(overwriteBody);
    const holders = overwrite.type === OverwriteType.Role ? channel.guild.roles : call.world.users;
    if (!holders.has(id)) refuse(10009);
    needPowerToSet(channel, overwrite);
    channel.setOverwrite(id, overwrite);
  },

  'DELETE /channels/:channel/permissions/:overwrite': (call) => {
    const channel = call.guildChannel;
    call.need('ManageRoles');
    if (!channel.masks.has(call.param('overwrite'))) refuse(10009);
    channel.setOverwrite(call.param('overwrite'), undefined);
  },
};
