import { inSlices, writerOf } from 'arcana-bot';
import type { Message } from 'discord.js';

/** Something in a message, which stands for that message wherever one is wanted. */
export interface Part {
  readonly message: Message<true>;
  /** Tells it from the other parts of its message. */
  readonly key: string | number;
}

/** What the kinds of all parts declare. */
export const PART = {
  id: ({ message, key }: Part) => `${message.channelId}/${message.id}/${key}`,
  channel: ({ message }: Part) => message.channelId,
  written: true,
  standsFor: { kind: 'messages', of: ({ message }: Part) => message },
};

/** The fields that a part takes from its message. */
export const MESSAGE_FIELDS = {
  sent: ({ message }: Part) => message.createdAt,
  channel: ({ message }: Part) => message.channel?.name,
  author: ({ message }: Part) => writerOf(message).username,
  message: ({ message }: Part) => message.url,
};

/** One message, as a ward has, is taken apart at once. Many must not stall the event loop. */
export function partsOf<Each>(
  messages: readonly Message<true>[],
  partsIn: (message: Message<true>) => readonly Each[],
): readonly Each[] | Promise<Each[]> {
  if (messages.length <= 1) return messages.flatMap(partsIn);
  const parts: Each[] = [];
  return inSlices(messages, (some) => {
    for (const part of some.flatMap(partsIn)) parts.push(part);
  }).then(() => parts);
}
