import { type Call, Refusal, tome } from 'arcana-bot';
import type { Message } from 'discord.js';
import { keyOf, reactionsOn } from './lib/reactions.js';
import { defineReacts, reactorsOf, reactsOn } from './lib/reacts.js';

/** One pictograph with its modifiers and joined parts, a flag, or a keycap. */
const UNICODE_EMOJI =
  /^(\p{Extended_Pictographic}\p{Emoji_Component}*(?:(?<=\u200D)\p{Extended_Pictographic}\p{Emoji_Component}*)*|\p{RI}{2}|[\d#*]\uFE0F?\u20E3)$/u;

/** The emoji as it is written in a message. */
function parse(text: string, { guild }: Call): string | undefined {
  if (UNICODE_EMOJI.test(text) || /^<a?:\w+:\d+>$/.test(text)) return text;
  return guild.emojis.cache
    .find(({ name }) => name.toLowerCase() === text.replaceAll(':', '').toLowerCase())
    ?.toString();
}

/** What a cast is about to clear, so that a `react` after that is not taken for needless. */
const clearing = new WeakMap<Message, { cast: string; emoji: string }>();

function hasReacted(message: Message<true>, { id, value }: Call<string>): boolean {
  const { cast, emoji = 'any' } = clearing.get(message) ?? {};
  const cleared = cast === id ? reactionsOn(message, emoji) : [];
  return reactionsOn(message, value).some((it) => it.me && !cleared.includes(it));
}

export default tome('reactions', { description: 'Reactions to messages' }, (t) => {
  const emoji = t.value('emoji', { description: 'an emoji', parse });
  const emojiOrAny = t.value('emoji-or-any', {
    description: 'an emoji',
    keywords: ['any'],
    parse: (text, call) => (text.toLowerCase() === 'any' ? 'any' : parse(text, call)),
  });
  const tally = t.value('reaction-count', {
    description: 'a number, with an emoji after it if only that one counts',
    parse(text, call) {
      const [, least, rest = ''] = /^(\d{1,6})\s*(.*)$/s.exec(text) ?? [];
      const which = rest === '' ? 'any' : parse(rest, call);
      return least && which ? { least: Number(least), emoji: which } : undefined;
    },
  });

  t.chapter({ kind: 'messages', intent: 'none' }, (messages) => {
    messages.filter('reacted', {
      description: 'Messages with this reaction',
      examples: ['messages reacted:✅'],
      value: emoji,
      test: (message, { value }) => reactionsOn(message, value).length > 0,
    });
    messages.filter('reactions', {
      description: 'Messages with at least N reactions, of any emoji or of one',
      examples: ['messages within:7d reactions:5⭐'],
      value: tally,
      test: (message, { value }) =>
        reactionsOn(message, value.emoji).reduce((sum, { count }) => sum + count, 0) >= value.least,
    });
    messages.selector('reactors', {
      description: 'The members who reacted, with any emoji or with this one',
      examples: ['this reactors:🎉 humans random:2'],
      gives: 'members',
      value: emojiOrAny,
      default: 'any',
      select: async (all, call) => reactorsOf(await reactsOn(all, call), call),
    });

    for (const [word, present] of [
      ['react', true],
      ['unreact', false],
    ] as const) {
      messages.action(word, {
        description: present ? 'Adds my reaction' : 'Takes my reaction away',
        examples: [`this ${word}:👍`],
        value: emoji,
        permission: 'AddReactions',
        done: present ? 'Reacted with $ to' : 'Took my $ from',
        already: present ? 'already there' : 'not there',
        alwaysEnds: present,
        state: ({ value }) => `reaction ${keyOf(value)}`,
        skip: ({ channel }) => channel.isThread() && channel.archived && 'in an archived thread',
        read: hasReacted,
        want: () => present,
        async write(message, isPresent, { value }) {
          const [reaction] = reactionsOn(message, value);
          if (isPresent) await message.react(value);
          else if (reaction) Object.assign(await reaction.users.remove(), { me: false });
          else throw new Refusal('the reaction is gone');
        },
      });
    }

    messages.action('clear-reactions', {
      description: "Removes everyone's reactions, of any emoji or of this one",
      examples: ['this clear-reactions'],
      value: emojiOrAny,
      default: 'any',
      permission: 'ManageMessages',
      done: 'Cleared the reactions of',
      repeatable: true,
      skip(message, { id, value }) {
        clearing.set(message, { cast: id, emoji: value });
        return reactionsOn(message, value).length === 0 && 'no such reactions';
      },
      apply: (message, { value }) =>
        value === 'any' ? message.reactions.removeAll() : reactionsOn(message, value)[0]?.remove(),
    });
  });

  defineReacts(t, emojiOrAny);
});
