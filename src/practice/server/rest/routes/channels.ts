import { ChannelType, OverwriteType } from 'discord-api-types/v10';
import { z } from 'zod';
import {
  CHANNEL_TYPES,
  type ChannelChanges,
  type ChannelKind,
  type GuildChannel,
  type Overwrite,
} from '../../model/guild-channel.js';
import { holds } from '../../model/permissions.js';
import { Thread } from '../../model/thread.js';
import { type Call, Created, permissionMask, type Routes, snowflake } from '../call.js';
import { refuse, refuseField } from '../refusal.js';
import { editThread, slowmode } from './threads.js';

const MOST_CHANNELS = 500;
const MOST_IN_CATEGORY = 50;

const mask = permissionMask.nullish().transform((bits) => bits ?? 0n);
const overwriteBody = z.object({ type: z.enum(OverwriteType), allow: mask, deny: mask });
const name = z.string().trim().min(1).max(100);
const tag = z.object({
  id: snowflake.optional(),
  name: z.string().max(20),
  moderated: z.boolean().nullish(),
});
const channelBody = z.strictObject({
  name: name.optional(),
  nsfw: z.boolean().optional(),
  topic: z.string().max(4096).nullish(),
  position: z.int().optional(),
  parent_id: snowflake.nullish(),
  rate_limit_per_user: slowmode.nullish(),
  available_tags: z.array(tag).max(20).optional(),
  // A voice channel that is made again is sent with these. All have the usual ones here.
  bitrate: z.int().min(8000).nullish(),
  user_limit: z.int().min(0).max(99).nullish(),
  permission_overwrites: z.array(overwriteBody.extend({ id: snowflake })).optional(),
  // discord.js sends this with every change of parent, and Discord ignores it on this route.
  lock_permissions: z.boolean().optional(),
});
const createBody = channelBody.extend({ name, type: z.int().default(ChannelType.GuildText) });

const orderBody = z.array(
  z.object({
    id: snowflake,
    position: z.int().nullish(),
    parent_id: snowflake.nullish(),
    lock_permissions: z.boolean().nullish(),
  }),
);

const KINDS = Object.keys(CHANNEL_TYPES) as ChannelKind[];

/** A channel, or one that is about to be made. */
type Subject = Pick<GuildChannel, 'guild' | 'kind' | 'parent'>;

/** The bot may set only what it holds itself, unless an overwrite here lets it manage roles. */
function needPowerToSet(channel: GuildChannel, { allow, deny }: Overwrite): void {
  const { me } = channel.guild;
  const trusted = [channel.guild, ...me.roles, me].some(({ id }) =>
    holds(channel.masks.get(id)?.allow ?? 0n, 'ManageRoles'),
  );
  const held = me.permissions | (channel.parent?.explicitPermissionsOf(me.user) ?? 0n);
  if (!trusted && ((allow | deny) & ~held) !== 0n) refuse(50013);
}

function categoryFor({ guild, kind, parent: present }: Subject, id: string): GuildChannel {
  const parent = guild.channels.get(id);
  if (parent?.kind !== 'category' || kind === 'category')
    refuseField('parent_id', 'Not a category');
  const children = [...guild.channels.values()].filter((channel) => channel.parent === parent);
  if (parent !== present && children.length >= MOST_IN_CATEGORY) {
    refuseField(
      'parent_id',
      `Maximum number of channels in category reached (${MOST_IN_CATEGORY})`,
    );
  }
  return parent;
}

/** Discord writes the names of channels for text in small letters, with hyphens for spaces. */
function nameFor(kind: ChannelKind, name: string): string {
  return kind === 'voice' || kind === 'category' ? name : name.toLowerCase().replace(/\s+/g, '-');
}

function changesFor(subject: Subject, body: z.infer<typeof channelBody>): ChannelChanges {
  const { kind } = subject;
  const { parent_id, rate_limit_per_user, permission_overwrites, available_tags } = body;
  const { nsfw, topic, position } = body;
  const changes: ChannelChanges = Object.fromEntries(
    Object.entries({ nsfw, topic, position }).filter(([, value]) => value !== undefined),
  );
  if (available_tags) {
    changes.tags = available_tags.map(({ id, name, moderated }) => ({
      id: id ?? subject.guild.world.newId(),
      name,
      moderated: moderated ?? false,
      emoji_id: null,
      emoji_name: null,
    }));
  }
  if (body.name) changes.name = nameFor(kind, body.name);
  if (kind !== 'forum' && (body.topic?.length ?? 0) > 1024)
    refuseField('topic', 'At most 1024 characters');
  if (parent_id !== undefined) {
    changes.parent = parent_id === null ? null : categoryFor(subject, parent_id);
  }
  if (rate_limit_per_user !== undefined) {
    if (rate_limit_per_user && (kind === 'announcement' || kind === 'category')) refuse(50024);
    changes.slowmode = rate_limit_per_user ?? 0;
  }
  if (permission_overwrites) {
    changes.masks = new Map(permission_overwrites.map(({ id, ...overwrite }) => [id, overwrite]));
  }
  return changes;
}

function editChannel(call: Call, channel: GuildChannel): void {
  call.need('ManageChannels');
  const changes = changesFor(channel, call.body(channelBody));
  if (changes.masks) call.need('ManageRoles');
  for (const overwrite of changes.masks?.values() ?? []) needPowerToSet(channel, overwrite);
  channel.guild.auditLog.edit(channel, call.blame, () => channel.edit(changes));
}

function createChannel(call: Call): GuildChannel {
  const { guild, world } = call;
  call.need('ManageChannels');
  const { type, ...body } = call.body(createBody);
  const kind =
    KINDS.find((one) => CHANNEL_TYPES[one] === type) ?? refuseField('type', 'No such type');
  const changes = changesFor({ guild, kind, parent: null }, body);
  const held = guild.me.permissions;
  for (const { allow, deny } of changes.masks?.values() ?? []) {
    const escalates = holds(allow | deny, 'ManageRoles') && !holds(held, 'Administrator');
    if (escalates || ((allow | deny) & ~held) !== 0n) refuse(50013);
  }
  if (guild.channels.size >= MOST_CHANNELS) refuse(30013);
  // With no overwrites of its own, a channel starts with those of its category.
  const masks = changes.masks ?? new Map(changes.parent?.masks);
  const channel = guild.addChannel(body.name, kind, world.clock.now(), { ...changes, masks });
  return guild.auditLog.created(channel, call.blame);
}

/** Checks every move before it makes any. Only overwrites taken from a category are recorded. */
function reorderChannels(call: Call): void {
  const { guild } = call;
  call.need('ManageChannels');
  const moves = call.body(orderBody).map(({ id, position, parent_id, lock_permissions }) => {
    const channel = guild.channels.get(id) ?? refuse(10003);
    const changes = changesFor(channel, { position: position ?? channel.position, parent_id });
    if (lock_permissions && changes.parent) {
      call.need('ManageRoles');
      changes.masks = new Map(changes.parent.masks);
    }
    return { channel, changes };
  });
  for (const { channel, changes } of moves) {
    const stays = changes.position === channel.position && changes.parent === undefined;
    if (!stays) guild.auditLog.edit(channel, call.blame, () => channel.edit(changes));
  }
}

function setOverwrite(call: Call, overwrite: Overwrite | undefined): void {
  const channel = call.guildChannel;
  channel.guild.auditLog.edit(channel, call.blame, () =>
    channel.setOverwrite(call.param('overwrite'), overwrite),
  );
}

export const channelRoutes: Routes = {
  'GET /guilds/:guild/channels': ({ guild }) =>
    [...guild.channels.values()]
      .filter((channel) => channel.visibleToBot)
      .map((channel) => channel.payload()),

  'POST /guilds/:guild/channels': (call) => new Created(createChannel(call).payload()),

  'PATCH /guilds/:guild/channels': reorderChannels,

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
    channel.guild.auditLog.destroy(channel, call.blame);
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
    setOverwrite(call, overwrite);
  },

  'DELETE /channels/:channel/permissions/:overwrite': (call) => {
    const channel = call.guildChannel;
    call.need('ManageRoles');
    if (!channel.masks.has(call.param('overwrite'))) refuse(10009);
    setOverwrite(call, undefined);
  },
};
