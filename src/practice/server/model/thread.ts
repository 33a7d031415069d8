import {
  type APIThreadChannel,
  type APIThreadMember,
  type ChannelFlags,
  ChannelType,
  PermissionFlagsBits,
  ThreadAutoArchiveDuration,
  type ThreadChannelType,
  type ThreadMemberFlags,
} from 'discord-api-types/v10';
import { Channel } from './channel.js';
import type { Guild } from './guild.js';
import type { GuildChannel } from './guild-channel.js';
import type { Draft, Message } from './message.js';
import { holds, VOID_WITHOUT_SEND } from './permissions.js';
import { compareIds } from './snowflakes.js';
import { timestamp } from './timestamps.js';
import type { User } from './user.js';

export type ThreadChanges = Partial<
  Pick<
    Thread,
    'name' | 'archived' | 'locked' | 'slowmode' | 'tagIds' | 'autoArchiveMinutes' | 'invitable'
  >
>;

export interface ThreadStart extends ThreadChanges {
  name: string;
  owner: User;
  private?: boolean;
  /** The message that the thread grows from, whose id it shares. */
  from?: Message;
  createdAt?: number;
}

export class Thread extends Channel {
  readonly guild: Guild;
  readonly type: ThreadChannelType;
  readonly owner: User;
  readonly createdAt: number;
  readonly members: Set<User>;
  archived = false;
  archiveChangedAt: number;
  locked = false;
  /** Members of a private thread may add others. */
  invitable = true;
  slowmode = 0;
  tagIds: string[] = [];
  autoArchiveMinutes = ThreadAutoArchiveDuration.OneWeek;

  constructor(
    readonly parent: GuildChannel,
    { owner, private: hidden, from, createdAt = parent.world.clock.now(), ...details }: ThreadStart,
  ) {
    super(parent.world, from?.id ?? parent.world.ids.at(createdAt), details.name);
    this.guild = parent.guild;
    this.type = hidden ? ChannelType.PrivateThread : ChannelType.PublicThread;
    if (parent.kind === 'announcement') this.type = ChannelType.AnnouncementThread;
    this.owner = owner;
    this.members = new Set([owner]);
    this.createdAt = createdAt;
    this.archiveChangedAt = createdAt;
    Object.assign(this, details);
  }

  static start(parent: GuildChannel, start: ThreadStart): Thread {
    const thread = new Thread(parent, start);
    parent.guild.threads.set(thread.id, thread);
    // A forum names its newest post, and no event tells of that.
    if (parent.kind === 'forum' && compareIds(thread.id, parent.lastMessageId ?? '0') > 0) {
      parent.lastMessageId = thread.id;
    }
    if (!thread.archived) {
      thread.dispatch('THREAD_CREATE', () => ({ ...thread.payload(), newly_created: true }));
    }
    return thread;
  }

  get private(): boolean {
    return this.type === ChannelType.PrivateThread;
  }

  /** The names of the applied tags. */
  get tags(): string[] {
    return this.parent.tags.filter(({ id }) => this.tagIds.includes(id)).map(({ name }) => name);
  }

  /** Send Messages here stands for the parent's Send Messages in Threads. */
  permissionsOf(user: User): bigint {
    const mask = this.parent.explicitPermissionsOf(user);
    if (this.private && !this.members.has(user) && !holds(mask, 'ManageThreads')) return 0n;
    return holds(mask, 'SendMessagesInThreads')
      ? mask | PermissionFlagsBits.SendMessages
      : mask & ~PermissionFlagsBits.SendMessages & ~VOID_WITHOUT_SEND;
  }

  override post(author: User, draft: Draft): Message {
    // A message with a date of its own is arranged history, and wakes nothing.
    if (this.archived && draft.createdAt === undefined) this.edit({ archived: false });
    if (!draft.webhook) this.addMember(author);
    const message = super.post(author, draft);
    if (this.archived) this.archiveChangedAt = Math.max(this.archiveChangedAt, message.createdAt);
    return message;
  }

  addMember(user: User): void {
    if (this.members.has(user)) return;
    this.members.add(user);
    if (user === this.world.bot) this.dispatch('THREAD_CREATE', () => this.payload());
    const member = this.guild.members.get(user.id);
    this.#announceMembers(user, () => ({
      added_members: member && [
        { ...this.memberPayload(user), member: member.payload(), presence: null },
      ],
    }));
  }

  removeMember(user: User): void {
    if (!this.members.delete(user)) return;
    this.#announceMembers(user, () => ({ removed_member_ids: [user.id] }));
  }

  #announceMembers(user: User, change: () => object): void {
    const own = user === this.world.bot;
    // The bot hears of its own removal even from a thread that it then cannot see.
    const origin = { guild: this.guild, channel: own ? undefined : this, own };
    this.world.dispatch('THREAD_MEMBERS_UPDATE', origin, () => ({
      id: this.id,
      guild_id: this.guild.id,
      member_count: this.members.size,
      ...change(),
    }));
  }

  edit(changes: ThreadChanges): void {
    if (changes.archived === !this.archived) this.archiveChangedAt = this.world.clock.now();
    Object.assign(this, changes);
    this.dispatch('THREAD_UPDATE', () => this.payload());
  }

  delete(): void {
    const { id, type, guild, parent } = this;
    guild.threads.delete(id);
    this.world.channels.delete(id);
    this.dispatch('THREAD_DELETE', () => ({ id, type, guild_id: guild.id, parent_id: parent.id }));
  }

  memberPayload(user: User, withMember = false): APIThreadMember {
    return {
      id: this.id,
      user_id: user.id,
      join_timestamp: timestamp(this.createdAt),
      flags: 0 as ThreadMemberFlags,
      member: withMember ? this.guild.members.get(user.id)?.payload() : undefined,
    };
  }

  payload(): APIThreadChannel {
    const { bot } = this.world;
    return {
      id: this.id,
      type: this.type,
      guild_id: this.guild.id,
      parent_id: this.parent.id,
      owner_id: this.owner.id,
      name: this.name,
      flags: 0 as ChannelFlags,
      last_message_id: this.lastMessageId,
      rate_limit_per_user: this.slowmode,
      message_count: this.history.size,
      total_message_sent: this.history.size,
      member_count: this.members.size,
      member: this.members.has(bot) ? this.memberPayload(bot) : undefined,
      applied_tags: this.tagIds,
      thread_metadata: {
        archived: this.archived,
        locked: this.locked,
        invitable: this.private ? this.invitable : undefined,
        auto_archive_duration: this.autoArchiveMinutes,
        archive_timestamp: timestamp(this.archiveChangedAt),
        create_timestamp: timestamp(this.createdAt),
      },
    };
  }
}
