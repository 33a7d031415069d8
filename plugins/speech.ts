import { escapeText, pingIn, Refusal, readMessage, tome, writerOf } from 'arcana-bot';
import type { GuildBasedChannel, Message } from 'discord.js';

const LONGEST = 1900;

const tooLong = ({ value }: { value: string }) =>
  value.length > LONGEST && 'The text can have at most 1,900 characters.';

function isAgeRestricted(place: GuildBasedChannel): boolean {
  const channel = place.isThread() ? place.parent : place;
  return channel !== null && 'nsfw' in channel && channel.nsfw;
}

/** What was under a spoiler stays under one. */
function copyOf(message: Message): string {
  const reading = readMessage(message);
  const heading = `**${escapeText(writerOf(message).displayName)}** · ${message.url}`;
  // An address is never cut, as that would open its spoiler.
  const shown = reading.files.find(({ url }) => /^https?:[^\s|<>]{1,900}$/.test(url));
  const address = shown && (shown.spoiler ? `||${shown.url} ||` : shown.url);
  const quote = reading.excerpt(Math.min(1400, LONGEST - heading.length - (address?.length ?? 0)));
  return [heading, quote && `> ${quote}`, address].filter(Boolean).join('\n');
}

export default tome('speech', { description: 'Having the bot write' }, (t) => {
  t.chapter(
    { permission: ['ManageMessages', 'SendMessages'], botPermission: 'SendMessages' },
    (c) => {
      c.action('say', {
        description: 'Posts text in channels or threads. It pings only whom `notify:` names',
        examples: [
          '#announcements say:"Meeting in one hour"',
          'say #general Welcome, all',
          'here say:Welcome! notify:@x',
        ],
        synonyms: ['announce', 'echo', 'post', 'send'],
        kind: ['channels', 'threads'],
        value: 'text',
        refinements: ['notify'],
        done: 'Posted in',
        implied: 'here',
        freeText: true,
        check: tooLong,
        skip(channel, call) {
          // Refuses now, and so in the preview too, a ping that would be refused later.
          pingIn(call, channel);
          return !channel.isSendable() && 'takes no messages';
        },
        apply(channel, call) {
          const { mention, allowedMentions } = pingIn(call, channel);
          return (
            channel.isSendable() && channel.send({ content: mention + call.value, allowedMentions })
          );
        },
      });

      c.action('repost', {
        description: 'Quotes messages in another channel, each only once',
        examples: ['this repost:#starboard'],
        synonyms: ['quote', 'forward'],
        kind: 'messages',
        with: 'channels',
        intent: 'MessageContent',
        done: 'Posted in $ a copy of',
        reveals: true,
        skip({ id, channel, channelId }, { other, storage }) {
          if (!other.isSendable()) return `${other} takes no messages`;
          if (isAgeRestricted(channel) && !isAgeRestricted(other))
            return `from an age-restricted channel, which ${other} is not`;
          return (
            (channelId === other.id || storage.get(`${id}:${other.id}`) !== undefined) &&
            'there already'
          );
        },
        async apply(message, { other, storage }) {
          if (!other.isSendable()) throw new Refusal(`${other} takes no messages.`);
          const copy = await other.send(copyOf(message));
          await storage.set(`${message.id}:${other.id}`, copy.id);
        },
      });
    },
  );

  t.action('dm', {
    description: "Sends members a direct message, under this server's name",
    examples: ['@x dm:"Please read the rules"', 'dm @x Please read the rules'],
    kind: 'members',
    value: 'text',
    permission: 'ManageGuild',
    botPermission: 'none',
    done: 'Wrote to',
    harmless: true,
    freeText: true,
    check: tooLong,
    skip: ({ user }) => user.bot && 'a bot',
    apply: (member, { value, guild }) =>
      member.send(`${value}\n-# From ${escapeText(guild.name).slice(0, 80)}`),
  });
});
