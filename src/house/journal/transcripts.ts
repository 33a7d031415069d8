import { channelById } from '../../discord/server/lookup.js';
import type { TomeBuilder } from '../../spell/declare/builder.js';
import { escapeText, fold, shorten, timestamp } from '../../spell/syntax/text.js';
import type { TranscriptRow } from '../../store/schema.js';
import { DAY } from '../../time/duration.js';
import type { GetHouse } from '../house.js';

const MOST_READ = 10_000;
const MOST_THREADS_FETCHED = 20;

/** What deleted messages said, for those who could read their channel. */
export function defineTranscripts(t: TomeBuilder, house: GetHouse): void {
  const transcripts = t.kind<TranscriptRow>('transcripts', {
    id: (row) => row.message_id,
    label: (row) => `message by ${row.author}`,
    names: (row) => [row.text],
    line: (row) =>
      `**${escapeText(row.author)}** in <#${row.channel_id}> ${timestamp(row.sent_at)}: ${escapeText(shorten(row.text, 200))}`,
    fields: {
      sent: (row) => new Date(row.sent_at),
      deleted: (row) => new Date(row.deleted_at),
      author: (row) => row.author,
      'author-id': (row) => row.author_id,
      'channel-id': (row) => row.channel_id,
      text: (row) => row.text,
      cast: (row) => row.cast_number,
    },
    channel: (row) => row.channel_id,
    written: true,
  });

  t.chapter({ kind: transcripts }, (c) => {
    c.type('deleted', {
      description: 'Transcripts of the messages that I deleted, in channels that you can read',
      examples: ['deleted in:here by:@x', 'deleted from:12 export as:txt'],
      aliases: ['transcripts'],
      synonyms: ['snipe'],
      permission: 'ManageMessages',
      botPermission: 'none',
      async get({ cast, hints, now, guild }) {
        const [castNumber, another] = (hints.from ?? []) as number[];
        const rows = await house().services.store.transcripts.recent(cast.serverId, {
          channelIds: (hints.in as { id: string }[] | undefined)?.map(({ id }) => id),
          castNumber: another === undefined ? castNumber : undefined,
          since: now - house().retentionDays * DAY + 1,
          limit: MOST_READ,
        });
        if (rows.length === MOST_READ)
          cast.note('This is not everything: I read only the newest 10,000.');
        // Who may read an archived thread is known only once it has been fetched.
        const channelIds = [...new Set(rows.map((row) => row.channel_id))];
        const unknown = channelIds.filter((id) => !guild.channels.cache.has(id));
        for (const id of unknown.slice(0, MOST_THREADS_FETCHED)) await channelById({ guild }, id);
        return rows.sort((a, b) => a.sent_at - b.sent_at);
      },
    });
    c.filter('from', {
      description: 'Deleted by the cast with this number',
      examples: ['deleted from:12'],
      value: 'count',
      test: (row, { value }) => row.cast_number === value,
    });
    c.filter('by', {
      description: 'Deleted messages by this member',
      examples: ['deleted by:@x'],
      value: 'member',
      test: (row, { value }) => row.author_id === value.id,
    });
    c.filter('in', {
      description: 'Deleted from this channel',
      examples: ['deleted in:#general'],
      value: 'channel',
      test: (row, { value, negated, guild }) =>
        row.channel_id === value.id ||
        (negated && guild.channels.cache.get(row.channel_id)?.parentId === value.id),
    });
    c.filter('within', {
      description: 'Deleted within this long',
      examples: ['deleted within:1h'],
      value: 'duration',
      test: (row, { value, now }) => row.deleted_at >= now - value,
    });
    c.filter('contains', {
      description: 'Deleted messages with this text',
      examples: ['deleted contains:nitro'],
      value: 'text',
      test: (row, { value }) => fold(row.text).includes(fold(value)),
    });
  });
}
