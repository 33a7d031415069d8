import { type APIAuditLogChange, AuditLogEvent as Event } from 'discord.js';
import type { Guild } from '../model/guild.js';
import { GuildChannel, type Overwrite } from '../model/guild-channel.js';
import { Invite } from '../model/invite.js';
import { Member } from '../model/member.js';
import { Role } from '../model/role.js';
import { Thread } from '../model/thread.js';
import { timestampOrNull } from '../model/timestamps.js';
import { Webhook } from '../model/webhook.js';

/** A thing whose making and deleting the audit log tells of. */
export type Made = GuildChannel | Thread | Role | Webhook | Invite;
export type Edited = Made | Member | Guild;

/** A thing's state, under the audit log's keys. */
export type Fields = Record<string, unknown>;

interface Description {
  create?: Event;
  update: Event;
  delete?: Event;
  fields: Fields;
  /** Told of when they change, but not when the thing is made or deleted. */
  details?: Fields;
}

/** Positions and parents are in no entry. */
export function describe(thing: Edited): Description {
  if (thing instanceof GuildChannel) return describeChannel(thing);
  if (thing instanceof Thread) return describeThread(thing);
  if (thing instanceof Role) {
    const { name, permissions, color, colors, hoist, mentionable } = thing.payload();
    const fields = { name, permissions, color, colors, hoist, mentionable };
    return { create: Event.RoleCreate, update: Event.RoleUpdate, delete: Event.RoleDelete, fields };
  }
  if (thing instanceof Webhook) {
    const { name, type, channel_id } = thing.payload();
    const fields = { name, type, channel_id };
    return {
      create: Event.WebhookCreate,
      update: Event.WebhookUpdate,
      delete: Event.WebhookDelete,
      fields,
    };
  }
  if (thing instanceof Invite) {
    const { code, uses, max_uses, max_age, temporary } = thing.payloadWithUsage();
    const origin = { channel_id: thing.channel.id, inviter_id: thing.inviter.id };
    const fields = { code, ...origin, uses, max_uses, max_age, temporary };
    return {
      create: Event.InviteCreate,
      update: Event.InviteUpdate,
      delete: Event.InviteDelete,
      fields,
    };
  }
  if (thing instanceof Member) {
    const { nick, mute, deaf } = thing;
    const fields = {
      nick,
      communication_disabled_until: timestampOrNull(thing.timeoutUntil),
      mute,
      deaf,
    };
    return { update: Event.MemberUpdate, fields };
  }
  return { update: Event.GuildUpdate, fields: { name: thing.name, ...thing.settings } };
}

function describeChannel(channel: GuildChannel): Description {
  const { name, type, flags, permission_overwrites } = channel.payload();
  return {
    create: Event.ChannelCreate,
    update: Event.ChannelUpdate,
    delete: Event.ChannelDelete,
    fields: {
      name,
      type,
      permission_overwrites,
      nsfw: channel.nsfw,
      rate_limit_per_user: channel.slowmode,
      flags,
    },
    details: {
      topic: channel.topic,
      available_tags: channel.tags,
      // A change of overwrites has entries of its own.
      permission_overwrites: null,
    },
  };
}

function describeThread(thread: Thread): Description {
  const { name, type, archived, locked } = thread;
  return {
    create: Event.ThreadCreate,
    update: Event.ThreadUpdate,
    delete: Event.ThreadDelete,
    fields: {
      name,
      type,
      archived,
      locked,
      auto_archive_duration: thread.autoArchiveMinutes,
      rate_limit_per_user: thread.slowmode,
      invitable: thread.private ? thread.invitable : null,
      flags: 0,
    },
    details: { applied_tags: thread.tagIds },
  };
}

export function overwriteFields(id: string, overwrite: Overwrite | undefined): Fields {
  if (!overwrite) return {};
  return { id, type: overwrite.type, allow: String(overwrite.allow), deny: String(overwrite.deny) };
}

/** Only the keys that differ. A value that is null is left out. */
export function changesBetween(before: Fields, after: Fields): APIAuditLogChange[] {
  return Object.keys({ ...before, ...after })
    .map((key) => ({
      key,
      old_value: before[key] ?? undefined,
      new_value: after[key] ?? undefined,
    }))
    .filter(
      (it) => JSON.stringify(it.old_value) !== JSON.stringify(it.new_value),
    ) as APIAuditLogChange[];
}
