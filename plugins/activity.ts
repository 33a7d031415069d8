import { type Call, history, inSlices, tome } from 'arcana-bot';
import type { GuildEmoji } from 'discord.js';
import { textChannels } from './lib/channels.js';

interface EmojiUse {
  emoji: GuildEmoji;
  uses: number;
}

const settings = {
  'scan-limit': {
    value: 'count',
    default: '10000',
    description: 'How many messages `inactive:` may read',
  },
} as const;

/** A history that is cut short would make active members look inactive, so it is refused. */
async function writers(call: Call<number, { 'scan-limit': number }>): Promise<Set<string>> {
  const bounds = { after: [call.now - call.value], most: call.settings['scan-limit'], whole: true };
  const ids = new Set<string>();
  for await (const page of history(call, textChannels(call), bounds)) {
    for (const { author } of page) ids.add(author.id);
  }
  call.note('Activity counts messages in the channels and open threads that you can read.');
  return ids.add(call.caster.id);
}

export default tome(
  'activity',
  { description: 'What the message history tells', settings },
  (t) => {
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

    const emojis = t.kind<EmojiUse>('emojis', {
      id: ({ emoji }) => emoji.id,
      label: ({ emoji }) => emoji.name,
      line: ({ emoji, uses }) => `${emoji} ${uses}`,
      fields: { uses: ({ uses }) => uses },
    });

    t.selector('emojis', {
      description:
        "The server's emoji with their uses in these messages and reactions, most used first",
      examples: ['messages everywhere within:30d emojis'],
      kind: 'messages',
      gives: emojis,
      async select(messages, { guild }) {
        const counts = new Map<string | null | undefined, number>();
        const add = (id: string | null | undefined, uses: number) =>
          counts.set(id, (counts.get(id) ?? 0) + uses);
        await inSlices(messages, (some) => {
          for (const { content, reactions } of some) {
            for (const [, id] of content.matchAll(/<a?:\w+:(\d+)>/g)) add(id, 1);
            for (const { emoji, count } of reactions.cache.values()) add(emoji.id, count);
          }
        });
        return guild.emojis.cache
          .map((emoji) => ({ emoji, uses: counts.get(emoji.id) ?? 0 }))
          .sort((a, b) => b.uses - a.uses);
      },
    });
  },
);
