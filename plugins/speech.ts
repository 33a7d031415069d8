import {
  escapeText,
  fold,
  offerControls,
  pingIn,
  Refusal,
  readMessage,
  tome,
  writerOf,
} from 'arcana-bot';
import type { GuildBasedChannel, Message } from 'discord.js';
import { isAgeRestricted, oldestFirst } from './lib/channels.js';
import {
  allKept,
  bodyOf,
  cannotShowCard,
  keyOfKept,
  postAnew,
  postInPlace,
  signed,
  unlessGone,
  unpost,
} from './lib/posts.js';

const LONGEST = 1900;
const LONGEST_TITLE = 256;
const LONGEST_NAME = 100;
const MOST_DMS = 250;

function tooLong({ value, options }: { value: unknown; options: object }): string | false {
  const { title = '', keep = '' } = options as { title?: string; keep?: string };
  if (title.length > LONGEST_TITLE) return `A title can have at most ${LONGEST_TITLE} characters.`;
  if (keep.length > LONGEST_NAME)
    return `A post's name can have at most ${LONGEST_NAME} characters.`;
  return (
    typeof value === 'string' &&
    value.length > LONGEST &&
    'The text can have at most 1,900 characters.'
  );
}

/** The bot's answers and logs are a record of what it did, so they stay as they are. */
function isPost({
  author,
  client,
  flags,
  reference,
  interactionMetadata,
  system,
}: Message): boolean {
  const isAnswer = flags.has('SuppressEmbeds') || reference || interactionMetadata;
  return author.id === client.user.id && !system && !isAnswer;
}

const cardOf = ({ embeds }: Message) => embeds.find(({ data }) => (data.type ?? 'rich') === 'rich');

const keyOfCopy = (message: Message, to: GuildBasedChannel) => `${message.id}:${to.id}`;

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
  const title = t.refinement('title', {
    description: 'Makes the post a card with this title',
    examples: ['here say:"Be kind" title:Rules'],
    synonyms: ['embed'],
    value: 'text',
  });
  const keep = t.refinement('keep', {
    description: "Names the post, and replaces the channel's earlier post of that name",
    examples: ['here say:"Adverts only" keep:rules'],
    synonyms: ['sticky'],
    plainText: true,
    value: 'text',
  });

  const buttons = t.refinement('buttons', {
    description: 'Puts offered rituals on the post as buttons, or over five as a menu',
    examples: ['#general say:"Pick a colour" buttons:Red,Blue'],
    synonyms: ['button', 'menu'],
    value: {
      description: 'the names of offered rituals',
      keepsCommas: true,
      parse: (text) => text.split(',').flatMap((name) => name.trim() || []),
    },
  });

  t.chapter({ kind: 'messages', intent: 'none' }, (messages) => {
    messages.type('kept-posts', {
      description: 'The posts that were named with `keep:`, in every channel',
      examples: ['kept-posts kept:rules edit:"Be kind"'],
      async get({ storage, hints, guild }) {
        const names = hints.kept?.map((name) => fold(String(name)));
        const posts: Message<true>[] = [];
        for (const { key, name, id } of allKept(storage)) {
          if (names && !names.includes(name)) continue;
          const [channelId = '', message = ''] = id.split('/');
          const channel = await guild.channels.fetch(channelId).catch(unlessGone);
          if (channel && !channel.viewable) continue;
          const post =
            channel?.isTextBased() &&
            (await channel.messages.fetch({ message, force: true }).catch(unlessGone));
          if (post) posts.push(post);
          else if (storage.get(key) === id) await storage.delete(key);
        }
        return posts.sort(oldestFirst);
      },
    });
    messages.filter('kept', {
      description: 'The post that `keep:` gave this name',
      examples: ['kept-posts kept:rules delete'],
      value: 'text',
      test: ({ id, channelId }, { storage, value }) =>
        storage.get(keyOfKept(value, channelId)) === `${channelId}/${id}`,
    });
  });

  t.chapter(
    { permission: ['ManageMessages', 'SendMessages'], botPermission: 'SendMessages' },
    (c) => {
      const posting = {
        makes: 'messages',
        alwaysEnds: true,
        endsQuietly: true,
        check: tooLong,
      } as const;

      c.action('say', {
        ...posting,
        description: 'Posts text in channels or threads. It pings only whom `notify:` names',
        examples: [
          '#announcements say:"Meeting in one hour"',
          'say #general Welcome, all',
          'here say:Welcome! notify:@x for:10s',
        ],
        synonyms: ['announce', 'echo', 'post', 'send'],
        kind: ['channels', 'threads'],
        value: 'text',
        refinements: ['notify', title, keep, buttons],
        done: 'Posted in',
        implied: 'here',
        freeText: true,
        check(call) {
          offerControls(call, call.options.buttons ?? []);
          return tooLong(call);
        },
        replaces: ({ options }) => options.keep !== undefined,
        skip(channel, call) {
          // Refuses now, and so in the preview too, a ping that would be refused later.
          pingIn(call, channel);
          if (!channel.isSendable()) return 'takes no messages';
          return call.options.title !== undefined && cannotShowCard(call, channel);
        },
        apply(channel, call) {
          if (!channel.isSendable()) throw new Refusal(`${channel} takes no messages.`);
          const { mention, allowedMentions } = pingIn(call, channel);
          const body = bodyOf(signed(call.value, call, channel), call.options.title, mention);
          const components = offerControls(call, call.options.buttons ?? []);
          return postAnew(
            call,
            channel,
            { ...body, allowedMentions, components },
            call.options.keep,
          );
        },
        reverse: (_, id: string, call) => unpost(call, id),
      });

      c.action('reply', {
        ...posting,
        description: 'Answers messages with a reply. It pings only whom `notify:` names',
        examples: ['this reply:"Please read the pins"'],
        synonyms: ['respond', 'answer'],
        kind: 'messages',
        value: 'text',
        refinements: ['notify', title],
        intent: 'none',
        done: 'Replied to',
        alsoDoes: () => ['say'],
        skip({ channel }, call) {
          pingIn(call, channel);
          return call.options.title !== undefined && cannotShowCard(call, channel);
        },
        apply({ id, channel, system }, call) {
          const { mention, allowedMentions } = pingIn(call, channel);
          const body = bodyOf(signed(call.value, call, channel), call.options.title, mention);
          // A filter may have just deleted the message, and Discord's own take no replies.
          const reply = system ? undefined : { messageReference: id, failIfNotExists: false };
          return postAnew(call, channel, { ...body, allowedMentions, reply }, undefined);
        },
        reverse: (_, id: string, call) => unpost(call, id),
      });

      c.action('repost', {
        ...posting,
        description:
          'Quotes messages in another channel, each only once. With `title:` or `keep:` the copy is updated',
        examples: ['this repost:#starboard'],
        synonyms: ['quote', 'forward'],
        kind: 'messages',
        with: 'channels',
        refinements: [title, keep],
        intent: 'MessageContent',
        done: 'Posted in $ a copy of',
        reveals: true,
        replaces: ({ options }) => (options.keep ?? options.title) !== undefined,
        skip(message, call) {
          const { other, storage, options } = call;
          if (!other.isSendable()) return `${other} takes no messages`;
          if (isAgeRestricted(message.channel) && !isAgeRestricted(other))
            return `from an age-restricted channel, which ${other} is not`;
          if (message.channelId === other.id) return 'there already';
          if (options.title !== undefined) return cannotShowCard(call, other);
          const isCopied = storage.get(keyOfCopy(message, other)) !== undefined;
          return options.keep === undefined && isCopied && 'there already';
        },
        apply(message, call) {
          const { other, options } = call;
          if (!other.isSendable()) throw new Refusal(`${other} takes no messages.`);
          const key = options.keep ? keyOfKept(options.keep, other.id) : keyOfCopy(message, other);
          return postInPlace(call, other, bodyOf(copyOf(message), options.title), key);
        },
        reverse: (message, id: string, call) => unpost(call, id, keyOfCopy(message, call.other)),
      });

      c.action('edit', {
        description: "Changes the text of the bot's posts. A card stays a card",
        examples: ['this edit:"Meeting in two hours"'],
        kind: 'messages',
        value: 'text',
        refinements: [title],
        intent: 'none',
        done: 'Edited',
        already: 'says that already',
        check: tooLong,
        skip(message, call) {
          if (!isPost(message)) return 'not a post that I was told to make';
          return call.options.title !== undefined && cannotShowCard(call, message.channel);
        },
        obstacle: ({ channel }) =>
          channel.isThread() && channel.archived && 'its thread is archived',
        read(message): [text: string, title: string | null] {
          const card = cardOf(message);
          return card ? [card.description ?? '', card.title] : [message.content, null];
        },
        want: (message, call): [string, string | null] => [
          signed(call.value, call, message.channel),
          call.options.title ?? cardOf(message)?.title ?? null,
        ],
        write: (message, [text, heading]) => message.edit(bodyOf(text, heading ?? undefined)),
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
    most: MOST_DMS,
    freeText: true,
    check: (call) => tooLong({ ...call, value: signed(call.value, call) }),
    skip: ({ user }) => user.bot && 'a bot',
    apply: (member, call) =>
      member.send(
        `${signed(call.value, call)}\n-# From ${escapeText(call.guild.name).slice(0, 80)}`,
      ),
  });
});
