import { type APIEmoji, GuildFeature, OverwriteType } from 'discord-api-types/v10';
import type { Guild } from '../server/model/guild.js';
import type { GuildChannel } from '../server/model/guild-channel.js';
import { Invite } from '../server/model/invite.js';
import { MODERATION_PERMISSIONS, maskOf } from '../server/model/permissions.js';
import type { Role } from '../server/model/role.js';
import { Thread } from '../server/model/thread.js';
import type { User } from '../server/model/user.js';
import { Webhook } from '../server/model/webhook.js';
import { milliseconds, type Span } from './clock.js';
import {
  type BanOptions,
  type ChannelOptions,
  type ForeignInviteOptions,
  given,
  type InviteOptions,
  type MemberOptions,
  type OverwriteOptions,
  type RoleOptions,
  type ThreadOptions,
  type UserOptions,
} from './options.js';
import { addForeignInvite, addGroupInvite } from './outside.js';
import { Person } from './person.js';
import type { Stage } from './stage.js';

const MODERATOR_POSITION = 400;

/**
 * Arranges one server and looks into it. `member`, `role`, `channel` and `thread` find by name,
 * make what is missing, and apply the options given. A running bot hears of every change.
 */
export class PracticeGuild {
  readonly general: GuildChannel;
  readonly owner: Person;
  /** Holds the role Moderator: every moderation permission, but not Administrator. */
  readonly mod: Person;
  /** The bot. */
  readonly me: Person;
  readonly everyone: Role;
  readonly botRole: Role;
  readonly #stage: Stage;
  readonly #people = new Map<User, Person>();

  constructor(
    stage: Stage,
    /** The server's own record, for whatever has no shortcut here. */
    readonly model: Guild,
  ) {
    this.#stage = stage;
    this.everyone = model.everyone;
    this.botRole = model.botRole;
    this.general = this.channel('general');
    this.owner = this.#person(model.owner);
    this.me = this.#person(model.me.user);
    this.role('Moderator', { permissions: MODERATION_PERMISSIONS, position: MODERATOR_POSITION });
    this.mod = this.member('mod', { roles: ['Moderator'] });
    this.member('member');
  }

  get id(): string {
    return this.model.id;
  }

  get name(): string {
    return this.model.name;
  }

  /** Those who are in the server now. */
  get members(): Person[] {
    return this.model.members.all.map(({ user }) => this.#person(user));
  }

  /** The names of the banned. */
  get bans(): string[] {
    return this.model.bans.all.map(({ user }) => user.name);
  }

  get invites(): Invite[] {
    return [...this.model.world.invites.values()].filter((one) => one.channel.guild === this.model);
  }

  /** Looking up somebody who has left does not bring them back; `join` does. */
  member(name: string, options?: MemberOptions): Person {
    const user = this.#user(name, options ?? {});
    const present = this.model.members.get(user.id);
    if (present && options) {
      present.edit(this.#membership(options));
      if (options.voice !== undefined) present.editVoice({ voice: options.voice });
    } else if (!present && (options || !this.#people.has(user))) {
      this.admit(user, options ?? {});
    }
    return this.#person(user);
  }

  /** Members named `name1`, `name2` and so on. Make thousands in `arrange`, before the bot starts. */
  crowd(
    name: string,
    count: number,
    options: MemberOptions | ((index: number) => MemberOptions) = {},
  ): Person[] {
    return Array.from({ length: count }, (_, index) =>
      this.member(`${name}${index + 1}`, typeof options === 'function' ? options(index) : options),
    );
  }

  /** An account that is not in the server, until it calls `join`. */
  stranger(name: string, options: UserOptions = {}): Person {
    return this.#person(this.#user(name, options));
  }

  /** @internal */
  admit(user: User, options: MemberOptions): void {
    if (this.model.members.get(user.id)) throw new Error(`${user.name} is already in the server.`);
    if (this.model.bans.get(user.id)) throw new Error(`${user.name} is banned and cannot join.`);
    this.#user(user.name, options);
    const member = this.model.addMember(user, this.#membership({ joined: '1y', ...options }));
    if (options.voice) member.editVoice({ voice: options.voice });
  }

  ban(who: Person | string, reason: string | null = null, options: BanOptions = {}): Person {
    const person = typeof who === 'string' ? this.stranger(who) : who;
    this.model.ban(person.user, reason, options.by?.user, this.#ago(options.age ?? 0));
    return person;
  }

  role(name: string, options?: RoleOptions): Role {
    return this.shapeRole(named(this.model.roles, name), name, options);
  }

  /** @internal Edits the role, or without one makes it. */
  shapeRole(role: Role | undefined, name: string, options?: RoleOptions): Role {
    const { permissions, ...plain } = options ?? {};
    const changes = given({ ...plain, name, permissions: permissions && maskOf(permissions) });
    if (role && options) role.edit(changes);
    return role ?? this.model.addRole(name, { position: this.model.roles.size - 2, ...changes });
  }

  channel(name: string, options?: ChannelOptions): GuildChannel {
    return this.shapeChannel(named(this.model.channels, name), name, options);
  }

  /** @internal Edits the channel, or without one makes it. */
  shapeChannel(
    found: GuildChannel | undefined,
    name: string,
    options?: ChannelOptions,
  ): GuildChannel {
    const { kind = 'text', age = '1y', category, topic, slowmode, tags, visibleTo } = options ?? {};
    const changes = given({
      name: name === found?.name ? undefined : name,
      topic,
      nsfw: options?.nsfw,
      parent:
        typeof category === 'string' ? this.channel(category, { kind: 'category' }) : category,
      slowmode: slowmode === undefined ? undefined : milliseconds(slowmode) / 1000,
      tags: tags?.map((tag) => this.#tag(tag)),
    });

    if (found && Object.keys(changes).length > 0) found.edit(changes);
    const channel = found ?? this.model.addChannel(name, kind, this.#ago(age), changes);
    if (visibleTo) this.overwrite(channel, this.everyone, { deny: ['ViewChannel'] });
    for (const who of visibleTo ?? []) this.overwrite(channel, who, { allow: ['ViewChannel'] });
    return channel;
  }

  /** Replaces what a channel allows and denies to one role or member. */
  overwrite(
    channel: GuildChannel,
    who: Role | Person,
    { allow = [], deny = [] }: OverwriteOptions,
  ): void {
    const type = who instanceof Person ? OverwriteType.Member : OverwriteType.Role;
    channel.setOverwrite(who.id, { type, allow: maskOf(allow), deny: maskOf(deny) });
  }

  thread(name: string, options?: ThreadOptions): Thread {
    return this.shapeThread(named(this.model.threads, name), name, options);
  }

  /** @internal Edits the thread, or without one starts it. */
  shapeThread(found: Thread | undefined, name: string, options?: ThreadOptions): Thread {
    const { from, by = this.owner, age = 0, archived, locked, tags } = options ?? {};

    const home = found?.parent ?? options?.in ?? this.model.channels.get(from?.channel.id ?? '');
    const parent = home ?? this.general;
    const tagIds = tags?.map((tag) => {
      const id = parent.tags.find((one) => one.name === tag)?.id;
      if (!id) throw new Error(`#${parent.name} has no tag "${tag}".`);
      return id;
    });
    const changes = given({ name, archived, locked, tagIds });
    if (found && options) found.edit(changes);
    const start = { name, from, owner: by.user, private: options?.private };
    const thread =
      found ?? Thread.start(parent, { ...start, ...changes, createdAt: this.#ago(age) });
    for (const { user } of options?.members ?? []) thread.addMember(user);
    return thread;
  }

  invite(code: string, options: InviteOptions = {}): Invite {
    const { by = this.owner, age = 0, uses, maxUses, expiresIn } = options;
    const invite = new Invite(code, options.in ?? this.general, by.user, this.#ago(age));
    Object.assign(invite, given({ uses, maxUses }));
    if (expiresIn !== undefined) invite.expiresAt = this.#ahead(expiresIn);
    invite.publish();
    return invite;
  }

  webhook(name: string, options: { in?: GuildChannel; by?: Person } = {}): Webhook {
    const { in: channel = this.general, by = this.owner } = options;
    return named(this.model.webhooks, name) ?? new Webhook(channel, name, by.user).publish();
  }

  /** Gives the server its own address, such as discord.gg/lantern. */
  vanity(code: string): void {
    const features = [...new Set([...this.model.features, GuildFeature.VanityURL])];
    this.model.edit({ vanityCode: code, features });
  }

  /** Makes `code` lead to a server that the bot is not in, and returns that server's id. */
  foreignInvite(code: string, options: ForeignInviteOptions = {}): string {
    return addForeignInvite(this.model.world, code, options);
  }

  /** Makes `code` lead to a group chat. */
  groupInvite(code: string): void {
    addGroupInvite(this.model.world, code);
  }

  emoji(name: string): APIEmoji {
    return this.model.emojis.find((emoji) => emoji.name === name) ?? this.model.addEmoji(name);
  }

  removeBot(): void {
    this.model.world.removeGuild(this.model);
  }

  /** Invites the bot again after `removeBot`. */
  addBot(): void {
    this.model.me.joinedAt = this.#stage.clock.now();
    this.model.world.enterGuild(this.model);
  }

  /** The bot is told that the server is unavailable, and hears nothing of it until the end. */
  startOutage(): void {
    this.model.startOutage();
  }

  endOutage(): void {
    this.model.endOutage();
  }

  #user(name: string, { created = '2y', displayName, avatar, bot, acceptsDms }: UserOptions): User {
    const { world } = this.model;
    const user = world.usersByName.get(name) ?? world.addUser(name, this.#ago(created));
    return Object.assign(user, given({ displayName, hasAvatar: avatar, bot, acceptsDms }));
  }

  #person(user: User): Person {
    const person = this.#people.get(user) ?? new Person(this.#stage, this, user);
    this.#people.set(user, person);
    return person;
  }

  #membership({ roles, joined, nick, timeout, boosting, pending }: MemberOptions) {
    const boostingSince = boosting ? this.#ago('1w') : null;
    return given({
      nick,
      pending,
      roles: roles?.map((role) => (typeof role === 'string' ? this.role(role) : role)),
      joinedAt: joined === undefined ? undefined : this.#ago(joined),
      timeoutUntil: timeout === undefined || timeout === null ? timeout : this.#ahead(timeout),
      boostingSince: boosting === undefined ? undefined : boostingSince,
    });
  }

  #tag(name: string) {
    return {
      id: this.model.world.newId(),
      name,
      moderated: false,
      emoji_id: null,
      emoji_name: null,
    };
  }

  #ago(span: Span): number {
    return this.#stage.clock.now() - milliseconds(span);
  }

  #ahead(span: Span): number {
    return this.#stage.clock.now() + milliseconds(span);
  }
}

function named<T extends { name: string }>(all: Map<string, T>, name: string): T | undefined {
  for (const one of all.values()) if (one.name === name) return one;
  return undefined;
}
