import { holds, readMessage, tome, writerOf } from 'arcana-bot';
import { type Message, MessageType, Routes } from 'discord.js';

/** Discord deletes in bulk only what is under 14 days old. The margin lets a long cast finish. */
const BULK_AGE = (14 * 24 - 1) * 3_600_000;

const UNDELETABLE = [
  MessageType.RecipientAdd,
  MessageType.RecipientRemove,
  MessageType.Call,
  MessageType.ChannelNameChange,
  MessageType.ChannelIconChange,
  MessageType.ThreadStarterMessage,
];

const isArchived = ({ channel }: Message) => channel.isThread() && channel.archived;

function wordFor(mention: string): string {
  if (/^<?#/.test(mention)) return 'in';
  return mention.startsWith('<@&') ? 'role' : 'by';
}

/** `purge 20 @x #general` */
function purged(number: string | undefined, mentions: readonly string[]): string | undefined {
  if (number === undefined) return undefined;
  const filters = ['in', 'role', 'by'].flatMap((word) => {
    const values = mentions.filter((mention) => wordFor(mention) === word).map((it) => `"${it}"`);
    return values.length > 0 ? `${word}:${values.join(',')}` : [];
  });
  return ['messages', ...filters, `last:${number}`].join(' ');
}

export default tome('cleanup', { description: 'Deleting and pinning messages' }, (t) => {
  const withPins = t.refinement('with-pins', {
    description: 'Deletes pinned messages too',
    examples: ['purge 50 with-pins'],
  });

  t.action('delete', {
    description: 'Deletes messages, keeping pins and a transcript',
    examples: ['messages has:invite last:100 delete', 'purge 50', 'purge 20 @x'],
    aliases: ['purge'],
    synonyms: ['clear', 'clean', 'prune', 'remove'],
    kind: 'messages',
    permission: 'ManageMessages',
    refinements: [withPins],
    done: 'Deleted',
    confirm: 100,
    repeatable: true,
    implied: purged,
    skip(message, call) {
      const { channel } = message;
      if (message.pinned && !call.options['with-pins'])
        return 'pinned, so kept; `with-pins` deletes pins';
      if (UNDELETABLE.includes(message.type)) return 'Discord lets nobody delete this type';
      const isSealed = channel.isThread() && channel.archived && channel.locked;
      return isSealed && !holds(call, 'bot', 'ManageThreads', channel) && 'in a locked thread';
    },
    transcript: (message) => ({
      authorId: writerOf(message).id,
      author: writerOf(message).username,
      sentAt: message.createdTimestamp,
      text: readMessage(message).text,
    }),
    // These go straight to REST, as discord.js passes on no reason for them.
    apply: ({ channelId, id }, { client, auditReason }) =>
      client.rest.delete(Routes.channelMessage(channelId, id), { reason: auditReason }),
    batch: {
      size: 100,
      group: (message, { now }) =>
        now - message.createdTimestamp < BULK_AGE && !isArchived(message) && message.channelId,
      async apply(messages, { client, auditReason }) {
        const route = Routes.channelBulkDelete(messages[0]?.channelId ?? '');
        await client.rest.post(route, {
          body: { messages: messages.map(({ id }) => id) },
          reason: auditReason,
        });
        return [];
      },
    },
  });

  for (const [word, pinned] of [
    ['pin', true],
    ['unpin', false],
  ] as const) {
    t.action(word, {
      description: pinned ? 'Pins messages' : 'Unpins messages',
      examples: [pinned ? 'this pin' : 'messages pinned older:30d unpin'],
      kind: 'messages',
      permission: 'PinMessages',
      done: pinned ? 'Pinned' : 'Unpinned',
      already: pinned ? 'already pinned' : 'not pinned',
      state: 'pinned',
      skip: (message) =>
        (message.system && 'a system message') || (isArchived(message) && 'in an archived thread'),
      read: (message) => message.pinned,
      want: () => pinned,
      async write(message, isPinned, { auditReason }) {
        await (isPinned ? message.pin(auditReason) : message.unpin(auditReason));
        // A message from history is not cached, so no event will update it.
        message.pinned = isPinned;
      },
    });
  }
});
