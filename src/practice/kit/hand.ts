import { type APIEmoji, AuditLogEvent } from 'discord-api-types/v10';
import type { AuditLog, Blame } from '../server/audit/audit-log.js';
import type { Edited, Made } from '../server/audit/subjects.js';
import type { GuildChannel } from '../server/model/guild-channel.js';
import type { VoiceChanges } from '../server/model/member.js';
import { Message } from '../server/model/message.js';
import type { Role } from '../server/model/role.js';
import type { Thread } from '../server/model/thread.js';
import { Webhook } from '../server/model/webhook.js';
import { type Answer, perform } from './answer.js';
import { milliseconds, type Span } from './clock.js';
import { emojiKey } from './draft.js';
import type { PracticeGuild } from './guild.js';
import {
  type ChannelOptions,
  given,
  type InviteOptions,
  type OverwriteOptions,
  type RoleOptions,
  type ServerSettings,
  type ThreadOptions,
} from './options.js';
import type { Person } from './person.js';
import type { Stage, Waiting } from './stage.js';

export interface HandOptions extends Waiting {
  /** For the audit log. */
  reason?: string;
}

interface Editing extends HandOptions {
  name?: string;
}

/**
 * What somebody does in Discord itself, without the bot. Their permissions are not checked.
 * Each resolves to what the bot then wrote anywhere, once everything has settled.
 */
export class Hand {
  readonly #stage: Stage;
  readonly #guild: PracticeGuild;
  readonly #person: Person;

  constructor(stage: Stage, guild: PracticeGuild, person: Person) {
    this.#stage = stage;
    this.#guild = guild;
    this.#person = person;
  }

  delete(thing: Message | Made, options?: HandOptions): Promise<Answer> {
    return this.#audited(options, (log, blame) =>
      thing instanceof Message ? log.deleteMessage(thing, blame) : log.destroy(thing, blame),
    );
  }

  /** As another bot's purge does: one event for each channel. */
  bulkDelete(messages: Message[], options?: HandOptions): Promise<Answer> {
    return this.#audited(options, (log, blame) => {
      for (const channel of new Set(messages.map((message) => message.channel))) {
        log.deleteInBulk(
          channel,
          messages.filter((message) => message.channel === channel),
          blame,
        );
      }
    });
  }

  setPinned(message: Message, pinned: boolean, options?: HandOptions): Promise<Answer> {
    return this.#audited(options, (log, blame) => {
      message.setPinned(pinned);
      log.pinned(message, blame);
    });
  }

  removeReaction(
    message: Message,
    emoji: string | APIEmoji,
    of: Person,
    waiting?: Waiting,
  ): Promise<Answer> {
    return this.#do(() => message.reactions.remove(emojiKey(emoji), of.user), waiting);
  }

  setNick(who: Person, nick: string | null, options?: HandOptions): Promise<Answer> {
    return this.#do(() => who.model.edit({ nick }, this.#blame(options)), options);
  }

  /** A name that no role has yet makes that role. */
  giveRole(who: Person, role: Role | string, options?: HandOptions): Promise<Answer> {
    return this.#do(() => who.model.addRole(this.#role(role), this.#blame(options)), options);
  }

  takeRole(who: Person, role: Role | string, options?: HandOptions): Promise<Answer> {
    return this.#do(() => who.model.removeRole(this.#role(role), this.#blame(options)), options);
  }

  /** Null lifts the timeout. */
  timeOut(who: Person, span: Span | null, options?: HandOptions): Promise<Answer> {
    const timeoutUntil = span === null ? null : this.#stage.clock.now() + milliseconds(span);
    return this.#do(() => who.model.edit({ timeoutUntil }, this.#blame(options)), options);
  }

  /** Mutes, deafens or moves somebody. */
  setVoice(who: Person, changes: VoiceChanges, options?: HandOptions): Promise<Answer> {
    return this.#edit(who.model, options, () => who.model.editVoice(changes));
  }

  kick(who: Person, options?: HandOptions): Promise<Answer> {
    return this.#do(() => who.model.kick(this.#blame(options)), options);
  }

  ban(who: Person, options?: HandOptions): Promise<Answer> {
    return this.#do(() => this.#guild.ban(who, options?.reason, { by: this.#person }), options);
  }

  unban(who: Person, options?: HandOptions): Promise<Answer> {
    return this.#do(() => this.#guild.model.unban(who.user, this.#blame(options)), options);
  }

  /** Lets in another bot, with a managed role if it is given permissions. */
  addBot(
    name: string,
    options: Pick<RoleOptions, 'permissions'> & HandOptions = {},
  ): Promise<Answer> {
    const { permissions } = options;
    return this.#audited(options, (log, blame) => {
      const role =
        permissions && this.#guild.shapeRole(undefined, name, { permissions, managed: true });
      if (role) log.created(role, blame);
      const { id } = this.#guild.member(name, { bot: true, joined: 0, roles: role ? [role] : [] });
      log.record({ ...blame, type: AuditLogEvent.BotAdd, targetId: id });
    });
  }

  /** `guild.role(name)` finds it afterwards, and likewise for the other things that are made. */
  createRole(
    name: string,
    { reason, wait, ...role }: RoleOptions & HandOptions = {},
  ): Promise<Answer> {
    return this.#create({ reason, wait }, () => this.#guild.shapeRole(undefined, name, role));
  }

  editRole(
    role: Role,
    { name = role.name, reason, wait, ...changes }: RoleOptions & Editing,
  ): Promise<Answer> {
    return this.#edit(role, { reason, wait }, () => this.#guild.shapeRole(role, name, changes));
  }

  createChannel(name: string, options: ChannelOptions & HandOptions = {}): Promise<Answer> {
    return this.#create(options, () =>
      this.#guild.shapeChannel(undefined, name, { ...options, age: 0 }),
    );
  }

  editChannel(channel: GuildChannel, options: ChannelOptions & Editing): Promise<Answer> {
    const { name = channel.name } = options;
    return this.#edit(channel, options, () => this.#guild.shapeChannel(channel, name, options));
  }

  startThread(name: string, options: ThreadOptions & HandOptions = {}): Promise<Answer> {
    return this.#create(options, () =>
      this.#guild.shapeThread(undefined, name, { ...options, by: this.#person }),
    );
  }

  editThread(
    thread: Thread,
    options: Pick<ThreadOptions, 'archived' | 'locked' | 'tags'> & Editing,
  ): Promise<Answer> {
    const { name = thread.name } = options;
    return this.#edit(thread, options, () => this.#guild.shapeThread(thread, name, options));
  }

  createWebhook(name: string, options: { in?: GuildChannel } & HandOptions = {}): Promise<Answer> {
    const channel = options.in ?? this.#guild.general;
    return this.#create(options, () => new Webhook(channel, name, this.#person.user).publish());
  }

  createInvite(code: string, options: InviteOptions & HandOptions = {}): Promise<Answer> {
    return this.#create(options, () => this.#guild.invite(code, { ...options, by: this.#person }));
  }

  rename(
    thing: Role | GuildChannel | Thread | Webhook,
    name: string,
    options?: HandOptions,
  ): Promise<Answer> {
    return this.#edit(thing, options, () => thing.edit({ name }));
  }

  /** Replaces what a channel allows and denies to one role or member. Null removes the overwrite. */
  overwrite(
    channel: GuildChannel,
    who: Role | Person,
    to: OverwriteOptions | null,
    options?: HandOptions,
  ): Promise<Answer> {
    return this.#edit(channel, options, () =>
      to ? this.#guild.overwrite(channel, who, to) : channel.setOverwrite(who.id, undefined),
    );
  }

  editServer(options: ServerSettings & HandOptions): Promise<Answer> {
    const { model } = this.#guild;
    const { name = model.name, description, verificationLevel, contentFilter } = options;
    const changes = given({
      description,
      verification_level: verificationLevel,
      explicit_content_filter: contentFilter,
    });
    return this.#edit(model, options, () =>
      model.edit({ name, settings: { ...model.settings, ...changes } }),
    );
  }

  #create(options: HandOptions, make: () => Made): Promise<Answer> {
    return this.#audited(options, (log, blame) => log.created(make(), blame));
  }

  #edit(thing: Edited, options: HandOptions | undefined, change: () => void): Promise<Answer> {
    return this.#audited(options, (log, blame) => log.edit(thing, blame, change));
  }

  #audited(
    options: HandOptions | undefined,
    deed: (log: AuditLog, blame: Blame) => void,
  ): Promise<Answer> {
    return this.#do(() => deed(this.#guild.model.auditLog, this.#blame(options)), options);
  }

  #role(role: Role | string): Role {
    return typeof role === 'string' ? this.#guild.role(role) : role;
  }

  #blame({ reason }: HandOptions = {}) {
    return { by: this.#person.user, reason };
  }

  #do(deed: () => unknown, { wait }: Waiting = {}): Promise<Answer> {
    return perform(this.#stage, { by: this.#person.user, wait, act: () => void deed() });
  }
}
