import { Message } from 'discord.js';
import type { TomeBuilder } from '../../../spell/declare/builder.js';
import { escapeText, shorten, timestamp } from '../../../spell/syntax/text.js';
import type { Kinds } from '../../../spell/words/kind.js';
import { readMessage } from '../../../text/reading.js';
import { findMessages } from '../../server/lookup.js';
import { serverOf } from '../../server/server-view.js';
import { writerOf } from '../writer.js';
import { messageCard } from './cards.js';

const LONGEST_LINE = 120;

function messageLine(message: Message): string {
  const { channelId, createdTimestamp } = message;
  const reading = readMessage(message);
  const text = reading.excerpt(LONGEST_LINE) || escapeText(shorten(reading.text, LONGEST_LINE));
  return `**${escapeText(writerOf(message).displayName)}** in <#${channelId}> ${timestamp(createdTimestamp)}: ${text}`;
}

export function defineMessages(t: TomeBuilder): void {
  t.kind<Kinds['messages']>('messages', {
    id: (message) => `${message.channelId}/${message.id}`,
    label: (message) => `message by ${writerOf(message).displayName}`,
    names: (message) => readMessage(message).matchable,
    line: messageLine,
    card: messageCard,
    fields: {
      id: (message) => message.id,
      sent: (message) => message.createdAt,
      channel: (message) => message.channel?.name,
      author: (message) => writerOf(message).username,
      'author-id': (message) => writerOf(message).id,
      text: (message) => readMessage(message).text,
      files: (message) =>
        readMessage(message)
          .files.map((file) => file.url)
          .join(' '),
      reactions: (message) => message.reactions.cache.reduce((sum, { count }) => sum + count, 0),
      link: (message) => message.url,
      length: (message) => readMessage(message).length,
      lines: (message) => readMessage(message).lines,
      words: (message) => readMessage(message).words,
      pings: (message) => readMessage(message).mentionedUsers.length + message.mentions.roles.size,
      'role-pings': (message) => message.mentions.roles.size,
      links: (message) => readMessage(message).links.length,
      attachments: (message) => readMessage(message).files.length,
      stickers: (message) => readMessage(message).stickers,
      emoji: (message) => readMessage(message).emoji,
      caps: (message) => readMessage(message).caps,
      repeats: (message) => readMessage(message).repeats,
      content: (message) => message.content,
    },
    find: (ids, call) => findMessages(serverOf(call), ids),
    channel: (message) => message.channelId,
    written: true,
    intent: 'MessageContent',
    is: (thing) => thing instanceof Message,
    value: 'message',
  });
}
