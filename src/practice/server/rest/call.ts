import { z } from 'zod';
import type { Blame } from '../audit/audit-log.js';
import type { Channel } from '../model/channel.js';
import type { Guild } from '../model/guild.js';
import { GuildChannel } from '../model/guild-channel.js';
import type { Member } from '../model/member.js';
import type { Attachment, Message } from '../model/message.js';
import { ELEVATED, holds, type Permission } from '../model/permissions.js';
import type { Role } from '../model/role.js';
import { Thread } from '../model/thread.js';
import type { User } from '../model/user.js';
import type { World } from '../model/world.js';
import { refuse, refuseField } from './refusal.js';

export type Upload = Omit<Attachment, 'id'>;

/** Handlers by `METHOD /pattern`. Each returns the response's body, or nothing for a 204. */
export type Routes = Record<string, (call: Call) => unknown>;

export const snowflake = z.string().regex(/^\d{1,20}$/);
export const moment = z.iso.datetime({ offset: true }).transform((text) => Date.parse(text));
export const pageSize = (most: number, usual: number) =>
  z.coerce.number().int().min(1).max(most).default(usual);

export const permissionMask = z
  .union([z.string().regex(/^\d+$/), z.int().min(0)])
  .transform(BigInt);

/** A route's answer with the status 201. */
export class Created {
  constructor(readonly body: unknown) {}
}

interface Sent {
  method: string;
  query: Record<string, string>;
  body: unknown;
  reason: string | undefined;
}

/** One request as a route sees it. Asking for a thing that the path names refuses if it is gone. */
export class Call {
  constructor(
    readonly world: World,
    readonly params: Record<string, string>,
    readonly sent: Sent,
    readonly uploads: readonly Upload[],
  ) {}

  param(name: string): string {
    return this.params[name] ?? '';
  }

  body<T>(schema: z.ZodType<T>): T {
    return validated(schema, this.sent.body ?? {});
  }

  query<T>(schema: z.ZodType<T>): T {
    return validated(schema, this.sent.query);
  }

  get blame(): Blame {
    return { by: this.world.bot, reason: this.sent.reason };
  }

  /** The time by which Discord judges how far ahead a date is. */
  get now(): number {
    return this.world.clock.now() - this.world.conditions.clockLagMs;
  }

  get guild(): Guild {
    return this.world.guilds.get(this.param('guild')) ?? refuse(10004);
  }

  get user(): User {
    return this.world.users.get(this.param('user')) ?? refuse(10013);
  }

  get member(): Member {
    return this.guild.members.get(this.param('user')) ?? refuse(10007);
  }

  get role(): Role {
    return this.guild.roles.get(this.param('role')) ?? refuse(10011);
  }

  get channel(): Channel {
    const channel = this.world.channels.get(this.param('channel')) ?? refuse(10003);
    return channel.visibleToBot ? channel : refuse(50001);
  }

  get guildChannel(): GuildChannel {
    const { channel } = this;
    return channel instanceof GuildChannel ? channel : refuse(50024);
  }

  get thread(): Thread {
    const { channel } = this;
    return channel instanceof Thread ? channel : refuse(50024);
  }

  get message(): Message {
    return this.channel.history.get(this.param('message')) ?? refuse(10008);
  }

  may(permission: Permission): boolean {
    return 'channel' in this.params
      ? this.channel.allows(this.world.bot, permission)
      : holds(this.guild.me.permissions, permission);
  }

  /** Refuses unless the bot holds all of these in the path's channel, or else in its guild. */
  need(...permissions: Permission[]): void {
    if (!permissions.every((permission) => this.may(permission))) refuse(50013);
    const guarded = this.world.conditions.requiresTwoFactor && this.sent.method !== 'GET';
    if (guarded && permissions.some((permission) => holds(ELEVATED, permission))) refuse(60003);
  }

  needRankAbove(member: Member): void {
    if (!member.guild.me.outranks(member)) refuse(50013);
  }

  needUnarchived(): void {
    const { channel } = this;
    if (channel instanceof Thread && channel.archived) refuse(50083);
  }
}

function validated<T>(schema: z.ZodType<T>, input: unknown): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  return refuseField(issue?.path.join('.') || 'body', issue?.message ?? 'Invalid');
}
