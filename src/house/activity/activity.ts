import { ChannelType, type GuildBasedChannel } from 'discord.js';
import { findMembers, parseAs } from '../../discord/words/tome-helpers.js';
import { tome } from '../../spell/declare/define-tome.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { counted, escapeText, timestamp } from '../../spell/syntax/text.js';
import type { ValueType } from '../../spell/words/values.js';
import { hourOf } from '../../store/activity/batch.js';
import { HOUR } from '../../time/duration.js';
import { liesIn, type NamedCount, readCounts, shareReader } from './reading.js';

const MESSAGES = { name: 'messages', singular: 'message' };

const onOrOff: ValueType<boolean> = {
  description: 'on or off',
  keywords: ['on', 'off'],
  parse: (text, call) => parseAs('boolean', text, call),
  store: (isOn) => (isOn ? 'on' : 'off'),
};

const countedPlace: ValueType<GuildBasedChannel> = {
  description: 'a channel, forum or category',
  kind: 'channels',
  async parse(text, call) {
    const place = await parseAs('channel', text, call);
    if (!place.isThread() || place.type === ChannelType.PrivateThread) return place;
    throw new Refusal(`A thread's messages count for its channel, <#${place.parentId}>.`);
  },
  store: ({ id }) => id,
};

const settings = {
  counting: {
    value: onOrOff,
    default: 'on',
    description: 'Counts messages for each member, channel and hour. No text is kept',
  },
} as const;

export const activityTome = () =>
  tome('activity', { description: 'Who writes how much, where and when', settings }, (t) => {
    const kind = t.kind<NamedCount>('activity', {
      id: ({ hour, member_id, channel_id }) => `${hour} ${member_id} ${channel_id}`,
      label: ({ member }) => member,
      line: ({ messages, member, channel_id, hour }) =>
        `${counted(messages, MESSAGES)} by ${escapeText(member)} in <#${channel_id}>, in the hour from ${timestamp(hour * HOUR, 'f')}`,
      singular: 'count',
      weight: { unit: 'messages', of: ({ messages }) => messages },
      fields: {
        at: ({ hour }) => new Date(hour * HOUR),
        day: ({ day }) => day,
        hour: ({ hourOfDay }) => hourOfDay,
        member: ({ member }) => member,
        'member-id': ({ member_id }) => member_id,
        channel: ({ channel }) => channel,
        messages: ({ messages }) => messages,
      },
      channel: ({ shownIn }) => shownIn,
      written: true,
    });

    t.field('messages', {
      kind: 'members',
      async open(call) {
        const read = await shareReader(call, 'messages');
        return async ({ id }) => (await read(id)) ?? 0;
      },
    });
    t.field('last-message', {
      kind: 'members',
      async open(call) {
        const read = await shareReader(call, 'lastAt');
        return async ({ id }) => {
          const time = await read(id);
          return time ? new Date(time) : null;
        };
      },
    });

    t.chapter({ kind, permission: 'none', intent: 'none' }, (c) => {
      c.type('activity', {
        description: 'Counts of messages by member, channel and hour, in the channels that you see',
        examples: ['activity within:30d chart per:day', 'activity within:90d chart per:member'],
        get: readCounts,
      });
      c.filter('within', {
        description: 'Counted within this long, in whole hours',
        examples: ['activity within:7d chart per:hour'],
        value: 'duration',
        recent: true,
        test: ({ hour }, { value, now }) => hour >= hourOf(now - value),
      });
      c.filter('older', {
        description: 'Counted longer ago than this, in whole hours',
        examples: ['activity within:14d older:7d count'],
        value: 'duration',
        test: ({ hour }, { value, now }) => hour < hourOf(now - value),
      });
      c.filter('by', {
        description: "This member's activity",
        examples: ['activity by:@x chart per:channel'],
        value: 'member',
        test: ({ member_id }, { value }) => member_id === value.id,
      });
      c.filter('in', {
        description: 'Activity in this channel and its threads, or in this category',
        examples: ['activity in:#general within:7d chart per:member'],
        value: countedPlace,
        test: ({ channel_id }, call) => liesIn(call, channel_id, call.value),
      });
      c.selector('authors', {
        description: 'The members who wrote',
        examples: ['activity in:#general within:7d authors count'],
        gives: 'members',
        select: (counts, call) => findMembers(call, [...new Set(counts.map((it) => it.member_id))]),
      });
    });
  });
