import {
  type APIGuildMember,
  type APIVoiceState,
  AuditLogEvent,
  type GuildMemberFlags,
} from 'discord-api-types/v10';
import type { Blame } from '../audit/audit-log.js';
import type { Guild } from './guild.js';
import type { GuildChannel } from './guild-channel.js';
import { ALL_PERMISSIONS, holds, KEPT_IN_TIMEOUT } from './permissions.js';
import type { Role } from './role.js';
import { timestamp, timestampOrNull } from './timestamps.js';
import type { User } from './user.js';

export type MemberChanges = Partial<
  Pick<Member, 'roles' | 'nick' | 'joinedAt' | 'timeoutUntil' | 'boostingSince' | 'pending'>
>;
export type VoiceChanges = Partial<Pick<Member, 'voice' | 'mute' | 'deaf'>>;

export class Member {
  readonly id: string;
  /** Without @everyone. */
  roles: readonly Role[] = [];
  nick: string | null = null;
  joinedAt: number;
  timeoutUntil: number | null = null;
  boostingSince: number | null = null;
  pending = false;
  voice: GuildChannel | null = null;
  mute = false;
  deaf = false;

  constructor(
    readonly guild: Guild,
    readonly user: User,
  ) {
    this.id = user.id;
    this.joinedAt = guild.world.clock.now();
  }

  get timedOut(): boolean {
    return this.timeoutUntil !== null && this.timeoutUntil > this.guild.world.clock.now();
  }

  get isOwner(): boolean {
    return this.user === this.guild.owner;
  }

  /** What the roles give, before overwrites and timeouts. */
  get granted(): bigint {
    let mask = this.guild.everyone.permissions;
    for (const role of this.roles) mask |= role.permissions;
    return this.isOwner || holds(mask, 'Administrator') ? ALL_PERMISSIONS : mask;
  }

  get permissions(): bigint {
    const mask = this.granted;
    return this.timedOut && mask !== ALL_PERMISSIONS ? mask & KEPT_IN_TIMEOUT : mask;
  }

  get topRole(): Role {
    return this.roles.reduce((top, role) => (role.outranks(top) ? role : top), this.guild.everyone);
  }

  outranks(other: Member): boolean {
    return !other.isOwner && (this.isOwner || this.topRole.outranks(other.topRole));
  }

  /** With `blame`, the audit log tells of it. */
  edit(changes: MemberChanges, blame?: Blame): void {
    if (blame) {
      this.guild.auditLog.edit(this, blame, () => this.edit(changes));
      return;
    }
    Object.assign(this, changes);
    this.announce('GUILD_MEMBER_UPDATE');
    if (this === this.guild.me) this.guild.reviewAccess();
  }

  addRole(role: Role, blame: Blame): void {
    if (!this.roles.includes(role)) this.edit({ roles: [...this.roles, role] }, blame);
  }

  removeRole(role: Role, blame: Blame): void {
    const roles = this.roles.filter((held) => held !== role);
    if (roles.length < this.roles.length) this.edit({ roles }, blame);
  }

  kick(blame: Blame): void {
    this.remove();
    this.guild.auditLog.record({ ...blame, type: AuditLogEvent.MemberKick, targetId: this.id });
  }

  editVoice(changes: VoiceChanges): void {
    Object.assign(this, changes);
    if (this.voice) this.guild.inVoice.add(this);
    else this.guild.inVoice.delete(this);
    this.guild.dispatch('VOICE_STATE_UPDATE', () => this.voicePayload());
  }

  remove(): void {
    const { guild } = this;
    if (this.voice) this.editVoice({ voice: null });
    guild.members.delete(this.id);
    guild.timeoutsOfLeavers.set(this.id, this.timeoutUntil);
    guild.dispatch('GUILD_MEMBER_REMOVE', () => ({
      guild_id: guild.id,
      user: this.user.payload(),
    }));
  }

  announce(name: 'GUILD_MEMBER_ADD' | 'GUILD_MEMBER_UPDATE'): void {
    const { guild } = this;
    guild.world.dispatch(name, { guild, own: this.user === guild.world.bot }, () => ({
      ...this.payload(),
      guild_id: guild.id,
      avatar: null,
      banner: null,
    }));
  }

  payload(): APIGuildMember {
    return { user: this.user.payload(), ...this.payloadWithoutUser() };
  }

  payloadWithoutUser(): Omit<APIGuildMember, 'user'> {
    return {
      roles: this.roles.map((role) => role.id),
      nick: this.nick,
      avatar: null,
      banner: null,
      joined_at: timestamp(this.joinedAt),
      communication_disabled_until: timestampOrNull(this.timeoutUntil),
      premium_since: timestampOrNull(this.boostingSince),
      pending: this.pending,
      mute: this.mute,
      deaf: this.deaf,
      flags: 0 as GuildMemberFlags,
    };
  }

  voicePayload(): APIVoiceState {
    return {
      guild_id: this.guild.id,
      channel_id: this.voice?.id ?? null,
      user_id: this.id,
      member: this.payload(),
      session_id: this.id,
      mute: this.mute,
      deaf: this.deaf,
      self_mute: false,
      self_deaf: false,
      self_stream: false,
      self_video: false,
      suppress: false,
      request_to_speak_timestamp: null,
    };
  }
}
