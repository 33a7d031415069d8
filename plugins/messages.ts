import {
  type Call,
  findMembers,
  history,
  parseAs,
  type TypeCall,
  tome,
  type ValueType,
} from 'arcana-bot';
import type { GuildBasedChannel, GuildTextBasedChannel, Message } from 'discord.js';
import { authorOf, authorsOf } from './lib/authors.js';
import { isIn, textChannels } from './lib/channels.js';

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

function placesOf(call: TypeCall): GuildTextBasedChannel[] {
  const places = call.hints.in as GuildBasedChannel[] | undefined;
  if (!places) return call.hints.everywhere ? textChannels(call) : [call.channel];
  return places.flatMap((place) =>
    place.isTextBased() ? [place] : textChannels(call).filter((channel) => isIn(channel, place)),
  );
}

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

/** A history that is cut short would make active members look inactive, so it is refused. */
async function writers(call: Call<number, { 'scan-limit': number }>): Promise<Set<string>> {
  const bounds = { after: [call.now - call.value], most: call.settings['scan-limit'], whole: true };
  const ids = new Set([call.caster.id]);
  for await (const page of history(call, textChannels(call), bounds)) {
    for (const { author } of page) ids.add(author.id);
  }
  call.note('Activity counts messages in the channels and open threads that you can read.');
  return ids;
}

export default tome('messages', { description: 'Picking messages', settings }, (t) => {
  t.chapter({ kind: 'messages', intent: 'none' }, (messages) => {
    messages.type('messages', {
      description: 'The messages of this channel',
      examples: ['messages last:20'],
      synonyms: ['msgs', 'posts'],
      scope: { words: ['in', 'everywhere'], widest: 'everywhere' },
      get(call) {
        const ago = (durations: number[]) => durations.map((duration) => call.now - duration);
        const { within, older, after, before } = call.hints;
        return history(call, placesOf(call), {
          after: [...ago(lone(within)), ...lone<Moment>(after)],
          before: [...ago(lone(older)), ...lone<Moment>(before)],
          most: call.settings['scan-limit'],
        });
      },
    });

    messages.filter('in', {
      description: 'Looks in this channel, thread, forum or category instead',
      examples: ['messages in:#general last:20'],
      synonyms: ['channel'],
      value: 'channel',
      test: ({ channel }, { value }) => isIn(channel, value),
    });
    messages.filter('everywhere', {
      description: 'Looks in every channel and open thread that you can read',
      examples: ['messages everywhere by:@x within:1h'],
      synonyms: ['anywhere'],
      test: () => true,
    });
    messages.filter('by', {
      description: 'Messages by this member',
      examples: ['messages by:@x last:20'],
      synonyms: ['from', 'author', 'user'],
      value: 'member',
      test: ({ author }, { value }) => author.id === value.id,
    });
    messages.filter('bots', {
      description: 'Messages by bots and webhooks',
      examples: ['messages last:100 bots delete'],
      test: ({ author, webhookId }) => author.bot || webhookId,
    });
    messages.filter('humans', {
      description: 'Messages by people',
      examples: ['messages humans within:1d count'],
      test: ({ author, webhookId }) => !author.bot && !webhookId,
    });
    messages.filter('role', {
      description: 'Messages whose author has this role',
      examples: ['messages has:invite not role:Staff delete'],
      value: 'role',
      test: async (message, call) =>
        (await authorOf(message, call))?.roles.cache.has(call.value.id),
    });
    messages.filter('left', {
      description: 'Messages whose author has left the server',
      examples: ['messages left last:25 delete'],
      test: async (message, call) => !message.webhookId && !(await authorOf(message, call)),
    });
    messages.filter('mentions', {
      description: 'Messages that mention this member or role',
      examples: ['messages mentions:@x within:1h'],
      value: 'audience',
      test: ({ mentions, guildId }, { value: { id } }) =>
        id === guildId ? mentions.everyone : mentions.users.has(id) || mentions.roles.has(id),
    });
    messages.filter('pings', {
      description: 'Messages that mention at least N members and roles',
      examples: ['messages within:10m pings:5 delete'],
      value: 'count',
      test: ({ mentions }, { value }) => mentions.users.size + mentions.roles.size >= value,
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
        findMembers(call, [...new Set(all.flatMap(({ mentions }) => [...mentions.users.keys()]))]),
    });
  });

  t.filter('inactive', {
    description: 'Members who have been here this long and written nothing in that time',
    examples: ['members humans inactive:60d'],
    synonyms: ['idle', 'silent'],
    kind: 'members',
    value: 'duration',
    prepare: writers,
    test: ({ id, joinedTimestamp }, { now, value }, active) =>
      (joinedTimestamp ?? now) < now - value && !active.has(id),
  });
});
