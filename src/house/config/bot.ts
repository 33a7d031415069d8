import type { GuildBasedChannel } from 'discord.js';
import { parseAs } from '../../discord/words/tome-helpers.js';
import { tome } from '../../spell/declare/define-tome.js';
import type { Tome } from '../../spell/words/tome.js';
import type { ValueType } from '../../spell/words/values.js';
import type { GetHouse } from '../house.js';
import { defineConfig } from './config.js';
import { defineTomeWords } from './tomes.js';

const prefix: ValueType<string> = {
  description: 'up to 32 characters with no space',
  keepsCommas: true,
  parse: (text) => (/^[^\s/`<@][^\s`]{0,31}$/u.test(text) ? text : undefined),
};

const textChannel: ValueType<GuildBasedChannel> = {
  description: 'a channel that takes messages',
  kind: 'channels',
  async parse(text, call) {
    const channel = await parseAs('channel', text, call);
    return channel.isTextBased() ? channel : undefined;
  },
  store: (channel) => channel.id,
};

/** The bot's own settings, and the words that manage settings and tomes. */
export const botTome = (house: GetHouse): Tome =>
  tome(
    'bot',
    {
      description: 'Settings and tomes',
      settings: {
        prefix: { value: prefix, description: 'What a spell begins with' },
        timezone: { value: 'timezone', default: 'UTC', description: 'For dates and schedules' },
        'log-channel': {
          value: textChannel,
          description: 'Gets a line for each cast that changed something',
        },
      },
    },
    (t) => {
      const tomeName = t.value('tome-name', {
        description: 'the name of a tome',
        parse: (text) => text,
        suggest: ({ cast }) => cast.vocabulary.tomes.map(({ name }) => name),
      });
      defineConfig(t, tomeName, house);
      defineTomeWords(t, tomeName, house);
    },
  );
