import { type Context, fold, holds, parseAs, Refusal, tome, type ValueType } from 'arcana-bot';
import { ChannelType, type GuildBasedChannel, GuildChannel } from 'discord.js';
import { isQuietSince } from './lib/archive.js';
import { oldestFirst } from './lib/channels.js';
import { LONGEST_SLOWMODE, pace, slowmodeOf, whyNoSlowmode } from './lib/slowmode.js';

const isOccupied = ({ guild, id }: GuildBasedChannel) =>
  guild.voiceStates.cache.some(({ channelId }) => channelId === id);
const isCategory = (channel: GuildBasedChannel) => channel.type === ChannelType.GuildCategory;

/** A category often shares its name with a channel in it. */
const category: ValueType<GuildBasedChannel> = {
  description: 'a category',
  kind: 'channels',
  suggest: (call) => categoriesOf(call).map(({ name }) => name),
  store: ({ id }) => id,
  async parse(text, call) {
    const named = categoriesOf(call).filter(({ name }) => fold(name) === fold(text));
    const found = named.length === 1 ? named[0] : await parseAs('channel', text, call);
    if (found && !isCategory(found)) throw new Refusal(`${found} is not a category.`);
    return found;
  },
};

function categoriesOf(call: Context): GuildBasedChannel[] {
  const all = [...call.guild.channels.cache.values()];
  return all.filter((it) => isCategory(it) && holds(call, 'caster', 'ViewChannel', it));
}

export default tome('channels', { description: 'Picking and arranging channels' }, (t) => {
  t.chapter({ kind: 'channels' }, (channels) => {
    channels.type('channels', {
      description: 'The channels that you can see',
      examples: ['channels text'],
      get: ({ guild }) =>
        [...guild.channels.cache.values()]
          .filter((it) => it instanceof GuildChannel)
          .filter((it) => !isCategory(it))
          .sort(oldestFirst),
    });
    channels.filter('category', {
      description: 'Channels in this category',
      examples: ['channels category:Archive'],
      synonyms: ['in'],
      value: category,
      test: (channel, { value }) => channel.parentId === value.id,
    });
    channels.filter('text', {
      description: 'Text and announcement channels',
      examples: ['channels text lock for:10m'],
      test: (channel) => channel.isTextBased() && !channel.isVoiceBased(),
    });
    channels.filter('voice', {
      description: 'Voice and stage channels',
      examples: ['channels voice'],
      test: (channel) => channel.isVoiceBased(),
    });
    channels.filter('forum', {
      description: 'Forum and media channels',
      examples: ['channels forum'],
      test: (channel) => channel.isThreadOnly(),
    });
    channels.filter('private', {
      description: 'Channels that are hidden from @everyone',
      examples: ['channels not private lock'],
      test: (channel, { guild }) =>
        !channel.permissionsFor(guild.roles.everyone).has('ViewChannel'),
    });
    channels.action('move', {
      description: 'Moves channels into a category, keeping their permissions',
      examples: ['channels text idle:60d move:Archive'],
      with: 'channels',
      withOne: true,
      permission: 'ManageChannels',
      done: 'Set the category to $ for',
      already: 'there already',
      skip: (channel, { other }) =>
        isCategory(channel) ? 'a category' : !isCategory(other) && `${other} is not a category`,
      read: (channel) => channel.parentId,
      want: (_, { other }) => other.id,
      write: (channel, parent, { auditReason }) =>
        channel.edit({ parent, lockPermissions: false, reason: auditReason }),
    });
  });

  t.chapter({ kind: ['channels', 'threads'] }, (both) => {
    both.filter('idle', {
      description: 'Channels or threads with no message for this long, and nobody in voice',
      examples: ['channels text idle:60d', 'threads idle:3d'],
      synonyms: ['inactive', 'quiet'],
      value: 'duration',
      test: (channel, call) =>
        !isOccupied(channel) && isQuietSince(call, channel, call.now - call.value),
    });
    both.filter('created', {
      description: 'Channels or threads made within this long',
      examples: ['channels created:1h'],
      value: 'duration',
      test: ({ createdTimestamp }, { value, now }) => (createdTimestamp ?? 0) >= now - value,
    });
    both.filter('slowed', {
      description: 'Channels or threads in slowmode',
      examples: ['channels slowed slowmode:off'],
      test: slowmodeOf,
    });
  });

  for (const [kind, permission] of [
    ['channels', 'ManageChannels'],
    ['threads', 'ManageThreads'],
  ] as const) {
    t.chapter({ kind, permission }, (c) => {
      c.action('slowmode', {
        description: `Makes members wait this long between messages in ${kind}`,
        examples: [kind === 'channels' ? 'slowmode 30s' : 'threads slowmode:1m for:1h'],
        synonyms: ['slow'],
        value: pace,
        done: 'Set slowmode to $ in',
        implied: 'here',
        freeText: true,
        alwaysEnds: true,
        check: ({ value }) => value > LONGEST_SLOWMODE && 'Slowmode can be at most 6 hours.',
        skip: whyNoSlowmode,
        read: slowmodeOf,
        want: (_, { value }) => Math.round(value / 1000),
        write: (channel, rateLimitPerUser, { auditReason }) =>
          channel.edit({ rateLimitPerUser, reason: auditReason }),
      });
      c.action('delete', {
        description: `Deletes ${kind} and all that is in them. It always asks first`,
        examples: [`${kind} idle:1y delete`],
        done: 'Deleted',
        confirm: 'always',
        repeatable: true,
        apply: (channel, { auditReason }) => channel.delete(auditReason),
      });
    });
  }
});
