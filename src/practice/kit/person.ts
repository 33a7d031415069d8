import { type APIEmoji, MessageType, ReactionType } from 'discord-api-types/v10';
import type { Channel } from '../server/model/channel.js';
import type { GuildChannel } from '../server/model/guild-channel.js';
import type { Interaction } from '../server/model/interaction.js';
import type { Member } from '../server/model/member.js';
import { ORDINARY } from '../server/model/mentions.js';
import type { Message } from '../server/model/message.js';
import type { User } from '../server/model/user.js';
import { Answer, interact, perform } from './answer.js';
import { Heard } from './answers.js';
import { type Control, textOf } from './controls.js';
import {
  type AlertOptions,
  alertOf,
  changesOf,
  draftOf,
  emojiKey,
  enforceAutoMod,
  type MessageOptions,
  type MessageParts,
  type Place,
  type PostOptions,
} from './draft.js';
import { appGesture } from './gestures.js';
import type { PracticeGuild } from './guild.js';
import { Hand } from './hand.js';
import type { MemberOptions } from './options.js';
import { type SlashOptions, slashGesture } from './slash.js';
import type { Stage, Waiting } from './stage.js';

/** Somebody in one server, who may since have left it. In a template string, their mention. */
export class Person {
  readonly #stage: Stage;
  readonly #guild: PracticeGuild;

  constructor(
    stage: Stage,
    guild: PracticeGuild,
    readonly user: User,
  ) {
    this.#stage = stage;
    this.#guild = guild;
  }

  get id(): string {
    return this.user.id;
  }

  get name(): string {
    return this.user.name;
  }

  /** The server's own record, for whatever has no shortcut here. */
  get model(): Member {
    const member = this.#guild.model.members.get(this.id);
    if (!member) throw new Error(`${this.name} is not in ${this.#guild.name}.`);
    return member;
  }

  get present(): boolean {
    return this.#guild.model.members.get(this.id) !== undefined;
  }

  get banned(): boolean {
    return this.#guild.model.bans.get(this.id) !== undefined;
  }

  /** The names of their roles, without @everyone. */
  get roles(): string[] {
    return this.model.roles.map((role) => role.name);
  }

  get nick(): string | null {
    return this.model.nick;
  }

  get timedOut(): boolean {
    return this.model.timedOut;
  }

  get timeoutUntil(): number | null {
    return this.model.timeoutUntil;
  }

  get voice(): GuildChannel | null {
    return this.model.voice;
  }

  /** What the bot has written to them in private. */
  get dms(): string[] {
    const messages = this.user.directChannel?.messages ?? [];
    return messages.filter((message) => message.isBotSpeech).map(textOf);
  }

  /** What they do in Discord itself, without the bot: `mod.byHand.ban(troll)`. */
  get byHand(): Hand {
    return new Hand(this.#stage, this.#guild, this);
  }

  toString(): string {
    return `<@${this.id}>`;
  }

  /** Arranges a message, and waits for nothing. */
  post(content: string, options: PostOptions = {}): Message {
    const { app } = options;
    const draft = draftOf(this.#stage.server.world, content, options);
    if (app) {
      Object.assign(draft, {
        type: MessageType.ChatInputCommand,
        webhook: true,
        invoker: this.user,
      });
    }
    const message = this.#channel(options).post((app ?? this).user, draft);
    if (options.pinned) message.setPinned(true);
    return message;
  }

  /** Resolves to the bot's answer when everything has settled. */
  say(content: string, options: MessageOptions & Waiting = {}): Promise<Answer<Message>> {
    const act = () => {
      const message = this.post(content, options);
      this.#stage.answers.conversation.add(message);
      return message;
    };
    const channel = this.#channel(options);
    return perform(this.#stage, { by: this.user, channel, act, wait: options.wait });
  }

  dm(content: string, options: MessageOptions & Waiting = {}): Promise<Answer<Message>> {
    const channel = this.#stage.server.world.directChannelOf(this.user);
    return this.say(content, { ...options, in: channel });
  }

  async slash(
    name: string,
    given: SlashOptions = {},
    options: Place & Waiting = {},
  ): Promise<Answer<Interaction>> {
    const gesture = slashGesture(this.#stage.server.world, name, given);
    return interact(this.#stage, this.user, this.#channel(options), gesture, options);
  }

  /** The values offered while the last of the given options is being typed. */
  async autocomplete(name: string, given: SlashOptions, place: Place = {}): Promise<string[]> {
    const gesture = slashGesture(this.#stage.server.world, name, given, Object.keys(given).at(-1));
    const { to } = await interact(this.#stage, this.user, this.#channel(place), gesture);
    if (!to.acknowledged) throw new Error(`The bot did not answer the autocomplete of /${name}.`);
    return to.choices.map(({ value }) => String(value));
  }

  /** Uses a command of the menu that a right click on a message or a person opens. */
  async rightClick(
    target: Message | Person,
    name: string,
    options: Place & Waiting = {},
  ): Promise<Answer<Interaction>> {
    const isPerson = target instanceof Person;
    const channel = isPerson ? this.#channel(options) : target.channel;
    const gesture = appGesture(channel, isPerson ? target.user : target, name);
    return interact(this.#stage, this.user, channel, gesture, options);
  }

  /** Any message, to read and press as an answer: `member.look(post).press('Red')`. */
  look(message: Message): Answer<undefined> {
    const heard = new Heard(message.channel);
    heard.add(message);
    return new Answer(this.#stage, heard, this.user, undefined);
  }

  /** @internal */
  use({ gesture }: Control): Promise<Answer<Interaction>> {
    return interact(this.#stage, this.user, gesture.message.channel, gesture);
  }

  /** Parts that are not given stay as they are. */
  edit(message: Message, content: string, options: MessageParts & Waiting = {}): Promise<Answer> {
    const changes = changesOf(this.#stage.server.world, content, options);
    const allowedMentions = message.pingsReply ? undefined : { ...ORDINARY, replied_user: false };
    return this.#do(() => message.edit({ ...changes, allowedMentions }), options);
  }

  /** AutoMod blocks what they wrote in #general, and posts an alert in their name `in` its channel. */
  tripAutoMod(blocked: string, options: AlertOptions & Waiting = {}): Promise<Answer<Message>> {
    const act = () => {
      enforceAutoMod(this.model, this.#guild.general, options);
      return this.#channel(options).post(this.user, alertOf(blocked, options));
    };
    return perform(this.#stage, { by: this.user, act, wait: options.wait });
  }

  react(message: Message, emoji: string | APIEmoji, waiting?: Waiting): Promise<Answer> {
    return this.#do(() => message.reactions.add(emojiKey(emoji), this.user), waiting);
  }

  superReact(message: Message, emoji: string | APIEmoji, waiting?: Waiting): Promise<Answer> {
    return this.#do(
      () => message.reactions.add(emojiKey(emoji), this.user, ReactionType.Burst),
      waiting,
    );
  }

  unreact(message: Message, emoji: string | APIEmoji, waiting?: Waiting): Promise<Answer> {
    return this.#do(() => message.reactions.remove(emojiKey(emoji), this.user), waiting);
  }

  /** Joins now, as a stranger or after leaving. */
  join(options: MemberOptions & Waiting = {}): Promise<Answer> {
    return this.#do(() => this.#guild.admit(this.user, { joined: 0, ...options }), options);
  }

  /** Discord tells of their joining once more, though they never left. */
  echoJoin(waiting?: Waiting): Promise<Answer> {
    return this.#do(() => this.model.announce('GUILD_MEMBER_ADD'), waiting);
  }

  /** Accepts the server's rules, and so is no longer pending. */
  passScreening(waiting?: Waiting): Promise<Answer> {
    return this.#do(() => this.model.edit({ pending: false }), waiting);
  }

  /** Changes their own names. Null takes a nickname or a display name away. */
  rename(
    {
      nick,
      displayName,
      username,
    }: { nick?: string | null; displayName?: string | null; username?: string },
    waiting?: Waiting,
  ): Promise<Answer> {
    return this.#do(() => {
      if (nick !== undefined) this.model.edit({ nick }, { by: this.user });
      if (username === undefined && displayName === undefined) return;
      this.#stage.server.world.renameUser(this.user, { name: username, displayName });
    }, waiting);
  }

  leave(waiting?: Waiting): Promise<Answer> {
    return this.#do(() => this.model.remove(), waiting);
  }

  /** Also moves from one voice channel to another. */
  joinVoice(voice: GuildChannel, waiting?: Waiting): Promise<Answer> {
    return this.#do(() => this.model.editVoice({ voice }), waiting);
  }

  leaveVoice(waiting?: Waiting): Promise<Answer> {
    return this.#do(() => this.model.editVoice({ voice: null }), waiting);
  }

  #channel(options: MessageOptions): Channel {
    return options.in ?? options.replyTo?.channel ?? this.#guild.general;
  }

  #do(deed: () => void, { wait }: Waiting = {}): Promise<Answer> {
    return perform(this.#stage, { by: this.user, wait, act: () => void deed() });
  }
}
