import { type ActionCall, tome } from 'arcana-bot';
import {
  type AnyThreadChannel,
  DiscordAPIError,
  PermissionFlagsBits as Flags,
  type GuildMember,
  type NonThreadGuildBasedChannel,
  RESTJSONErrorCodes,
} from 'discord.js';
import { isEmpty, readSlice, type Slice, writeSlice } from './lib/overwrites.js';

type GuestCall = ActionCall<unknown, unknown, unknown, GuildMember>;

const LET_IN: Slice = [String(Flags.ViewChannel), '0'];

/** The cache knows only some of a thread's members. */
async function isIn(thread: AnyThreadChannel, { other }: GuestCall): Promise<boolean> {
  try {
    await thread.members.fetch({ member: other.id, force: true });
    return true;
  } catch (error) {
    if (error instanceof DiscordAPIError && error.code === RESTJSONErrorCodes.UnknownMember)
      return false;
    throw error;
  }
}

function viewOf(channel: NonThreadGuildBasedChannel, { other }: GuestCall): Slice {
  const slice = readSlice(channel, other.id, Flags.ViewChannel);
  return isEmpty(slice) ? null : slice;
}

const isAway = ({ guild, id }: GuildMember) => !guild.members.cache.has(id) && 'not in the server';

export default tome('guests', { description: 'Letting members into private places' }, (t) => {
  for (const [word, isAdded] of [
    ['add', true],
    ['dismiss', false],
  ] as const) {
    const guest = {
      with: 'members',
      state: 'guest',
      harmless: isAdded,
      alwaysEnds: isAdded,
      done: isAdded ? 'Added $ to' : 'Dismissed $ from',
      already: isAdded ? 'added already' : 'was not added',
      // `add @x` means here.
      implied: (_: unknown, mentions: readonly string[]) =>
        mentions.length > 0 && mentions.every((it) => /^<?@/.test(it))
          ? `here ${mentions.join(' ')}`
          : undefined,
    } as const;

    t.action(word, {
      ...guest,
      description: isAdded
        ? 'Lets members see a private channel'
        : 'Takes back what `add` gave in a channel',
      examples: [`#staff ${word}:@x`],
      kind: 'channels',
      permission: 'ManageRoles',
      skip(channel, { other }) {
        if (!isAdded) return false;
        const isShutOut = channel.permissionOverwrites.cache
          .get(other.id)
          ?.deny.has('ViewChannel', false);
        if (isShutOut) return 'an overwrite keeps that member out';
        return (
          isAway(other) ||
          (channel.permissionsFor(channel.guild.roles.everyone).has('ViewChannel') && 'not private')
        );
      },
      read: viewOf,
      want(channel, call) {
        const current = viewOf(channel, call);
        return isAdded ? LET_IN : String(current) === String(LET_IN) ? null : current;
      },
      write: (channel, slice, { other, auditReason }) =>
        writeSlice(channel, other.id, Flags.ViewChannel, slice, auditReason),
    });

    t.action(word, {
      ...guest,
      description: isAdded ? 'Adds members to threads' : 'Removes members from threads',
      examples: [`threads name:ticket ${word}:@x`],
      kind: 'threads',
      permission: 'ManageThreads',
      skip: ({ parent }, { other }) =>
        isAdded &&
        (isAway(other) ||
          (!parent?.permissionsFor(other).has('ViewChannel') &&
            'that member cannot see its channel')),
      obstacle: (thread) => thread.archived && 'archived',
      read: isIn,
      want: () => isAdded,
      write: (thread, is, { other }) => thread.members[is ? 'add' : 'remove'](other.id),
    });
  }
});
