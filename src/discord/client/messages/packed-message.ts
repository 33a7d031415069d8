import {
  type Guild,
  type Message,
  type MessageReference,
  MessageType,
  type TextBasedChannel,
  type User,
} from 'discord.js';
import { cacheUser, type NewMessage, newMessage } from '../internals.js';

/** A message of text alone, in a tenth of the memory that discord.js's object takes. */
export interface PackedMessage {
  readonly author: User;
  readonly content: string;
  readonly nonce: Message['nonce'];
  /** Most messages have none of these. */
  readonly details: Details | undefined;
  /** Whoever still holds the object must go on seeing its edits and reactions. */
  readonly original: WeakRef<Message> | undefined;
}

interface Details {
  readonly type: MessageType;
  readonly flags: number;
  readonly position: number | null;
  readonly reference: MessageReference | null;
  readonly repliedUser: User | null;
  readonly users: readonly User[];
  readonly roleIds: string[];
  readonly everyone: boolean;
}

const keysIn = (text: string) => new Set(text.split(/\s+/));

// A message with anything in any other field is not packed, so a new field is never lost.
const KEPT_OF_EVENT = keysIn(`id channel_id channel_type guild_id timestamp type flags position
  author member content nonce mentions mention_roles mention_everyone message_reference
  referenced_message`);
const KEPT_OF_OBJECT = keysIn(`id channelId guildId createdTimestamp type system flags position
  author content nonce mentions reference reactions`);

function hasOnly(kept: ReadonlySet<string>, fields: object): boolean {
  for (const key in fields) {
    const value = (fields as Record<string, { length?: number; size?: number } | null>)[key];
    if (value && (value.length ?? value.size) !== 0 && !kept.has(key)) return false;
  }
  return true;
}

function unlessUsual(details: Details): Details | undefined {
  const { type, flags, position, reference, users, roleIds, everyone } = details;
  const isUsual = type === MessageType.Default && !flags && position === null && !reference;
  return isUsual && users.length + roleIds.length === 0 && !everyone ? undefined : details;
}

/** Packs what a member has just written, and notes what it tells of the people in it. */
export function packEvent(guild: Guild, data: NewMessage): PackedMessage | undefined {
  const { member, message_reference: to, referenced_message: replied } = data;
  if (!member || !hasOnly(KEPT_OF_EVENT, data) || replied?.webhook_id) return undefined;
  return {
    author: cacheUser(guild, data.author, member),
    content: data.content,
    nonce: data.nonce ?? null,
    details: unlessUsual({
      type: data.type,
      flags: data.flags ?? 0,
      position: data.position ?? null,
      reference: to
        ? ({
            channelId: to.channel_id,
            guildId: to.guild_id,
            messageId: to.message_id,
            type: to.type,
          } as MessageReference)
        : null,
      repliedUser: replied ? cacheUser(guild, replied.author) : null,
      users: data.mentions.map((user) => cacheUser(guild, user, user.member)),
      roleIds: data.mention_roles,
      everyone: data.mention_everyone,
    }),
    original: undefined,
  };
}

export function packObject(message: Message): PackedMessage | undefined {
  const { author, content, nonce, type, flags, position, reference, mentions, reactions } = message;
  if (message.partial || !hasOnly(KEPT_OF_OBJECT, message)) return undefined;
  if (reactions.cache.size + mentions.crosspostedChannels.size > 0) return undefined;
  const details = unlessUsual({
    type,
    flags: flags.bitfield,
    position,
    reference,
    repliedUser: mentions.repliedUser,
    users: [...mentions.users.values()],
    roleIds: [...mentions.roles.keys()],
    everyone: mentions.everyone,
  });
  return { author, content, nonce, details, original: new WeakRef(message) };
}

export function unpack(channel: TextBasedChannel, id: string, packed: PackedMessage): Message {
  const { author, content, nonce, details, original } = packed;
  const held = original?.deref();
  if (held) return held;
  // The people are put in afterwards, or discord.js would take what was true of them then for news.
  const message = newMessage(channel.client, {
    id,
    channel_id: channel.id,
    content,
    nonce: nonce as string,
    type: details?.type ?? MessageType.Default,
    flags: details?.flags ?? 0,
    mention_roles: details?.roleIds,
    mention_everyone: details?.everyone,
    pinned: false,
    tts: false,
  });
  const { position = null, reference = null, repliedUser = null, users = [] } = details ?? {};
  for (const user of users) message.mentions.users.set(user.id, user);
  message.mentions.repliedUser = repliedUser;
  message.author = author;
  message.position = position;
  message.reference = reference;
  return message;
}
