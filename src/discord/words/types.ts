import type {
  AnyThreadChannel,
  Client,
  ClientEvents,
  Guild,
  GuildBasedChannel,
  GuildMember,
  GuildTextBasedChannel,
  Message,
  NonThreadGuildBasedChannel,
  PermissionsString,
  Role,
  User,
} from 'discord.js';
import type { Logger } from 'pino';
import type { Storage } from '../../bot/settings/tome-storage.js';
import type { Happening } from '../../spell/words/event.js';

// What the bot adds to the types of the language.

declare module '../../spell/words/context.js' {
  interface Context {
    readonly client: Client<true>;
    readonly user: User;
    /** In a direct message, which only plain and `anywhere` words meet, this is undefined. */
    readonly guild: Guild;
    /** Undefined in a direct message. */
    readonly caster: GuildMember;
    /** In an offer, the member whose rights are lent to the caster. */
    readonly offerer: GuildMember | undefined;
    readonly channel: GuildTextBasedChannel;
  }
}

declare module '../../spell/words/call.js' {
  interface Options {
    /** Milliseconds until the action is reversed. */
    for?: number;
    reason?: string;
    preview?: true;
    yes?: true;
    max?: number;
    to?: GuildBasedChannel;
    notify?: Role | GuildMember;
  }
}

declare module '../../spell/words/kind.js' {
  interface Kinds {
    members: GuildMember;
    messages: Message<true>;
    channels: NonThreadGuildBasedChannel;
    threads: AnyThreadChannel;
    roles: Role;
  }
}

declare module '../../spell/words/values.js' {
  interface Values {
    /** By id it may be someone who is not in the server. A message stands for its author. */
    member: GuildMember;
    role: Role;
    /** A channel, category or thread that the caster can see. */
    channel: GuildBasedChannel;
    message: Message<true>;
    /** A role or a member. */
    audience: Role | GuildMember;
    permission: PermissionsString;
    timezone: string;
  }
}

declare module '../../spell/words/needs.js' {
  interface Permissions extends Record<PermissionsString, true> {}
}

declare module '../../spell/words/hooks.js' {
  interface Events extends ClientEvents {}

  interface TomeContext<Settings> {
    /** During set-up at start it has not logged in yet. */
    readonly client: Client;
    readonly logger: Logger;
    now(): number;
    storage(guildId: string): Storage;
    settings(guildId: string): Promise<Settings>;
    /** Tells the server's wards of one of this tome's events. */
    fire(guildId: string, event: string, happening: Happening): void;
  }
}
