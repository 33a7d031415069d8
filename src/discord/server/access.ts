import {
  ChannelFlags,
  ChannelType,
  PermissionFlagsBits as Flags,
  GuildBan,
  type GuildBasedChannel,
  GuildMember,
  OverwriteType,
  PermissionsBitField,
  Role,
} from 'discord.js';
import type { Actor } from '../../bot/model/server-view.js';
import type { Permission } from '../../spell/words/needs.js';

const READING = Flags.ViewChannel | Flags.ReadMessageHistory;
const NEEDS_SENDING =
  Flags.MentionEveryone | Flags.SendTTSMessages | Flags.AttachFiles | Flags.EmbedLinks;
const NEEDS_CONNECTING = Flags.ManageChannels | Flags.ReadMessageHistory | Flags.SendMessages;
/** No channel can give or take these. */
const SERVER_WIDE = PermissionsBitField.resolve([
  'Administrator',
  'BanMembers',
  'KickMembers',
  'ManageGuild',
  'ManageGuildExpressions',
  'ManageNicknames',
  'ModerateMembers',
  'ViewAuditLog',
]);

export function isAbsent(member: GuildMember): boolean {
  return !member.guild.members.cache.has(member.id);
}

/**
 * Discord sends a channel that the bot cannot view with a false name and false overwrites, so who
 * else can see it, or its threads, is unknown.
 */
export function isObfuscated(channel: GuildBasedChannel): boolean {
  const home = channel.isThread() ? channel.parent : channel;
  return home?.flags.has(ChannelFlags.ChannelObfuscated) ?? false;
}

/** A member's rights as Discord applies them; `permissionsFor` knows only roles and overwrites. */
export class MemberActor implements Actor {
  readonly #held = new Map<string | undefined, bigint>();
  #topRole: Role | undefined;

  constructor(
    readonly member: GuildMember,
    private readonly now: number,
    /** A channel that they are known to be in, as they have just written there. */
    private readonly presentIn?: string,
  ) {}

  get id(): string {
    return this.member.id;
  }

  get name(): string {
    return this.member.user.username ?? this.member.id;
  }

  get timedOut(): boolean {
    return (this.member.communicationDisabledUntilTimestamp ?? 0) > this.now;
  }

  hasRole(roleId: string): boolean {
    return this.member.roles.cache.has(roleId);
  }

  lacks(permissions: readonly Permission[], channelId?: string): Permission[] {
    return permissions.filter((name) => {
      if (name === 'none') return false;
      const flag = Flags[name];
      return !(this.#heldIn(flag & SERVER_WIDE ? undefined : channelId) & flag);
    });
  }

  sees(channelId: string, history: boolean): boolean {
    const needed = history ? READING : Flags.ViewChannel;
    if ((this.#heldIn(channelId) & needed) === needed) return true;
    // They may well see an obfuscated channel, so it must not be left out in silence. That it
    // exists is all that the bot could give away.
    const { guild, client, id } = this.member;
    if (history || id === client.user.id) return false;
    const channel = guild.channels.cache.get(channelId);
    return channel !== undefined && !channel.isThread() && isObfuscated(channel);
  }

  outranks(item: unknown): boolean {
    // Undoing an unban bans someone who may be back, and may have risen since.
    if (item instanceof GuildBan) return this.outranks(item.guild.members.cache.get(item.user.id));
    const isMember = item instanceof GuildMember;
    if (!isMember && !(item instanceof Role)) return true;
    const { guild, id, roles } = this.member;
    if (isMember && (item.id === id || item.id === guild.ownerId)) return false;
    if (id === guild.ownerId || (isMember && item.partial && item.roles.cache.size === 1))
      return true;
    this.#topRole ??= roles.highest;
    return this.#topRole.comparePositionTo(isMember ? item.roles.highest : item) > 0;
  }

  #heldIn(channelId: string | undefined): bigint {
    const held = this.#held.get(channelId) ?? this.#workOut(channelId);
    // Nothing held is not kept: the members of a private thread may be fetched later in the cast.
    if (held !== 0n) this.#held.set(channelId, held);
    return held;
  }

  #workOut(channelId: string | undefined): bigint {
    const { member } = this;
    if (isAbsent(member)) return 0n;
    const channel =
      channelId === undefined ? undefined : member.guild.channels.cache.get(channelId);
    let held = channel ? this.#grantedIn(channel) : member.permissions.bitfield;
    if (held & Flags.Administrator) return PermissionsBitField.All;
    if (this.timedOut) held &= READING;
    if (channelId === undefined) return held;
    if (!channel || !(held & Flags.ViewChannel)) return 0n;

    if (channel.isThread()) {
      const manages = Boolean(held & Flags.ManageThreads);
      const isIn = channel.id === this.presentIn || channel.members.cache.has(member.id);
      if (channel.type === ChannelType.PrivateThread && !isIn && !manages) return 0n;
      const mayPost = held & Flags.SendMessagesInThreads && (manages || !channel.locked);
      held = mayPost ? held | Flags.SendMessages : held & ~Flags.SendMessages;
    }
    if (channel.isVoiceBased() && !(held & Flags.Connect)) held &= ~NEEDS_CONNECTING;
    return held & Flags.SendMessages ? held : held & ~NEEDS_SENDING;
  }

  /** Where the overwrites are unknown nothing is granted, except to a person who is there. */
  #grantedIn(channel: GuildBasedChannel): bigint {
    const { member } = this;
    if (!isObfuscated(channel)) return channel.permissionsFor(member)?.bitfield ?? 0n;
    const held = member.permissions.bitfield;
    const isThere = channel.id === this.presentIn && member.id !== member.client.user.id;
    return isThere ? held | Flags.ViewChannel : held & Flags.Administrator;
  }
}

/** Someone in a direct message, who holds nothing. */
export function stranger(user: { id: string; username: string }): Actor {
  return {
    id: user.id,
    name: user.username,
    timedOut: false,
    hasRole: () => false,
    lacks: (permissions) => [...permissions],
    sees: () => false,
    outranks: (item) => !(item instanceof GuildMember || item instanceof Role),
  };
}

/** Whether a role, or a member named in an overwrite, may be able to read `to` and not `from`. */
export function leaks(
  from: GuildBasedChannel | undefined,
  to: GuildBasedChannel | undefined,
): boolean {
  if (!from || !to) return true;
  if (from.id === to.id) return false;
  if (from.type === ChannelType.PrivateThread) return true;
  const [source, sink] = [from, to].map((channel) =>
    channel.isThread() ? channel.parent : channel,
  );
  if (!source || !sink || isObfuscated(source) || isObfuscated(sink)) return true;
  const { roles, members } = from.guild;
  const named = [source, sink]
    .flatMap((channel) => [...channel.permissionOverwrites.cache.values()])
    .filter(({ type, id }) => type === OverwriteType.Member && id !== from.client.user.id);
  const isShutOut = (who: Role | GuildMember) =>
    sink.permissionsFor(who).has(Flags.ViewChannel) && !source.permissionsFor(who).has(READING);
  const readers = roles.cache.filter((role) => !role.tags?.botId);
  return (
    readers.some(isShutOut) ||
    named.some(({ id, allow, deny, channel }) => {
      const member = members.cache.get(id);
      if (member) return isShutOut(member);
      return source !== sink && (channel === sink ? allow : deny).any(READING, false);
    })
  );
}
