import {
  Base,
  type Guild,
  GuildMember,
  Message,
  Role,
  type TextBasedChannel,
  type User,
} from 'discord.js';
import type { RequestMeter } from '../../bot/model/request-meter.js';
import type { Actor, AttachedList, ServerView, Subject } from '../../bot/model/server-view.js';
import { eachOf } from '../../bot/model/server-view.js';
import { Refusal } from '../../spell/syntax/errors.js';
import type { Awaitable, Context, Intent } from '../../spell/words/context.js';
import type { Kind } from '../../spell/words/kind.js';
import type { Permission } from '../../spell/words/needs.js';
import { explainFailure } from '../client/failures.js';
import type { Surroundings } from '../client/surroundings.js';
import { isAbsent, leaks, MemberActor, stranger } from './access.js';
import { isHidden, isPublic } from './audience.js';
import { isConversation } from './conversation.js';
import { jointActor } from './joint-actor.js';
import { kindOfChannel, resolveMentions } from './mentions.js';
import type { Ping } from './pings.js';
import { pingOf } from './pings.js';
import { wasRemoved } from './removals.js';

const DISCORD_KINDS = ['members', 'messages', 'channels', 'threads', 'roles'];

export interface Origin {
  readonly user: User;
  /** Absent in a direct message. */
  readonly member: GuildMember | undefined;
  /** The member for whom their offer runs. */
  readonly borrower?: GuildMember | undefined;
  readonly channelId: string;
  /** The message or interaction that holds the spell. */
  readonly spellId?: string | undefined;
  readonly subject?: Subject | undefined;
}

export function serverOf(call: Context): DiscordView {
  if (!call.cast) throw new Refusal('This word works only in the bot.');
  return call.cast.server as DiscordView;
}

export class DiscordView implements ServerView {
  readonly serverId: string | undefined;
  readonly channelId: string;
  readonly subject: Subject | undefined;
  readonly spellId: string | undefined;
  readonly user: User;
  /** Undefined in a direct message, where nothing asks for it. */
  readonly guild: Guild;
  readonly context: Record<string, unknown>;
  caster: Actor;
  bot: Actor;
  readonly borrower: Actor | undefined;
  editorContexts: readonly object[] = [];
  attached: AttachedList | undefined;
  #leaks: Map<string, boolean> | undefined;

  constructor(
    readonly surroundings: Surroundings,
    { user, member, borrower, channelId, spellId, subject }: Origin,
  ) {
    const { client, clock } = surroundings;
    this.guild = member?.guild as Guild;
    this.serverId = member?.guild.id;
    this.channelId = channelId;
    this.subject = subject;
    this.spellId = spellId;
    this.user = user;
    const channel = client.channels.cache.get(channelId) as TextBasedChannel | undefined;
    this.context = { client, user, guild: this.guild, caster: member, channel };
    if (borrower) {
      this.borrower = new MemberActor(borrower, clock.now(), spellId && channelId);
      // Words take the member for their caster, so that none acts on the offerer by mistake.
      Object.assign(this.context, { user: borrower.user, caster: borrower, offerer: member });
    }
    [this.caster, this.bot] = this.#actors(member);
  }

  get ownerId(): string {
    return this.guild?.ownerId ?? this.user.id;
  }

  get hereKind(): string {
    return kindOfChannel(this.guild?.channels.cache.get(this.channelId));
  }

  get trouble(): string | undefined {
    if (!this.guild.members.cache.has(this.user.id)) return 'Its author has left the server.';
    return this.guild.channels.cache.has(this.channelId) ? undefined : 'Its channel is gone.';
  }

  shareWith(editors: readonly Actor[]): void {
    this.caster = jointActor(eachOf(this.caster)[0] as Actor, editors);
    const others = (this.borrower ? eachOf(this.caster) : editors) as readonly MemberActor[];
    this.editorContexts = others.map(({ member }) => ({ caster: member, user: member.user }));
  }

  as(actor: Actor): ServerView {
    const member = actor instanceof MemberActor ? actor.member : undefined;
    const user = member?.user ?? (this.surroundings.client.user as User);
    return new DiscordView(this.surroundings, { user, member, channelId: this.channelId });
  }

  async refresh(): Promise<void> {
    if (!this.serverId) return;
    const [member] = await this.surroundings.memberLists.find(this.guild, [this.user.id]);
    if (!member || isAbsent(member)) throw new Refusal('The caster has left the server.');
    this.context[this.borrower ? 'offerer' : 'caster'] = member;
    this.#leaks = undefined;
    [this.caster, this.bot] = this.#actors(member);
  }

  async actor(userId: string): Promise<Actor | undefined> {
    if (userId === this.caster.id) return eachOf(this.caster)[0];
    const { memberLists, clock } = this.surroundings;
    const [member] = await memberLists.find(this.guild, [userId]);
    return member && !isAbsent(member) ? new MemberActor(member, clock.now()) : undefined;
  }

  resolve(mentions: readonly string[], kinds: ReadonlySet<string>) {
    return resolveMentions(this, mentions, kinds);
  }

  channelIds(): Iterable<string> {
    return this.guild?.channels.cache.keys() ?? [];
  }

  lineage(channelId: string): string[] {
    const parentId = this.guild?.channels.cache.get(channelId)?.parentId;
    return parentId ? [channelId, ...this.lineage(parentId)] : [channelId];
  }

  leaks(from: string, to: string): boolean {
    if (from === to) return false;
    const { cache } = this.guild.channels;
    this.#leaks ??= new Map();
    const verdict = this.#leaks.get(from + to) ?? leaks(cache.get(from), cache.get(to));
    this.#leaks.set(from + to, verdict);
    return verdict;
  }

  isHidden(channelId: string): boolean {
    return isHidden(this.guild?.channels.cache.get(channelId));
  }

  isPublic(channelId: string): boolean {
    return isPublic(this.guild?.channels.cache.get(channelId));
  }

  isAgeRestricted(channelId: string): boolean {
    const place = this.guild?.channels.cache.get(channelId);
    const channel = place?.isThread() ? place.parent : place;
    return Boolean(channel && 'nsfw' in channel && channel.nsfw);
  }

  hasIntent(intent: Intent): boolean {
    return this.surroundings.client.options.intents.has(intent);
  }

  isDiscord(kind: Kind | undefined, item: unknown): boolean {
    return item instanceof Base || DISCORD_KINDS.includes(kind?.name ?? '');
  }

  isMember(item: unknown): boolean {
    return item instanceof GuildMember;
  }

  isAbsent(item: unknown): boolean {
    return item instanceof GuildMember && isAbsent(item);
  }

  isOwner(item: unknown): boolean {
    return item instanceof GuildMember && item.id === item.guild.ownerId;
  }

  powersOf(item: unknown): readonly Permission[] {
    return item instanceof Role ? item.permissions.toArray() : [];
  }

  powersAnywhereOf(item: unknown): readonly Permission[] {
    if (!(item instanceof Role)) return [];
    const allowed = this.guild.channels.cache.map((channel) =>
      channel.isThread() ? [] : (channel.permissionOverwrites.cache.get(item.id)?.allow ?? []),
    );
    return item.permissions.add(allowed).toArray();
  }

  async tell(member: unknown, write: (serverName: string) => string): Promise<boolean> {
    if (!(member instanceof GuildMember) || member.user.bot) return false;
    return member.send(write(this.guild.name)).then(Boolean, () => false);
  }

  concerns(item: unknown, userId: string): boolean {
    if (item instanceof Message) return item.author?.id === userId;
    return item instanceof GuildMember && item.id === userId;
  }

  isConversation(
    item: unknown,
    prefix: string,
    isSpell: (text: string) => boolean,
  ): Awaitable<boolean> {
    return item instanceof Message && isConversation(this.surroundings, item, prefix, isSpell);
  }

  joinedAt(item: unknown): number | undefined {
    return (item instanceof GuildMember && item.joinedTimestamp) || undefined;
  }

  wasRemoved(userId: string, since: number): Promise<boolean> {
    return wasRemoved(this.guild, userId, since);
  }

  metered<T>(meter: RequestMeter, work: () => Awaitable<T>): Promise<T> {
    return this.surroundings.transport.metered(meter, work);
  }

  isWaiting(): boolean {
    const { transport, memberLists } = this.surroundings;
    return (
      Boolean(this.serverId) &&
      (transport.isWaitingOn(this.guild) || memberLists.isFetching(this.guild))
    );
  }

  readonly explain = explainFailure;

  mayPostIn(channelId: string): boolean {
    if (!this.serverId) return true;
    const exists = this.guild.channels.cache.has(channelId);
    return exists && this.bot.lacks(['SendMessages'], channelId).length === 0;
  }

  mayPing(audience: unknown, channelId: string): boolean {
    if (!(audience instanceof Role)) return true;
    if (audience.mentionable && audience.id !== this.serverId) return true;
    return [this.caster, this.bot].every(
      (it) => it.lacks(['MentionEveryone'], channelId).length === 0,
    );
  }

  /** Undefined unless both the caster and the bot could ping them there. */
  ping(audience: unknown, channelId: string): Ping | undefined {
    return this.mayPing(audience, channelId) ? pingOf(audience as Role | GuildMember) : undefined;
  }

  #actors(member: GuildMember | undefined): [caster: Actor, bot: Actor] {
    const { client, clock } = this.surroundings;
    const me = member?.guild.members.me;
    if (!member || !me) return [stranger(this.user), stranger(client.user as User)];
    const presentIn = this.spellId && this.channelId;
    const now = clock.now();
    const caster = new MemberActor(member, now, this.borrower ? undefined : presentIn);
    return [caster, new MemberActor(me, now, presentIn)];
  }
}
