import type { Message } from 'discord.js';

const LINK = /\bhttps?:\/\/\S|\bwww\.\w|\bdiscord\.gg\/\w/i;
const INVITE = /\b(discord\.gg|discord(app)?\.com\/invite)\/[\w-]/i;

/** All that a message says, with its embeds and what it forwards, where scams also hide. */
export function textOf(message: Message): string {
  const { content, embeds, messageSnapshots } = message;
  if (embeds.length + messageSnapshots.size === 0) return content;
  const embedded = embeds.flatMap(({ title, description, url }) => [title, description, url]);
  return [content, ...embedded, ...messageSnapshots.map((it) => it.content)]
    .filter(Boolean)
    .join('\n');
}

const hasFile = (message: Message, type: string, ending: RegExp) =>
  message.attachments.some(
    ({ contentType, name }) => contentType?.startsWith(type) || ending.test(name),
  );

/** What `has:` can ask for. */
export const CONTENTS = {
  link: (message) => LINK.test(textOf(message)),
  invite: (message) => INVITE.test(textOf(message)),
  file: (message) => message.attachments.size > 0,
  image: (message) =>
    hasFile(message, 'image/', /\.(png|jpe?g|gif|webp|avif)$/i) ||
    message.embeds.some((it) => it.image),
  video: (message) => hasFile(message, 'video/', /\.(mp4|mov|webm)$/i),
  embed: (message) => message.embeds.length > 0,
  mention: ({ mentions }) => mentions.everyone || mentions.users.size + mentions.roles.size > 0,
  reaction: (message) => message.reactions.cache.size > 0,
  sticker: (message) => message.stickers.size > 0,
  thread: (message) => message.hasThread,
  reply: (message) => message.reference !== null,
} satisfies Record<string, (message: Message) => boolean>;
