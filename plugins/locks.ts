import { type ActionCall, type Context, escapeText, tome } from 'arcana-bot';
import {
  ChannelType,
  PermissionFlagsBits as Flags,
  type GuildMember,
  type NonThreadGuildBasedChannel,
} from 'discord.js';
import {
  achievable,
  denies,
  readSlice,
  type Slice,
  settable,
  WRITING,
  writeSlice,
} from './lib/overwrites.js';

type Channel = NonThreadGuildBasedChannel;
/** The overwrite of @everyone, and the bot's own, which lets it answer in a locked channel. */
type Lock = readonly [everyone: Slice, bot: Slice];
type SilenceCall = ActionCall<unknown, unknown, unknown, Channel>;

const ANSWERING = Flags.SendMessages | Flags.SendMessagesInThreads;

const lockBits = (channel: Channel) => WRITING | (channel.isVoiceBased() ? Flags.Connect : 0n);
const silenceBits = (channel: Channel) =>
  WRITING | Flags.AddReactions | (channel.isVoiceBased() ? Flags.Speak : 0n);
const botBits = (channel: Channel) => ANSWERING | (channel.isVoiceBased() ? Flags.Connect : 0n);

function readLock(channel: Channel): Lock {
  const { guildId, client } = channel;
  return [
    readSlice(channel, guildId, lockBits(channel)),
    readSlice(channel, client.user.id, botBits(channel)),
  ];
}

const isLocked = ([everyone]: Lock) => denies(everyone, Flags.SendMessages);

/** The slice with these bits denied, or allowed, and its others as they are. */
function turned(slice: Slice, bits: bigint, to: 'allow' | 'deny' | 'neither'): Slice {
  const [allow = 0n, deny = 0n] = (slice ?? []).map((mask) => BigInt(mask) & ~bits);
  return [
    String(to === 'allow' ? allow | bits : allow),
    String(to === 'deny' ? deny | bits : deny),
  ];
}

function cannotSet(channel: Channel): string | false {
  if (channel.type === ChannelType.GuildCategory) return 'a category; use `channels category:`';
  return (
    settable(channel, Flags.SendMessages) === 0n &&
    'I need Send Messages in the server to change it here'
  );
}

function warnOfGaps(channel: Channel, { note, guild, client }: Context): void {
  const allowed = channel.permissionOverwrites.cache
    .filter(
      ({ id, allow }) =>
        id !== guild.id && id !== client.user.id && allow.has('SendMessages', false),
    )
    .map(({ id }) =>
      guild.roles.cache.has(id) ? escapeText(guild.roles.cache.get(id)?.name ?? '') : `<@${id}>`,
    );
  if (allowed.length > 0)
    note(`An overwrite still lets these write in ${channel}: ${allowed.slice(0, 5).join(', ')}.`);
  if (settable(channel, WRITING) !== WRITING)
    note('I lack a thread permission myself, so threads may stay open.');
}

const lockState = {
  kind: 'channels',
  state: 'lock',
  implied: 'here',
  freeText: true,
  skip: cannotSet,
  read: readLock,
  async write(channel: Channel, lock: Lock, { storage, auditReason, client }: ActionCall) {
    const current = readLock(channel);
    // Kept so that `unlock` can put back what was there, even without the journal.
    if (isLocked(lock) && !isLocked(current)) await storage.set(channel.id, current);
    const everyone = () =>
      writeSlice(channel, channel.guildId, lockBits(channel), lock[0], auditReason);
    const bot = () => writeSlice(channel, client.user.id, botBits(channel), lock[1], auditReason);
    for (const step of isLocked(lock) ? [bot, everyone] : [everyone, bot]) await step();
  },
} as const;

const silenceState = {
  kind: 'members',
  with: 'channels',
  state: 'silence',
  read: (member: GuildMember, { other }: SilenceCall) =>
    readSlice(other, member.id, silenceBits(other)),
  write: (member: GuildMember, slice: Slice, { other, auditReason }: SilenceCall) =>
    writeSlice(other, member.id, silenceBits(other), slice, auditReason),
} as const;

export default tome('locks', { description: 'Locking channels, for everyone or for some' }, (t) => {
  t.filter('locked', {
    description: 'Channels where @everyone may not write',
    examples: ['channels locked unlock'],
    kind: 'channels',
    test: (channel) => isLocked(readLock(channel)),
  });

  t.chapter({ permission: 'ManageRoles' }, (c) => {
    c.action('lock', {
      ...lockState,
      description: 'Stops @everyone from writing in channels and their threads, or joining voice',
      examples: ['lock', '#general #memes lock for:30m'],
      synonyms: ['lockdown'],
      done: 'Locked',
      already: 'already locked',
      alwaysEnds: true,
      want(channel, call): Lock {
        const [everyone, bot] = readLock(channel);
        warnOfGaps(channel, call);
        const closed = turned(everyone, settable(channel, lockBits(channel)), 'deny');
        const isExempt =
          call.guild.members.me?.permissions.has('Administrator') ||
          String(closed) === String(everyone);
        return [closed, isExempt ? bot : turned(bot, settable(channel, botBits(channel)), 'allow')];
      },
    });

    c.action('unlock', {
      ...lockState,
      description: 'Opens locked channels, as they were before',
      examples: ['unlock', 'channels locked unlock'],
      done: 'Unlocked',
      already: 'not locked',
      want(channel, { storage, client }): Lock {
        const current = readLock(channel);
        if (!isLocked(current)) return current;
        const opened = turned(current[0], settable(channel, lockBits(channel)), 'neither');
        const [everyone, bot] = storage.get<Lock>(channel.id) ?? [opened, current[1]];
        return [
          achievable(channel, channel.guildId, lockBits(channel), everyone),
          achievable(channel, client.user.id, botBits(channel), bot),
        ];
      },
    });

    c.action('silence', {
      ...silenceState,
      description: 'Mutes members in some channels only',
      examples: ['@x #debate silence for:30m'],
      done: 'Silenced, in $,',
      already: 'already silenced',
      alwaysEnds: true,
      skip: (member, { other }) =>
        member.permissions.has('Administrator')
          ? 'administrators cannot be silenced'
          : cannotSet(other),
      want: (member, call) =>
        turned(
          silenceState.read(member, call),
          settable(call.other, silenceBits(call.other)),
          'deny',
        ),
    });

    c.action('unsilence', {
      ...silenceState,
      description: 'Lets silenced members write in those channels again',
      examples: ['@x #debate unsilence'],
      done: 'Unsilenced, in $,',
      already: 'not silenced',
      want(member, call) {
        const current = silenceState.read(member, call);
        if (!denies(current, Flags.SendMessages)) return current;
        return achievable(call.other, member.id, silenceBits(call.other), null);
      },
    });
  });
});
