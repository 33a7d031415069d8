import { inSlices, Phrases, readMessage, tome } from 'arcana-bot';
import type { Message } from 'discord.js';
import { CONTENTS } from './lib/content.js';
import { folded } from './lib/folded.js';
import { searching } from './lib/search.js';

const phrases = searching<Message<true>>(
  { description: 'some text', keepsCommas: true, parse: (text) => text },
  (texts) => {
    const all = new Phrases(texts);
    return (message) => all.foundIn(readMessage(message));
  },
);

export default tome('contents', { description: 'Picking messages by what is in them' }, (t) => {
  t.chapter({ kind: 'messages' }, (messages) => {
    messages.filter('contains', {
      description: 'Messages with this text, apart from case, markup and invisible characters',
      examples: ['messages contains:"free nitro"'],
      synonyms: ['containing', 'includes', 'text', 'has'],
      ...phrases,
    });
    messages.filter('starts', {
      description: 'Messages that start with this text',
      examples: ['messages last:500 starts:! or bots delete'],
      synonyms: ['startswith', 'starts-with'],
      value: folded,
      test: (message, { value }) => readMessage(message).startsWith(value),
    });
    messages.filter('ends', {
      description: 'Messages that end with this text',
      examples: ['messages ends:? within:1d'],
      synonyms: ['endswith', 'ends-with'],
      value: folded,
      test: (message, { value }) => readMessage(message).endsWith(value),
    });
    messages.filter('longer', {
      description: 'Messages of more than N characters',
      examples: ['messages within:1h longer:1000'],
      value: 'count',
      test: (message, { value }) => readMessage(message).length > value,
    });
    messages.filter('shorter', {
      description: 'Messages of fewer than N characters',
      examples: ['messages within:1h shorter:3 not has:file'],
      value: 'count',
      test: (message, { value }) => readMessage(message).length < value,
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
            const text = readMessage(message).key;
            if (text !== '' && seen.has(text)) repeats.push(message);
            seen.add(text);
          }
        });
        return repeats;
      },
    });
  });
});
