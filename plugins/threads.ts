import { type ActionCall, type Context, findMembers, fold, holds, Refusal, tome } from 'arcana-bot';
import {
  type AnyThreadChannel,
  ChannelType,
  type GuildBasedChannel,
  type ThreadEditOptions,
} from 'discord.js';
import { fetchArchived } from './lib/archive.js';
import { isIn, oldestFirst } from './lib/channels.js';

const MOST_TAGS = 5;

/** An archived thread takes no edit, so it is opened for it and closed again. */
async function edit(
  thread: AnyThreadChannel,
  changes: ThreadEditOptions,
  { auditReason: reason }: ActionCall,
) {
  const wasArchived = thread.archived;
  await thread.edit({ ...changes, ...(wasArchived && { archived: false }), reason });
  if (wasArchived) await thread.edit({ archived: true, reason });
}

function tagNamed({ parent }: AnyThreadChannel, name: string): string | undefined {
  return parent?.isThreadOnly()
    ? parent.availableTags.find((tag) => fold(tag.name) === name)?.id
    : undefined;
}

function tagsOf(call: Context): string[] {
  return [...call.guild.channels.cache.values()]
    .filter((channel) => channel.isThreadOnly())
    .filter((forum) => holds(call, 'caster', 'ViewChannel', forum))
    .flatMap((forum) => forum.availableTags.map(({ name }) => name));
}

export default tome('threads', { description: 'Threads and forum posts' }, (t) => {
  const tag = t.value('tag', {
    description: 'a forum tag',
    suggest: tagsOf,
    parse(text, call) {
      const names = tagsOf(call);
      if (names.some((name) => fold(name) === fold(text))) return fold(text);
      throw new Refusal(
        `No forum has that tag. There are: ${names.slice(0, 20).join(', ') || 'none'}.`,
      );
    },
  });

  t.chapter({ kind: 'threads' }, (threads) => {
    threads.type('threads', {
      description:
        'The open threads and posts that you can see; with `archived` or `locked`, closed ones too',
      examples: ['threads idle:3d'],
      scope: { words: ['in'] },
      async get(call) {
        const withArchived = call.filters.includes('archived') || call.filters.includes('locked');
        if (withArchived)
          await fetchArchived(call, call.hints.in as GuildBasedChannel[] | undefined);
        const all = [...call.guild.channels.cache.values()].filter((channel) => channel.isThread());
        return all.filter((thread) => withArchived || !thread.archived).sort(oldestFirst);
      },
    });
    threads.filter('in', {
      description: 'Threads of this channel, forum or category',
      examples: ['threads in:#help'],
      value: 'channel',
      test: (thread, { value }) => isIn(thread.parent, value),
    });
    threads.filter('by', {
      description: 'Threads that this member opened',
      examples: ['threads by:@x'],
      value: 'member',
      test: (thread, { value }) => thread.ownerId === value.id,
    });
    threads.filter('archived', {
      description: 'Archived threads',
      examples: ['threads archived'],
      test: (it) => it.archived,
    });
    threads.filter('locked', {
      description: 'Locked threads',
      examples: ['threads locked'],
      test: (it) => it.locked,
    });
    threads.filter('private', {
      description: 'Private threads',
      examples: ['threads private'],
      test: (thread) => thread.type === ChannelType.PrivateThread,
    });
    threads.filter('older', {
      description: 'Threads opened longer ago than this',
      examples: ['threads older:30d archive'],
      value: 'duration',
      test: ({ createdTimestamp }, { value, now }) => (createdTimestamp ?? 0) < now - value,
    });
    threads.selector('authors', {
      description: 'The members who opened these threads',
      examples: ['threads created:1h authors'],
      gives: 'members',
      select: (all, call) =>
        findMembers(call, [...new Set(all.flatMap(({ ownerId }) => ownerId ?? []))]),
    });
    threads.filter('tag', {
      description: 'Posts with this tag',
      examples: ['threads tag:solved archive'],
      value: tag,
      test: (thread, { value }) => thread.appliedTags.includes(tagNamed(thread, value) ?? ''),
    });
  });

  t.chapter({ kind: 'threads', permission: 'ManageThreads' }, (threads) => {
    for (const [word, archived] of [
      ['archive', true],
      ['unarchive', false],
    ] as const) {
      threads.action(word, {
        description: archived ? 'Closes threads' : 'Opens archived threads',
        examples: [archived ? 'threads idle:7d archive' : 'threads archived name:faq unarchive'],
        synonyms: [archived ? 'close' : 'reopen'],
        done: archived ? 'Archived' : 'Unarchived',
        already: archived ? 'already archived' : 'not archived',
        state: 'archived',
        implied: 'here',
        read: (thread) => thread.archived ?? false,
        want: () => archived,
        write: (thread, is, { auditReason }) => thread.setArchived(is, auditReason),
      });
    }
    for (const [word, locked] of [
      ['lock', true],
      ['unlock', false],
    ] as const) {
      threads.action(word, {
        description: locked ? 'Lets only moderators post in threads' : 'Unlocks threads',
        examples: [locked ? 'threads archived idle:14d lock' : 'threads locked unlock'],
        done: locked ? 'Locked' : 'Unlocked',
        already: locked ? 'already locked' : 'not locked',
        state: 'lock',
        implied: 'here',
        freeText: true,
        alwaysEnds: locked,
        read: (thread) => thread.locked ?? false,
        want: () => locked,
        write: (thread, is, call) => edit(thread, { locked: is }, call),
      });
    }
    for (const [word, tagged] of [
      ['add-tag', true],
      ['remove-tag', false],
    ] as const) {
      threads.action(word, {
        description: tagged ? 'Tags forum posts' : 'Takes a tag from forum posts',
        examples: [
          tagged ? 'here add-tag:solved then archive' : 'threads tag:new idle:1d remove-tag:new',
        ],
        value: tag,
        done: tagged ? 'Put the tag $ on' : 'Took the tag $ from',
        already: tagged ? 'already tagged' : 'not tagged',
        state: ({ value }) => `tag ${value}`,
        implied: 'here',
        skip(thread, { value }) {
          const id = tagNamed(thread, value);
          if (!id) return 'its channel has no such tag';
          const isFull = thread.appliedTags.filter((it) => it !== id).length >= MOST_TAGS;
          return tagged && isFull && `it has ${MOST_TAGS} tags already`;
        },
        read: (thread, { value }) => thread.appliedTags.includes(tagNamed(thread, value) ?? ''),
        want: () => tagged,
        write(thread, is, call) {
          const id = tagNamed(thread, call.value) ?? '';
          const others = thread.appliedTags.filter((it) => it !== id);
          return edit(thread, { appliedTags: is ? [...others, id] : others }, call);
        },
      });
    }
  });

  t.action('open-thread', {
    description: 'Opens a thread under each message, named after it',
    examples: ['this open-thread'],
    kind: 'messages',
    permission: 'CreatePublicThreads',
    done: 'Opened a thread under',
    makes: 'threads',
    skip: ({ channel, hasThread }) =>
      hasThread ? 'it has a thread' : !('threads' in channel) && 'its channel has no threads',
    async apply(message, { auditReason }) {
      const name = [...message.cleanContent.replace(/\s+/g, ' ').trim()].slice(0, 50).join('');
      const thread = { name: name || message.author.displayName, reason: auditReason };
      return (await message.startThread(thread)).id;
    },
  });
});
