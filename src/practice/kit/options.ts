import type { ChannelKind, GuildChannel } from '../server/model/guild-channel.js';
import type { Message } from '../server/model/message.js';
import type { Permission } from '../server/model/permissions.js';
import type { Role } from '../server/model/role.js';
import type { Span } from './clock.js';
import type { Person } from './person.js';

export interface UserOptions {
  /** The account's age, fixed when it is first named. Two years unless told. */
  created?: Span;
  displayName?: string;
  avatar?: boolean;
  bot?: boolean;
  acceptsDms?: boolean;
}

export interface MemberOptions extends UserOptions {
  /** A name that no role has yet makes that role. */
  roles?: (Role | string)[];
  /** How long ago. A year unless told. */
  joined?: Span;
  nick?: string | null;
  /** How much of a timeout is left. */
  timeout?: Span | null;
  boosting?: boolean;
  pending?: boolean;
  voice?: GuildChannel | null;
}

export interface RoleOptions {
  permissions?: readonly Permission[];
  /** Moderator is at 400 and the bot's role at 500. Others count up from 1 unless told. */
  position?: number;
  managed?: boolean;
  mentionable?: boolean;
  color?: number;
  /** Its holders are listed apart. */
  hoist?: boolean;
}

export interface ChannelOptions {
  /** Fixed when it is first named, as its age is. Text unless told. */
  kind?: ChannelKind;
  age?: Span;
  /** A name that no category has yet makes that category. */
  category?: GuildChannel | string;
  topic?: string;
  slowmode?: Span;
  /** Age-restricted. */
  nsfw?: boolean;
  /** A forum's tags. */
  tags?: string[];
  /** Hides it from all but these. Name `guild.me` to let the bot in. */
  visibleTo?: (Role | Person)[];
}

export interface ThreadOptions {
  /** #general unless told. */
  in?: GuildChannel;
  from?: Message;
  by?: Person;
  age?: Span;
  private?: boolean;
  /** Added to it, beside the one who started it. */
  members?: Person[];
  archived?: boolean;
  locked?: boolean;
  tags?: string[];
}

export interface BanOptions {
  /** The owner unless told. */
  by?: Person;
  age?: Span;
}

export interface InviteOptions {
  in?: GuildChannel;
  by?: Person;
  age?: Span;
  uses?: number;
  maxUses?: number;
  expiresIn?: Span;
}

export interface ForeignInviteOptions {
  /** Invitations that name the same server lead to the same id. "Elsewhere" unless told. */
  server?: string;
  verified?: boolean;
}

export interface ServerSettings {
  name?: string;
  description?: string | null;
  /** From 0, none, to 4. */
  verificationLevel?: number;
  /** Whose media is scanned: 0 nobody's, 1 that of members without roles, 2 everybody's. */
  contentFilter?: number;
}

export interface OverwriteOptions {
  allow?: readonly Permission[];
  deny?: readonly Permission[];
}

/** Without the fields that were left out, which would otherwise overwrite what is there. */
export function given<T extends object>(fields: T): Partial<T> {
  const kept: Partial<T> = {};
  for (const key in fields) if (fields[key] !== undefined) kept[key] = fields[key];
  return kept;
}
