import type { MessageReaction, PartialMessageReaction, PartialUser } from 'discord.js';
import { type Message, type PartialMessage, User } from 'discord.js';
import type { Happening } from '../../spell/words/event.js';
import { readMessage } from '../../text/reading.js';
import { MINUTE } from '../../time/duration.js';
import type { NewMessage } from '../client/internals.js';
import { unlessUnknown } from '../client/members/member-lists.js';
import { Recent } from '../client/recent.js';
import { writerIdOf } from '../words/writer.js';
import { type Feed, REMEMBERED } from './feed.js';
import { emojiKey } from './tome.js';

type AnyMessage = Message | PartialMessage;

function tell({ wards }: Feed, event: string, message: AnyMessage, more: Partial<Happening>): void {
  const { guildId, channelId, author } = message;
  if (guildId)
    wards.fire(guildId, event, { subject: message, channelId, byBot: author?.bot, ...more });
}

export function feedMessages(feed: Feed): void {
  const { client, clock, wards } = feed;
  const seen = new Recent<null>(REMEMBERED);
  const isWatched = ({ guild_id, author }: NewMessage) =>
    wards.watches(guild_id, 'message') && author.id !== client.user?.id;
  const created = (message: Message) => {
    const { guildId, channelId, author, system, id } = message;
    if (!guildId || !wards.watches(guildId, 'message')) return false;
    if (author.id === client.user?.id || system || !seen.isNew(id, null)) return false;
    const actorId = writerIdOf(message);
    return wards.fire(guildId, 'message', {
      subject: message,
      channelId,
      byBot: author.bot,
      key: id,
      actorId,
    });
  };
  client.on('messageCreate', feed.memory.onlyFor(isWatched, created));
  client.on('messageUpdate', (old, message) => {
    const { guildId, author, editedTimestamp, content } = message;
    if (!wards.watches(guildId, 'edit') || !author || author.id === client.user?.id) return;
    // Pins and link previews are updates too, but leave the text and its time of editing alone.
    const isFresh = editedTimestamp !== null && clock.now() - editedTimestamp < MINUTE;
    if (old.partial ? !isFresh : old.content === content) return;
    tell(feed, 'edit', message, {
      actorId: writerIdOf(message),
      headline: 'Message edited',
      earlier: old.partial ? undefined : old,
      before: old.partial ? undefined : readMessage(old).text,
      after: readMessage(message).text,
    });
  });
}

export function feedDeletions(feed: Feed): void {
  const { client, transport, wards } = feed;
  const seen = new Recent<null>(REMEMBERED);
  const deleted = (message: AnyMessage) => {
    const { guildId, channelId, author, id } = message;
    if (!wards.watches(guildId, 'delete') || !seen.isNew(id, null)) return;
    if (transport.deeds.take(`delete ${channelId} ${id}`) || author?.id === client.user?.id) return;
    const before = message.partial ? undefined : readMessage(message).text;
    const memberId = author?.id;
    tell(feed, 'delete', author ? message : withUnknownAuthor(message), {
      key: `delete:${id}`,
      headline: 'Message deleted',
      earlier: before === undefined ? undefined : message,
      before,
      memberId,
    });
  };
  client.on('messageDelete', deleted);
  client.on('messageDeleteBulk', (messages) => {
    for (const message of messages.values()) deleted(message);
  });
}

/** Of a message that is not remembered, Discord sends only the id. Like a webhook's, it is nobody's. */
function withUnknownAuthor(message: AnyMessage): AnyMessage {
  const data = { id: message.id, username: 'unknown', discriminator: '0', bot: false };
  const author = Reflect.construct(User, [message.client, data]);
  return Object.assign(message, { author, content: '', webhookId: message.id });
}

export function feedReactions(feed: Feed): void {
  const { client, transport, wards, track } = feed;
  /** The last thing heard of each member's reaction. */
  const latest = new Recent<string>(REMEMBERED);
  const idOf = ({ message, emoji }: MessageReaction | PartialMessageReaction, userId = '') =>
    `${message.id} ${emojiKey(emoji)} ${userId}`;
  const forgetAll = (start: string) => {
    for (const id of latest.keys()) if (id.startsWith(start)) latest.delete(id);
  };
  const hear =
    (event: string) =>
    (reaction: MessageReaction | PartialMessageReaction, user: User | PartialUser) => {
      const { message, emoji } = reaction;
      const isWatched = ['reaction', 'unreaction'].some((it) => wards.watches(message.guildId, it));
      const id = idOf(reaction, user.id);
      if (!isWatched || user.id === client.user?.id || latest.get(id) === event) return;
      latest.set(id, event);
      if (event === 'unreaction' && transport.deeds.take(`unreact ${message.id} ${user.id}`))
        return;
      if (!wards.watches(message.guildId, event)) return;
      const headline = `${emoji.name ?? 'Reaction'} ${event === 'reaction' ? 'added' : 'taken away'}`;
      const more = {
        headline,
        actorId: user.id,
        of: [emojiKey(emoji)],
        byBot: user.bot ?? undefined,
      };
      const tellOf = (whole: Message | undefined) => whole && tell(feed, event, whole, more);
      if (message.partial) track(message.fetch().catch(unlessUnknown).then(tellOf));
      else tellOf(message);
    };
  client.on('messageReactionAdd', hear('reaction'));
  client.on('messageReactionRemove', hear('unreaction'));
  client.on('messageReactionRemoveEmoji', (reaction) => forgetAll(idOf(reaction)));
  client.on('messageReactionRemoveAll', ({ id }) => forgetAll(`${id} `));
}

export function feedThreads({ client, wards }: Feed): void {
  client.on('threadCreate', (thread, isNew) => {
    const { guildId, id, ownerId } = thread;
    if (!isNew || ownerId === client.user?.id) return;
    wards.fire(guildId, 'thread', {
      subject: thread,
      headline: 'Thread started',
      channelId: id,
      actorId: ownerId,
      key: id,
    });
  });
}
