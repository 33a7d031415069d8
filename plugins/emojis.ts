import { inSlices, tome } from 'arcana-bot';
import type { GuildEmoji, Message } from 'discord.js';

interface EmojiUse {
  emoji: GuildEmoji;
  uses: number;
}

async function usesById(messages: readonly Message[]): Promise<Map<string, number>> {
  const counts = new Map<string, number>();
  const add = (id: string, uses: number) => counts.set(id, (counts.get(id) ?? 0) + uses);
  await inSlices(messages, (some) => {
    for (const { content, reactions } of some) {
      for (const [, id] of content.matchAll(/<a?:\w+:(\d+)>/g)) if (id) add(id, 1);
      for (const { emoji, count } of reactions.cache.values()) if (emoji.id) add(emoji.id, count);
    }
  });
  return counts;
}

export default tome('emojis', { description: "How much the server's emoji are used" }, (t) => {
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
      const counts = await usesById(messages);
      return guild.emojis.cache
        .map((emoji) => ({ emoji, uses: counts.get(emoji.id) ?? 0 }))
        .sort((a, b) => b.uses - a.uses);
    },
  });
});
