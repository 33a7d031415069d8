import {
  type APIGuildForumTag,
  ChannelFlags,
  ChannelType,
  type GatewayChannelModifyDispatchData,
  OverwriteType,
  PermissionFlagsBits,
} from 'discord-api-types/v10';
import { Channel } from './channel.js';
import type { Guild } from './guild.js';
import type { Member } from './member.js';
import {
  ALL_PERMISSIONS,
  holds,
  KEPT_IN_TIMEOUT,
  namesIn,
  type Permission,
  VOID_WITHOUT_CONNECT,
  VOID_WITHOUT_SEND,
} from './permissions.js';
import type { Thread } from './thread.js';
import type { User } from './user.js';

export const CHANNEL_TYPES = {
  text: ChannelType.GuildText,
  announcement: ChannelType.GuildAnnouncement,
  voice: ChannelType.GuildVoice,
  category: ChannelType.GuildCategory,
  forum: ChannelType.GuildForum,
} as const;

export type ChannelKind = keyof typeof CHANNEL_TYPES;
export type ChannelChanges = Partial<
  Pick<
    GuildChannel,
    'name' | 'parent' | 'topic' | 'slowmode' | 'position' | 'tags' | 'masks' | 'nsfw'
  >
>;

export interface Overwrite {
  type: OverwriteType;
  allow: bigint;
  deny: bigint;
}

export class GuildChannel extends Channel {
  readonly type: (typeof CHANNEL_TYPES)[ChannelKind];
  parent: GuildChannel | null = null;
  topic: string | null = null;
  /** In seconds. */
  slowmode = 0;
  position = 0;
  /** Age-restricted. */
  nsfw = false;
  /** It was hidden from the bot when it was last announced. */
  obfuscated = false;
  tags: APIGuildForumTag[] = [];
  /** The overwrites, by the id of their role or member. */
  masks = new Map<string, Overwrite>();

  constructor(
    readonly guild: Guild,
    id: string,
    name: string,
    readonly kind: ChannelKind,
  ) {
    super(guild.world, id, name);
    this.type = CHANNEL_TYPES[kind];
  }

  /** The overwrites in words, by the name of their role or member. */
  get overwrites(): Record<string, { allow: Permission[]; deny: Permission[] }> {
    return Object.fromEntries(
      [...this.masks].map(([id, { allow, deny }]) => [
        (this.guild.roles.get(id) ?? this.world.users.get(id))?.name ?? id,
        { allow: namesIn(allow), deny: namesIn(deny) },
      ]),
    );
  }

  get threads(): Thread[] {
    return [...this.guild.threads.values()].filter((thread) => thread.parent === this);
  }

  permissionsOf(user: User): bigint {
    let mask = this.explicitPermissionsOf(user);
    if (!holds(mask, 'SendMessages')) mask &= ~VOID_WITHOUT_SEND;
    if (this.kind === 'voice' && !holds(mask, 'Connect')) mask &= ~VOID_WITHOUT_CONNECT;
    return mask;
  }

  /** Before what lacking Send Messages or Connect takes away, which threads do not inherit. */
  explicitPermissionsOf(user: User): bigint {
    const member = this.guild.members.get(user.id);
    if (!member) return 0n;
    let mask = member.granted;
    if (mask === ALL_PERMISSIONS) return mask;
    for (const { allow, deny } of this.#layersFor(member)) mask = (mask & ~deny) | allow;
    if (!holds(mask, 'ViewChannel')) return 0n;
    return member.timedOut ? mask & KEPT_IN_TIMEOUT : mask;
  }

  /** Three layers: @everyone, all the member's roles merged, the member. */
  #layersFor(member: Member): Omit<Overwrite, 'type'>[] {
    if (this.masks.size === 0) return [];
    return [[this.guild], member.roles, [member]].map((holders) => {
      const layer = { allow: 0n, deny: 0n };
      for (const { id } of holders) {
        layer.allow |= this.masks.get(id)?.allow ?? 0n;
        layer.deny |= this.masks.get(id)?.deny ?? 0n;
      }
      return layer;
    });
  }

  edit(changes: ChannelChanges): void {
    Object.assign(this, changes);
    this.announce('CHANNEL_UPDATE');
  }

  announce(name: 'CHANNEL_CREATE' | 'CHANNEL_UPDATE'): void {
    const { guild } = this;
    const revealed = this.obfuscated && this.visibleToBot;
    this.obfuscated = !this.visibleToBot;
    guild.dispatch(name, () => this.gatewayPayload());
    if (!revealed) return;
    const threads = guild.activeThreads.filter((thread) => thread.parent === this);
    guild.dispatch('THREAD_LIST_SYNC', () => ({
      guild_id: guild.id,
      channel_ids: [this.id],
      threads: threads.map((thread) => thread.payload()),
      members: [],
    }));
  }

  setOverwrite(id: string, overwrite: Overwrite | undefined): void {
    if (overwrite) this.masks.set(id, overwrite);
    else this.masks.delete(id);
    this.edit({});
  }

  delete(): void {
    const { guild, world } = this;
    for (const thread of this.threads) thread.delete();
    for (const child of guild.channels.values()) {
      if (child.parent === this) child.edit({ parent: null });
    }
    for (const member of guild.inVoice) {
      if (member.voice === this) member.editVoice({ voice: null });
    }
    for (const invite of world.invites.values()) {
      if (invite.channel === this) invite.delete();
    }
    for (const webhook of guild.webhooks.values()) {
      if (webhook.channel === this) webhook.delete();
    }
    guild.channels.delete(this.id);
    world.channels.delete(this.id);
    guild.dispatch('CHANNEL_DELETE', () => this.gatewayPayload());
  }

  /** Of a channel that the bot cannot view, only the id, type, position and parent are true. */
  gatewayPayload(): GatewayChannelModifyDispatchData {
    if (this.visibleToBot) return this.payload();
    const deny = String(PermissionFlagsBits.ViewChannel);
    return {
      ...this.payload(),
      name: '___hidden___',
      flags: ChannelFlags.ChannelObfuscated,
      permission_overwrites: [{ id: this.guild.id, type: OverwriteType.Role, allow: '0', deny }],
      ...(this.kind !== 'category' && {
        topic: null,
        nsfw: false,
        rate_limit_per_user: 0,
        last_message_id: null,
      }),
      ...(this.kind === 'forum' && { available_tags: [] }),
    } as GatewayChannelModifyDispatchData;
  }

  payload(): GatewayChannelModifyDispatchData {
    return {
      id: this.id,
      type: this.type,
      guild_id: this.guild.id,
      name: this.name,
      flags: 0,
      position: this.position,
      parent_id: this.parent?.id ?? null,
      permission_overwrites: [...this.masks].map(([id, { type, allow, deny }]) => ({
        id,
        type,
        allow: String(allow),
        deny: String(deny),
      })),
      ...(this.kind !== 'category' && {
        topic: this.topic,
        nsfw: this.nsfw,
        rate_limit_per_user: this.slowmode,
        last_message_id: this.lastMessageId,
      }),
      ...(this.kind === 'voice' && { bitrate: 64_000, user_limit: 0 }),
      ...(this.kind === 'forum' && { available_tags: this.tags }),
    } as GatewayChannelModifyDispatchData;
  }
}
