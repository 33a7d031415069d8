import { randomUUID } from 'node:crypto';
import {
  type APIInteraction,
  InteractionContextType,
  type InteractionType,
  Locale,
} from 'discord-api-types/v10';
import type { Channel } from './channel.js';
import type { Message } from './message.js';
import { messagePayload } from './message-payload.js';
import type { User } from './user.js';

export const FILE_SIZE_LIMIT = 10 * 2 ** 20;

export interface Gesture {
  type: InteractionType;
  data: object;
  /** The message whose button or menu was used, or led to the form. */
  message?: Message;
}

export interface Choice {
  name: string;
  value: string | number;
}

export interface FormField {
  id: string;
  label: string;
  long: boolean;
  required: boolean;
  shortest: number;
  longest: number;
  /** What it holds when the form opens. */
  value?: string | undefined;
  placeholder?: string | undefined;
  /** It was sent in a row and not in a label, and is submitted in the same way. */
  inRow: boolean;
}

/** What Discord calls a modal. */
export interface Form {
  id: string;
  title: string;
  fields: FormField[];
}

/** One use of a command, a button, a menu or a form, and the bot's response so far. */
export class Interaction {
  readonly id: string;
  readonly token = randomUUID();
  readonly createdAt: number;
  acknowledged = false;
  original: Message | undefined;
  readonly followUps = new Map<string, Message>();
  choices: Choice[] = [];
  /** The form with which the bot has responded. */
  form: Form | undefined;

  constructor(
    readonly user: User,
    readonly channel: Channel,
    readonly gesture: Gesture,
  ) {
    this.id = channel.world.newId();
    this.createdAt = channel.world.clock.now();
  }

  get age(): number {
    return this.channel.world.clock.now() - this.createdAt;
  }

  send(): void {
    const { world, guild } = this.channel;
    world.interactionsByToken.set(this.token, this);
    world.dispatch('INTERACTION_CREATE', { guild }, () => this.#payload());
  }

  #payload(): APIInteraction {
    const { channel, user } = this;
    const { world, guild } = channel;
    const { type, data, message } = this.gesture;
    const member = guild?.members.get(user.id);
    return {
      id: this.id,
      application_id: world.bot.id,
      token: this.token,
      version: 1,
      type,
      data,
      message: message && messagePayload(message),
      guild_id: guild?.id,
      channel: channel.payload(),
      channel_id: channel.id,
      ...(member
        ? { member: { ...member.payload(), permissions: String(channel.permissionsOf(user)) } }
        : { user: user.payload() }),
      context: guild ? InteractionContextType.Guild : InteractionContextType.BotDM,
      app_permissions: String(channel.permissionsOf(world.bot)),
      locale: Locale.EnglishUS,
      entitlements: [],
      authorizing_integration_owners: { 0: guild?.id ?? '0' },
      attachment_size_limit: FILE_SIZE_LIMIT,
    } as APIInteraction;
  }
}
