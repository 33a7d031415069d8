import { fold, inSlices, tome } from 'arcana-bot';
import type { Message } from 'discord.js';
import { CONTENTS, textOf } from './lib/content.js';
import { folded } from './lib/folded.js';

export default tome('contents', { description: 'Picking messages by what is in them' }, (t) => {
  t.chapter({ kind: 'messages' }, (messages) => {
    messages.filter('contains', {
      description: 'Messages with this text, in any letter case',
      examples: ['messages contains:"free nitro"'],
      synonyms: ['containing', 'includes', 'text', 'has'],
      value: folded,
      test: (message, { value }) => fold(textOf(message)).includes(value),
    });
    messages.filter('starts', {
      description: 'Messages that start with this text',
      examples: ['messages last:500 starts:! or bots delete'],
      synonyms: ['startswith', 'starts-with'],
      value: folded,
      test: ({ content }, { value }) => fold(content).startsWith(value),
    });
    messages.filter('ends', {
      description: 'Messages that end with this text',
      examples: ['messages ends:? within:1d'],
      synonyms: ['endswith', 'ends-with'],
      value: folded,
      test: ({ content }, { value }) => fold(content).endsWith(value),
    });
    messages.filter('longer', {
      description: 'Messages of more than N characters',
      examples: ['messages within:1h longer:1000'],
      value: 'count',
      test: ({ content }, { value }) => content.length > value && [...content].length > value,
    });
    messages.filter('shorter', {
      description: 'Messages of fewer than N characters',
      examples: ['messages within:1h shorter:3 not has:file'],
      value: 'count',
      test: ({ content }, { value }) => [...content].length < value,
    });
    messages.filter('has', {
      description: 'Messages with a link, invite, file, image and so on',
      examples: ['messages has:invite', 'messages has:image,video'],
      value: Object.keys(CONTENTS) as (keyof typeof CONTENTS)[],
      test: (message, { value }) => CONTENTS[value](message),
    });
    messages.selector('duplicates', {
      description: 'Messages that repeat an earlier one of the set',
      examples: ['messages last:50 duplicates delete'],
      synonyms: ['repeats'],
      async select(all) {
        const seen = new Set<string>();
        const repeats: Message<true>[] = [];
        await inSlices(all, (some) => {
          for (const message of some) {
            const text = fold(message.content).replace(/\s+/g, ' ').trim();
            if (text !== '' && seen.has(text)) repeats.push(message);
            seen.add(text);
          }
        });
        return repeats;
      },
    });
  });
});
