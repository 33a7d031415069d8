import { readMessage } from 'arcana-bot';
import { type Message, MessageType } from 'discord.js';

/** How many members and roles a message mentions. A reply's ping is no mention. */
export const pingsIn = (message: Message): number =>
  readMessage(message).mentionedUsers.length + message.mentions.roles.size;

const shows = (kind: string) => (message: Message) =>
  readMessage(message).media.some((it) => it.kind === kind);

/** What `has:` can ask for. */
export const CONTENTS = {
  link: (message) => readMessage(message).links.length > 0,
  invite: (message) => readMessage(message).invitations.length > 0,
  file: (message) => readMessage(message).files.length > 0,
  image: shows('image'),
  video: shows('video'),
  embed: (message) => readMessage(message).embeds > 0,
  mention: (message) => message.mentions.everyone || pingsIn(message) > 0,
  reaction: (message) => message.reactions.cache.size > 0,
  sticker: (message) => readMessage(message).stickers > 0,
  thread: (message) => message.hasThread,
  reply: (message) => message.type === MessageType.Reply,
  poll: (message) => message.poll !== null,
  forward: (message) => message.messageSnapshots.size > 0,
} satisfies Record<string, (message: Message) => boolean>;
