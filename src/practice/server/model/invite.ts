import {
  type APIExtendedInvite,
  type APIInvite,
  type APIInviteChannel,
  type GuildFeature,
  InviteType,
} from 'discord-api-types/v10';
import type { GuildChannel } from './guild-channel.js';
import { timestamp, timestampOrNull } from './timestamps.js';
import type { User } from './user.js';

export class Invite {
  uses = 0;
  maxUses = 0;
  expiresAt: number | null = null;

  constructor(
    readonly code: string,
    readonly channel: GuildChannel,
    readonly inviter: User,
    readonly createdAt: number,
  ) {}

  get deleted(): boolean {
    return !this.channel.world.invites.has(this.code);
  }

  get expired(): boolean {
    return this.expiresAt !== null && this.expiresAt <= this.channel.world.clock.now();
  }

  publish(): void {
    this.channel.world.invites.set(this.code, this);
    this.channel.dispatch('INVITE_CREATE', () => ({
      ...this.#place(),
      ...this.#usage(),
      inviter: this.inviter.payload(),
      expires_at: timestampOrNull(this.expiresAt),
      uses: 0,
    }));
  }

  delete(): void {
    this.channel.world.invites.delete(this.code);
    this.channel.dispatch('INVITE_DELETE', () => this.#place());
  }

  /** What anyone who has the code may learn. */
  payload(): APIInvite {
    return {
      ...invitePayload(this.code, this.channel),
      inviter: this.inviter.payload(),
      expires_at: timestampOrNull(this.expiresAt),
    };
  }

  payloadWithUsage(): APIExtendedInvite {
    return { ...this.payload(), ...this.#usage() };
  }

  #place() {
    return { code: this.code, channel_id: this.channel.id, guild_id: this.channel.guild.id };
  }

  #usage() {
    return {
      uses: this.uses,
      max_uses: this.maxUses,
      max_age: this.expiresAt === null ? 0 : Math.round((this.expiresAt - this.createdAt) / 1000),
      temporary: false,
      created_at: timestamp(this.createdAt),
    };
  }
}

interface Destination {
  id: string;
  name: string;
  features: GuildFeature[];
  vanityCode: string | null;
  members: { size: number };
}

/** An invitation to a server, whether or not the bot is in it. */
export function invitePayload(
  code: string,
  { guild, id, name, type }: APIInviteChannel & { guild: Destination },
): APIInvite {
  return {
    code,
    type: InviteType.Guild,
    channel: { id, name, type },
    expires_at: null,
    approximate_member_count: guild.members.size,
    guild_id: guild.id,
    guild: {
      id: guild.id,
      name: guild.name,
      features: guild.features,
      vanity_url_code: guild.vanityCode,
      icon: null,
      splash: null,
      banner: null,
      description: null,
      verification_level: 0,
      nsfw: false,
      nsfw_level: 0,
      premium_subscription_count: 0,
    },
  } as APIInvite;
}
