import {
  type APIAuditLogEntry,
  type APIOverwrite,
  ChannelType,
  type Client,
  type Guild,
  type NonThreadGuildBasedChannel,
  type PermissionOverwrites,
  type Role,
} from 'discord.js';
import { type Overwrite, overwriteId, type Remains } from '../../bot/model/journal/outside.js';
import type { Json } from '../../spell/words/context.js';
import type { Clock } from '../../time/clock.js';
import { SECOND } from '../../time/duration.js';
import { Recent } from '../client/recent.js';
import { isObfuscated } from '../server/access.js';
import { readSetting, SETTINGS, stateOf } from './settings.js';

/** More than a server can have of roles and channels together. */
const REMEMBERED = 2000;

/** Discord tells of what a deletion takes along at most this long before the deletion itself. */
const SAME_DEED = 10 * SECOND;

export function overwriteOf({ allow, deny, type }: PermissionOverwrites): Overwrite {
  return [String(allow.bitfield), String(deny.bitfield), type];
}

/**
 * Saves a role or channel from the cache when it is deleted. Its entry in the audit log lacks
 * holders, place, category and topic.
 */
export class RemainsKeeper {
  readonly #kept = new Recent<Remains>(REMEMBERED);
  /** The overwrites that have just gone, by `overwriteId`. */
  readonly #dropped = new Recent<{ at: number; overwrite: Overwrite }>(REMEMBERED);
  /** The channels that have just left their category. */
  readonly #orphans = new Recent<{ at: number; parentId: string }>(REMEMBERED);

  constructor(private readonly clock: Clock) {}

  listen(client: Client): void {
    client.on('roleDelete', (role) => this.#kept.set(role.id, this.#ofRole(role)));
    client.on('channelDelete', (channel) => {
      if (!channel.isDMBased()) this.#kept.set(channel.id, this.#ofChannel(channel));
    });
    client.on('channelUpdate', (old, channel) => {
      if (!old.isDMBased() && !channel.isDMBased()) this.#compare(old, channel);
    });
  }

  /** Somebody removed this overwrite, so it did not go with its role. */
  removedByHand(channelId: string, holderId: string): void {
    this.#dropped.delete(overwriteId(channelId, holderId));
  }

  /** The entry may come before the event, or after a downtime in which there was none. */
  of(guild: Guild, kind: 'roles' | 'channels', entry: APIAuditLogEntry): Remains {
    const id = entry.target_id ?? '';
    const role = guild.roles.cache.get(id);
    const channel = guild.channels.cache.get(id);
    let kept = this.#kept.get(id) ?? (role && this.#ofRole(role));
    if (!kept && channel && !channel.isThread()) kept = this.#ofChannel(channel);
    if (kept?.overwrites) return kept;
    const told = fromEntry(kind, entry);
    return { ...told, settings: { ...kept?.settings, ...told.settings } };
  }

  #compare(old: NonThreadGuildBasedChannel, channel: NonThreadGuildBasedChannel): void {
    const at = this.clock.now();
    if (old.parentId && !channel.parentId)
      this.#orphans.set(old.id, { at, parentId: old.parentId });
    if (isObfuscated(old) || isObfuscated(channel)) return;
    for (const [id, overwrite] of old.permissionOverwrites.cache) {
      if (channel.permissionOverwrites.cache.has(id)) continue;
      this.#dropped.set(overwriteId(old.id, id), { at, overwrite: overwriteOf(overwrite) });
    }
  }

  #isFresh<T extends { at: number }>(news: T | undefined): news is T {
    return news !== undefined && this.clock.now() - news.at < SAME_DEED;
  }

  #ofRole(role: Role): Remains {
    const { channels, members, roles, memberCount } = role.guild;
    const overwrites: Record<string, Overwrite> = {};
    for (const channel of channels.cache.values()) {
      if (channel.isThread()) continue;
      const id = overwriteId(channel.id, role.id);
      const standing = channel.permissionOverwrites.cache.get(role.id);
      const dropped = this.#dropped.get(id);
      if (standing) overwrites[id] = overwriteOf(standing);
      else if (this.#isFresh(dropped)) overwrites[id] = dropped.overwrite;
    }
    // `member.roles` leaves out a role that is gone, but the ids that Discord sent are still there.
    const holders = members.cache.filter((it) => Reflect.get(it, '_roles').includes(role.id));
    const above = [...roles.cache.values()].filter((other) => byRank(other, role) > 0);
    return {
      settings: { ...settingsOf('roles', role), position: role.rawPosition, managed: role.managed },
      overwrites,
      holders: [...holders.keys()],
      above: above.sort(byRank).map(({ id }) => id),
      ...(members.cache.size < memberCount && { lost: 'the holders that I had not seen' }),
    };
  }

  #ofChannel(channel: NonThreadGuildBasedChannel): Remains {
    const { id, guild, type, parentId, rawPosition } = channel;
    const place = { type, category: parentId, position: rawPosition };
    if (isObfuscated(channel)) return { settings: place, overwrites: null };
    const overwrites = channel.permissionOverwrites.cache.map(
      (overwrite, holderId) => [overwriteId(id, holderId), overwriteOf(overwrite)] as const,
    );
    const tags = channel.isThreadOnly()
      ? channel.availableTags.map(({ name, moderated }) => ({ name, moderated }))
      : null;
    const children = guild.channels.cache.filter((child) => {
      const orphan = this.#orphans.get(child.id);
      return (child.parentId ?? (this.#isFresh(orphan) && orphan.parentId)) === id;
    });
    return {
      settings: { ...settingsOf('channels', channel), ...place, tags },
      overwrites: Object.fromEntries(overwrites),
      ...(type === ChannelType.GuildCategory && { children: [...children.keys()] }),
    };
  }
}

/** Lowest first. Of two at one position, the younger ranks below. */
export function byRank(a: Role, b: Role): number {
  return a.rawPosition - b.rawPosition || Number(BigInt(b.id) - BigInt(a.id));
}

function settingsOf(kind: string, thing: object): Record<string, Json> {
  return Object.fromEntries((SETTINGS[kind] ?? []).map((it) => [it.field, readSetting(thing, it)]));
}

function fromEntry(
  kind: 'roles' | 'channels',
  { target_id, changes = [] }: APIAuditLogEntry,
): Remains {
  const old = new Map<string, unknown>(changes.map(({ key, old_value }) => [key, old_value]));
  const settings = Object.fromEntries(
    (SETTINGS[kind] ?? []).map((it) => [it.field, stateOf(it, old.get(it.key))]),
  );
  if (kind === 'roles') {
    return { settings, overwrites: {}, holders: [], lost: 'its holders, place and overwrites' };
  }
  const type = (old.get('type') ?? ChannelType.GuildText) as number;
  const overwrites = (old.get('permission_overwrites') as APIOverwrite[] | undefined)?.map(
    ({ id, allow, deny, type }) =>
      [overwriteId(target_id ?? '', id), [String(allow), String(deny), Number(type)]] as const,
  );
  return {
    settings: { ...settings, type },
    overwrites: overwrites ? Object.fromEntries(overwrites) : null,
    lost: 'its topic and place',
    ...(type === ChannelType.GuildCategory && { children: [] }),
  };
}
