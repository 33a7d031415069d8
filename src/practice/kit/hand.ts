import type { APIEmoji } from 'discord-api-types/v10';
import type { GuildChannel } from '../server/model/guild-channel.js';
import type { VoiceChanges } from '../server/model/member.js';
import type { Message } from '../server/model/message.js';
import type { Role } from '../server/model/role.js';
import type { Thread } from '../server/model/thread.js';
import { type Answer, perform } from './answer.js';
import { milliseconds, type Span } from './clock.js';
import { emojiKey } from './draft.js';
import type { PracticeGuild } from './guild.js';
import type { OverwriteOptions, ThreadOptions } from './options.js';
import type { Person } from './person.js';
import type { Stage, Waiting } from './stage.js';

export interface HandOptions extends Waiting {
  /** For the audit log. */
  reason?: string;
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

  /** A message, a role, a channel or a thread. */
  delete(thing: Message | Role | GuildChannel | Thread, waiting?: Waiting): Promise<Answer> {
    return this.#do(() => thing.delete(), waiting);
  }

  /** As another bot's purge does: one event for each channel. */
  bulkDelete(messages: Message[], waiting?: Waiting): Promise<Answer> {
    return this.#do(() => {
      for (const channel of new Set(messages.map((message) => message.channel))) {
        channel.deleteMessages(messages.filter((message) => message.channel === channel));
      }
    }, waiting);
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
  setVoice(who: Person, changes: VoiceChanges, waiting?: Waiting): Promise<Answer> {
    return this.#do(() => who.model.editVoice(changes), waiting);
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

  /** `guild.thread(name)` finds it afterwards. */
  startThread(name: string, options: ThreadOptions & Waiting = {}): Promise<Answer> {
    return this.#do(() => this.#guild.thread(name, { ...options, by: this.#person }), options);
  }

  rename(thing: Role | GuildChannel | Thread, name: string, waiting?: Waiting): Promise<Answer> {
    return this.#do(() => thing.edit({ name }), waiting);
  }

  /** Replaces what a channel allows and denies to one role or member. Null removes the overwrite. */
  overwrite(
    channel: GuildChannel,
    who: Role | Person,
    to: OverwriteOptions | null,
    waiting?: Waiting,
  ): Promise<Answer> {
    return this.#do(
      () =>
        to ? this.#guild.overwrite(channel, who, to) : channel.setOverwrite(who.id, undefined),
      waiting,
    );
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
