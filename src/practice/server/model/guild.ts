import {
  type APIApplicationCommand,
  type APIEmoji,
  type APIGuild,
  type APIIncidentsData,
  AuditLogEvent,
  type GatewayGuildCreateDispatchData,
  type GuildFeature,
  type GuildSystemChannelFlags,
  Locale,
} from 'discord-api-types/v10';
import { AuditLog, type Blame } from '../audit/audit-log.js';
import type { EventData, EventName } from './events.js';
import { type ChannelChanges, type ChannelKind, GuildChannel } from './guild-channel.js';
import { IdList } from './id-list.js';
import { Member, type MemberChanges } from './member.js';
import { EVERYDAY_PERMISSIONS, MODERATION_PERMISSIONS, maskOf } from './permissions.js';
import { Role, type RoleChanges } from './role.js';
import type { Thread } from './thread.js';
import { timestamp, timestampOrNull } from './timestamps.js';
import type { User } from './user.js';
import type { Webhook } from './webhook.js';
import type { World } from './world.js';

const BOT_ROLE_POSITION = 500;

export interface Ban {
  id: string;
  user: User;
  reason: string | null;
}

/** Under the API's names, which the audit log uses too. */
export type GuildSettings = Pick<
  APIGuild,
  | 'description'
  | 'verification_level'
  | 'default_message_notifications'
  | 'explicit_content_filter'
  | 'system_channel_id'
>;

export class Guild {
  readonly id: string;
  readonly roles = new Map<string, Role>();
  readonly members = new IdList<Member>();
  readonly inVoice = new Set<Member>();
  /** The bot's commands in this server alone. */
  readonly commands: APIApplicationCommand[] = [];
  readonly channels = new Map<string, GuildChannel>();
  readonly threads = new Map<string, Thread>();
  readonly webhooks = new Map<string, Webhook>();
  readonly bans = new IdList<Ban>();
  readonly auditLog = new AuditLog(this);
  /** Leaving does not end a timeout. By the user's id. */
  readonly timeoutsOfLeavers = new Map<string, number | null>();
  readonly emojis: APIEmoji[] = [];
  readonly everyone: Role;
  readonly botRole: Role;
  readonly me: Member;
  /** False during an outage, of which the bot hears nothing but its start and end. */
  available = true;
  settings: GuildSettings = {
    description: null,
    verification_level: 0,
    default_message_notifications: 0,
    explicit_content_filter: 0,
    system_channel_id: null,
  };
  features: GuildFeature[] = [];
  vanityCode: string | null = null;
  invitesDisabledUntil: number | null = null;
  dmsDisabledUntil: number | null = null;

  constructor(
    readonly world: World,
    public name: string,
    readonly owner: User,
    createdAt: number,
  ) {
    this.id = world.ids.at(createdAt);
    this.everyone = new Role(this, this.id, '@everyone');
    this.everyone.permissions = maskOf(EVERYDAY_PERMISSIONS);
    this.roles.set(this.id, this.everyone);
    this.botRole = this.addRole(world.bot.name, {
      position: BOT_ROLE_POSITION,
      managed: true,
      permissions: maskOf([...MODERATION_PERMISSIONS, 'MentionEveryone']),
    });
    this.addMember(owner, { joinedAt: createdAt });
    this.me = this.addMember(world.bot, { joinedAt: createdAt, roles: [this.botRole] });
  }

  addRole(name: string, details: RoleChanges): Role {
    const role = Object.assign(new Role(this, this.world.newId(), name), details);
    this.roles.set(role.id, role);
    role.announce('GUILD_ROLE_CREATE');
    return role;
  }

  addMember(user: User, details: MemberChanges): Member {
    const timeoutUntil = this.timeoutsOfLeavers.get(user.id) ?? null;
    const member = Object.assign(new Member(this, user), { timeoutUntil }, details);
    this.members.add(member);
    member.announce('GUILD_MEMBER_ADD');
    return member;
  }

  addChannel(name: string, kind: ChannelKind, createdAt: number, details: ChannelChanges) {
    const channel = new GuildChannel(this, this.world.ids.at(createdAt), name, kind);
    Object.assign(channel, { position: this.channels.size }, details);
    this.channels.set(channel.id, channel);
    channel.announce('CHANNEL_CREATE');
    return channel;
  }

  addEmoji(name: string): APIEmoji {
    const emoji = {
      id: this.world.newId(),
      name,
      animated: false,
      available: true,
      managed: false,
      require_colons: true,
      roles: [],
    };
    this.emojis.push(emoji);
    this.dispatch('GUILD_EMOJIS_UPDATE', () => ({ guild_id: this.id, emojis: this.emojis }));
    return emoji;
  }

  ban(user: User, reason: string | null, by = this.owner, at = this.world.clock.now()): void {
    this.bans.add({ id: user.id, user, reason });
    this.dispatch('GUILD_BAN_ADD', () => ({ guild_id: this.id, user: user.payload() }));
    this.members.get(user.id)?.remove();
    this.auditLog.record({ type: AuditLogEvent.MemberBanAdd, by, targetId: user.id, reason }, at);
  }

  unban(user: User, blame: Blame = { by: this.owner }): void {
    this.bans.delete(user.id);
    this.dispatch('GUILD_BAN_REMOVE', () => ({ guild_id: this.id, user: user.payload() }));
    this.auditLog.record({ ...blame, type: AuditLogEvent.MemberBanRemove, targetId: user.id });
  }

  startOutage(): void {
    this.dispatch('GUILD_DELETE', () => ({ id: this.id, unavailable: true }));
    this.available = false;
  }

  endOutage(): void {
    this.available = true;
    this.dispatch('GUILD_CREATE', () => this.arrivalPayload());
  }

  /** After a change of roles: sends again each channel that the bot has gained or lost sight of. */
  reviewAccess(): void {
    for (const channel of this.channels.values()) {
      if (channel.obfuscated === channel.visibleToBot) channel.announce('CHANNEL_UPDATE');
    }
  }

  edit(
    changes: Partial<
      Pick<
        Guild,
        | 'name'
        | 'settings'
        | 'features'
        | 'vanityCode'
        | 'invitesDisabledUntil'
        | 'dmsDisabledUntil'
      >
    >,
  ): void {
    Object.assign(this, changes);
    this.dispatch('GUILD_UPDATE', () => this.payload());
  }

  get channelsAndThreads(): (GuildChannel | Thread)[] {
    return [...this.channels.values(), ...this.threads.values()];
  }

  /** Those that the bot can see. */
  get activeThreads(): Thread[] {
    return [...this.threads.values()].filter((thread) => !thread.archived && thread.visibleToBot);
  }

  dispatch<Name extends EventName>(name: Name, data: () => EventData[Name]): void {
    this.world.dispatch(name, { guild: this }, data);
  }

  incidentsPayload(): APIIncidentsData {
    return {
      invites_disabled_until: timestampOrNull(this.invitesDisabledUntil),
      dms_disabled_until: timestampOrNull(this.dmsDisabledUntil),
    };
  }

  payload(): APIGuild {
    return {
      id: this.id,
      name: this.name,
      owner_id: this.owner.id,
      roles: [...this.roles.values()].map((role) => role.payload()),
      emojis: this.emojis,
      features: this.features,
      incidents_data: this.incidentsPayload(),
      vanity_url_code: this.vanityCode,
      mfa_level: this.world.conditions.requiresTwoFactor ? 1 : 0,
      stickers: [],
      ...this.settings,
      ...UNUSED_SETTINGS,
    };
  }

  /** However small the guild, Discord names only the bot and the people in voice. */
  arrivalPayload(): GatewayGuildCreateDispatchData {
    return {
      ...this.payload(),
      ...(!this.world.conditions.omitsUnavailable && { unavailable: false }),
      joined_at: timestamp(this.me.joinedAt),
      large: this.members.size > 50,
      member_count: this.members.size,
      members: [...new Set([this.me, ...this.inVoice])].map((member) => member.payload()),
      voice_states: [...this.inVoice].map((member) => member.voicePayload()),
      channels: [...this.channels.values()].map((channel) => channel.gatewayPayload()),
      threads: this.activeThreads.map((thread) => thread.payload()),
      presences: [],
      stage_instances: [],
      guild_scheduled_events: [],
      soundboard_sounds: [],
    };
  }
}

const UNUSED_SETTINGS = {
  icon: null,
  splash: null,
  discovery_splash: null,
  banner: null,
  afk_channel_id: null,
  afk_timeout: 300,
  nsfw: false,
  nsfw_level: 0,
  premium_tier: 0,
  premium_progress_bar_enabled: false,
  application_id: null,
  system_channel_flags: 0 as GuildSystemChannelFlags,
  rules_channel_id: null,
  public_updates_channel_id: null,
  safety_alerts_channel_id: null,
  home_header: null,
  region: 'deprecated',
  widget_enabled: false,
  widget_channel_id: null,
  max_presences: null,
  max_members: 25_000_000,
  max_video_channel_users: 25,
  max_stage_video_channel_users: 50,
  premium_subscription_count: 0,
  preferred_locale: Locale.EnglishUS,
  hub_type: null,
} as const;
