import type { Named } from '../../spell/read/spell.js';
import type { Awaitable, Intent } from '../../spell/words/context.js';
import type { Kind } from '../../spell/words/kind.js';
import type { Permission } from '../../spell/words/needs.js';
import type { Outlet } from './outlet.js';
import type { RequestMeter } from './request-meter.js';

/** Someone whose rights matter: the caster, the bot, or the author of a rule or ritual. */
export interface Actor {
  readonly id: string;
  readonly name: string;
  readonly timedOut: boolean;
  hasRole(roleId: string): boolean;
  /** Those of the permissions that are not held, in the channel or else in the server. */
  lacks(permissions: readonly Permission[], channelId?: string): Permission[];
  sees(channelId: string, history: boolean): boolean;
  /** True for anything that has no rank. */
  outranks(item: unknown): boolean;
  /** Where several stand behind a cast, each of them. This one holds only what they all hold. */
  readonly each?: readonly Actor[];
}

export interface Failure {
  readonly reason: string;
  /** The request may have taken effect, and may work if it is made again. */
  readonly passing: boolean;
  /** The message no longer exists. */
  readonly isGone?: boolean;
  /** Discord refused it. `all` says that it will refuse any other target too. */
  readonly refused?: 'one' | 'all' | undefined;
}

export interface Subject extends Named {
  /** The thing itself, where an event has brought it. */
  readonly item?: unknown;
}

export interface AttachedList {
  /** The spell that they came with. One inside it, which may be cast later, has no files. */
  readonly spell: string;
  /** Downloads the files, and refuses them if they list more than `most`. */
  ids(most: number): Promise<string[]>;
  /** Downloads the files, and refuses them if they are larger than that together. */
  files(mostBytes: number): Promise<{ name: string; text: string }[]>;
  /** Of all the files together, in bytes. */
  readonly size: number;
  /** Downloads the files as they are. */
  bytes(): Promise<{ name: string; bytes: Uint8Array }[]>;
}

/** A server as one caster sees it from one channel. This is all that the bot knows of Discord. */
export interface ServerView {
  /** Absent in a direct message. */
  readonly serverId: string | undefined;
  readonly channelId: string;
  /** With the editors of the spell's rituals, once they are known. */
  readonly caster: Actor;
  readonly bot: Actor;
  /** The member for whom the caster's offer runs. It is they whom `me` means. */
  readonly borrower: Actor | undefined;
  readonly ownerId: string;
  /** What `this` points at. */
  readonly subject: Subject | undefined;
  /** The text files that came with a typed spell. */
  readonly attached: AttachedList | undefined;
  /** The kind of `here`. */
  readonly hereKind: string;
  /** Why nothing more should be cast here as this caster. */
  readonly trouble: string | undefined;
  /** The adapter's part of every word's call. */
  readonly context: object;

  /** The same for each editor, and for the offerer. */
  readonly editorContexts: readonly object[];
  /** From now on the caster holds only what these hold too. */
  shareWith(editors: readonly Actor[]): void;
  /** The same place, with another as the caster. */
  as(actor: Actor): ServerView;
  /** Finds the caster again after a wait. Throws a `Refusal` if they have left. */
  refresh(): Promise<void>;
  /** Undefined for someone who has left. */
  actor(userId: string): Awaitable<Actor | undefined>;
  /**
   * What each mention, id or link points at, or a sentence that says why it points at nothing.
   * `kinds` are those that the spell's words serve, which saves asking Discord about the others.
   */
  resolve(mentions: readonly string[], kinds: ReadonlySet<string>): Promise<(Named | string)[]>;
  channelIds(): Iterable<string>;
  /** The channel, then its parent and its category. */
  lineage(channelId: string): string[];
  /** Whether someone who can read `to` may be unable to read `from`. */
  leaks(from: string, to: string): boolean;
  /** Whether @everyone is shut out of the channel. */
  isHidden(channelId: string): boolean;
  /** Whether the server's members at large can read the channel. */
  isPublic(channelId: string): boolean;
  isAgeRestricted(channelId: string): boolean;
  hasIntent(intent: Intent): boolean;
  isDiscord(kind: Kind | undefined, item: unknown): boolean;
  isMember(item: unknown): boolean;
  /** Whether this is a user who is not in the server. */
  isAbsent(item: unknown): boolean;
  isOwner(item: unknown): boolean;
  /** The permissions that a role gives. None for anything else. */
  powersOf(item: unknown): readonly Permission[];
  /** The same, with those that it gives in any one channel. */
  powersAnywhereOf(item: unknown): readonly Permission[];
  /** Sends a member a direct message that names this server. Resolves to whether it arrived. */
  tell(member: unknown, write: (serverName: string) => string): Promise<boolean>;
  /** Whether this is that user, or something that they wrote. */
  concerns(item: unknown, userId: string): boolean;
  /** Whether this is an answer of the bot, or a spell of someone who may manage messages. */
  isConversation(
    item: unknown,
    prefix: string,
    isSpell: (text: string) => boolean,
  ): Awaitable<boolean>;
  /** When this member last joined. Undefined for anything else. */
  joinedAt(item: unknown): number | undefined;
  /** Whether the user was kicked or banned after that time. If that cannot be told, they were. */
  wasRemoved(userId: string, since: number): Promise<boolean>;
  /** Does the work, and shows the meter every request that it makes. */
  metered<T>(meter: RequestMeter, work: () => Awaitable<T>): Promise<T>;
  /** Whether a request about this server awaits Discord's answer. */
  isWaiting(): boolean;
  /** Undefined for an error that is not Discord's. */
  explain(error: unknown): Failure | undefined;
  mayPostIn(channelId: string): boolean;
  /** Whether both the caster and the bot could ping this role or member there. */
  mayPing(audience: unknown, channelId: string): boolean;
}

/** The view, with the means to post. Only the steps that answer are handed one. */
export interface ServerLink extends ServerView {
  /** Without a channel it is this one, or the caster's direct messages if the bot cannot post. */
  outlet(channelId?: string): Outlet;
}

/** Where, and as whom, a spell is cast that nobody has just typed. */
export interface Whereabouts {
  readonly serverId: string;
  readonly channelId: string;
  readonly userId: string;
  readonly borrowerId?: string | undefined;
  readonly subject?: Subject | undefined;
  /** The message or interaction that has led to it. */
  readonly spellId?: string | undefined;
}

export interface ServerLinks {
  isAvailable(serverId: string): boolean;
  /** The adapter's object for a channel, if it is known. */
  channel(channelId: string): unknown;
  /** It works even if the user has left or the channel is gone; `trouble` then says so. */
  open(whereabouts: Whereabouts): Promise<ServerLink>;
}

export function eachOf(actor: Actor): readonly Actor[] {
  return actor.each ?? [actor];
}
