import {
  findMembers,
  history,
  inWard,
  parseAs,
  readMessage,
  type TypeCall,
  tome,
  type ValueType,
  writerOf,
  writersSince,
} from 'arcana-bot';
import type { GuildBasedChannel, GuildTextBasedChannel, Message } from 'discord.js';
import { archivedSince } from './lib/archive.js';
import { authorsOf, isAlert, isWebhook, testAuthor } from './lib/authors.js';
import { searchByAuthor } from './lib/by-author.js';
import { isIn, textChannels } from './lib/channels.js';
import { pingsIn } from './lib/content.js';

const HOUR = 3_600_000;

type Moment = Message | number;

const moment: ValueType<Moment> = {
  description: 'a message or a date',
  keywords: ['this'],
  keepsCommas: true,
  parse: (text, call) =>
    parseAs(/^(this|\d{15,}|<?https:.*)$/i.test(text) ? 'message' : 'date', text, call),
};

/** Below zero if the message came before the moment. */
function since(message: Message, when: Moment): number {
  return typeof when === 'number'
    ? message.createdTimestamp - when
    : Number(BigInt(message.id) - BigInt(when.id));
}

/** Where to look. A forum, a category and `everywhere` take in the threads archived since then. */
async function placesOf(call: TypeCall, since: number): Promise<GuildTextBasedChannel[]> {
  const named = call.hints.in as GuildBasedChannel[] | undefined;
  if (!named && !call.hints.everywhere) return [call.channel];
  const single = named?.filter((place) => place.isTextBased()) ?? [];
  const wide = named?.filter((place) => !place.isTextBased());
  if (wide?.length === 0) return single;
  // No thread is archived by itself within an hour of its last message.
  const isRecent = inWard(call) && since > call.now - HOUR;
  const archived = isRecent ? [] : await archivedSince(call, wide, since);
  const inside = [...textChannels(call), ...archived].filter(
    (channel) => wide?.some((place) => isIn(channel, place)) ?? true,
  );
  return [...single, ...inside];
}

const timeOf = (when: Moment) => (typeof when === 'number' ? when : when.createdTimestamp);

/** With `a,b` an item need pass only one value, so only a lone value bounds the search. */
function lone<T>(values: readonly unknown[] | undefined): T[] {
  return values?.length === 1 ? (values as T[]) : [];
}

const settings = {
  'scan-limit': {
    value: 'count',
    default: '10000',
    description: 'How many messages one spell may read',
  },
} as const;

export default tome('messages', { description: 'Picking messages', settings }, (t) => {
  t.chapter({ kind: 'messages', intent: 'none' }, (messages) => {
    messages.type('messages', {
      description: 'The messages of this channel',
      examples: ['messages last:20'],
      synonyms: ['msgs', 'posts'],
      scope: { words: ['in', 'everywhere'], widest: 'everywhere' },
      async *get(call) {
        const ago = (durations: number[]) => durations.map((duration) => call.now - duration);
        const { hints } = call;
        const after = [...ago(lone(hints.within)), ...lone<Moment>(hints.after)];
        const before = [...ago(lone(hints.older)), ...lone<Moment>(hints.before)];
        const authorIds = (hints.by as { id: string }[] | undefined)?.map(({ id }) => id);
        const bounds = { after, before, authorIds, most: call.settings['scan-limit'] };
        const since = Math.max(0, ...after.map(timeOf));
        const found = await searchByAuthor(call, () => placesOf(call, call.now), bounds);
        yield* found ?? history(call, await placesOf(call, since), bounds);
      },
    });

    messages.filter('in', {
      description: 'Looks in this channel, thread, forum or category instead',
      examples: ['messages in:#general last:20'],
      synonyms: ['channel'],
      value: 'channel',
      // Both ways it takes the reading that touches less: only `not in:` covers a channel's threads.
      test: ({ channel }, { value, negated }) =>
        isIn(channel, value) || (negated && channel.isThread() && channel.parentId === value.id),
    });
    messages.filter('everywhere', {
      description: 'Looks in every channel and thread that you can read',
      examples: ['messages everywhere by:@x within:1h'],
      synonyms: ['anywhere'],
      test: () => true,
    });
    messages.filter('by', {
      description: 'Messages by this member',
      examples: ['messages by:@x last:20'],
      synonyms: ['from', 'author', 'user'],
      value: 'member',
      test: (message, { value }) => writerOf(message).id === value.id && !isAlert(message),
    });
    messages.filter('bots', {
      description: 'Messages by bots and webhooks',
      examples: ['messages last:100 bots delete'],
      test: ({ author, webhookId }) => author.bot || webhookId,
    });
    messages.filter('humans', {
      description: 'Messages by people',
      examples: ['messages humans within:1d count'],
      test: (message) => !writerOf(message).bot && !isWebhook(message) && !isAlert(message),
    });
    messages.filter('role', {
      description: 'Messages whose author has this role',
      examples: ['messages has:invite not role:Staff delete'],
      value: 'role',
      test: (message, call) =>
        !isAlert(message) &&
        testAuthor(message, call, (member) => member?.roles.cache.has(call.value.id)),
    });
    messages.filter('can', {
      description: 'Messages whose author has this permission there',
      examples: ['messages has:invite not can:manage-messages delete'],
      value: 'permission',
      test: (message, call) =>
        !isAlert(message) &&
        testAuthor(message, call, (member) =>
          member?.permissionsIn(message.channelId).has(call.value),
        ),
    });
    messages.filter('left', {
      description: 'Messages whose author has left the server',
      examples: ['messages left last:25 delete'],
      test: (message, call) =>
        !isWebhook(message) && !isAlert(message) && testAuthor(message, call, (member) => !member),
    });
    messages.filter('mentions', {
      description: 'Messages that mention this member or role',
      examples: ['messages mentions:@x within:1h'],
      value: 'audience',
      test: (message, { value: { id } }) =>
        id === message.guildId
          ? message.mentions.everyone
          : message.mentions.roles.has(id) || readMessage(message).mentionedUsers.includes(id),
    });
    messages.filter('pings', {
      description: 'Messages that mention at least N members and roles',
      examples: ['messages within:10m pings:5 delete'],
      value: 'count',
      test: (message, { value }) => pingsIn(message) >= value,
    });
    messages.filter('within', {
      description: 'Messages sent within this long',
      examples: ['messages within:2h'],
      synonyms: ['since', 'newer', 'joined', 'last'],
      value: 'duration',
      recent: true,
      test: ({ createdTimestamp }, { value, now }) => createdTimestamp >= now - value,
    });
    messages.filter('older', {
      description: 'Messages older than this',
      examples: ['messages older:7d delete'],
      synonyms: ['older-than'],
      value: 'duration',
      test: ({ createdTimestamp }, { value, now }) => createdTimestamp < now - value,
    });
    messages.filter('before', {
      description: 'Messages before this message or date',
      examples: ['messages before:2026-03-04 last:10'],
      value: moment,
      test: (message, { value }) => since(message, value) < 0,
    });
    messages.filter('after', {
      description: 'Messages after this message or date',
      examples: ['messages after:this delete'],
      value: moment,
      recent: true,
      test: (message, { value }) => since(message, value) > 0,
    });
    messages.filter('pinned', {
      description: 'Pinned messages',
      examples: ['messages pinned'],
      test: (it) => it.pinned,
    });
    messages.filter('edited', {
      description: 'Messages that have been edited',
      examples: ['messages within:1h edited'],
      test: (message) => message.editedTimestamp,
    });
    messages.selector('authors', {
      description: 'The members who wrote these messages',
      examples: ['messages contains:"free nitro" within:1h authors ban'],
      synonyms: ['senders'],
      gives: 'members',
      select: authorsOf,
    });
    messages.selector('mentioned', {
      description: 'The members whom these messages mention',
      examples: ['this mentioned'],
      gives: 'members',
      select: (all, call) =>
        findMembers(call, [...new Set(all.flatMap((it) => readMessage(it).mentionedUsers))]),
    });
  });

  t.filter('inactive', {
    description: 'Members who have been here this long and written nothing in that time',
    examples: ['members humans inactive:60d'],
    synonyms: ['idle', 'silent'],
    kind: 'members',
    value: 'duration',
    prepare: (call) =>
      writersSince(call, call.now - call.value, textChannels(call), call.settings['scan-limit']),
    test: ({ id, joinedTimestamp }, { now, value }, active) =>
      (joinedTimestamp ?? now) < now - value && !active.has(id),
  });
});
