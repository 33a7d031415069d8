import { type ActionCall, type Context, escapeText, tome } from 'arcana-bot';
import {
  ChannelType,
  PermissionFlagsBits as Flags,
  type GuildMember,
  type NonThreadGuildBasedChannel,
} from 'discord.js';
import {
  achievable,
  allowing,
  denies,
  deniesMore,
  denying,
  isSame,
  notDenying,
  readSlice,
  type Slice,
  settable,
  WRITING,
  writeSlice,
} from './lib/overwrites.js';

type Channel = NonThreadGuildBasedChannel;
/** The overwrite of @everyone, and the bot's own, which lets it answer in a locked channel. */
type Lock = readonly [everyone: Slice, bot: Slice];
/** Kept so that `unlock` can put back what was there, even without the journal. */
type Locking = { readonly before: Lock; readonly after: Lock };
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

function locked(channel: Channel): Lock {
  const [everyone, bot] = readLock(channel);
  const closed = denying(everyone, settable(channel, lockBits(channel)));
  const isAdministrator = channel.guild.members.me?.permissions.has('Administrator');
  if (isAdministrator || isSame(closed, everyone)) return [closed, bot];
  return [closed, allowing(bot, settable(channel, botBits(channel)))];
}

/** An overwrite that somebody has changed since the lock is not put back: only its denials go. */
function unlocked(channel: Channel, last: Locking | undefined): Lock {
  let [everyone, bot] = readLock(channel);
  if (!isLocked([everyone, bot])) return [everyone, bot];
  if (last && isSame(everyone, last.after[0])) everyone = last.before[0];
  else everyone = notDenying(everyone, settable(channel, lockBits(channel)));
  if (last && isSame(bot, last.after[1])) bot = last.before[1];
  return [
    achievable(channel, channel.guildId, lockBits(channel), everyone),
    achievable(channel, channel.client.user.id, botBits(channel), bot),
  ];
}

function cannotSet(channel: Channel): string | false {
  if (channel.type === ChannelType.GuildCategory) return 'a category; use `channels category:`';
  return (
    settable(channel, Flags.SendMessages) === 0n &&
    'I need Send Messages in the server to change it here'
  );
}

/** The ids of the roles and members whose own overwrite lets them write despite a lock. */
function exempted({ permissionOverwrites, guildId }: Channel): string[] {
  return permissionOverwrites.cache
    .filter(({ id, allow }) => id !== guildId && allow.has('SendMessages', false))
    .map(({ id }) => id);
}

function warnOfGaps(channel: Channel, { note, guild, client }: Context): void {
  const allowed = exempted(channel)
    .filter((id) => id !== client.user.id)
    .map((id) =>
      guild.roles.cache.has(id) ? escapeText(guild.roles.cache.get(id)?.name ?? '') : `<@${id}>`,
    );
  if (allowed.length > 0)
    note(`An overwrite still lets these write in ${channel}: ${allowed.slice(0, 5).join(', ')}.`);
  if (settable(channel, WRITING) !== WRITING)
    note('I lack a thread permission myself, so threads may stay open.');
}

/** Whoever locks the channel that they are typing in may be unable to type `unlock` there. */
function warnOfLockOut(channel: Channel, { note, caster, channel: here }: Context): void {
  if (channel.id !== here?.id || caster.permissions.has('Administrator')) return;
  const isExempt = exempted(channel).some((id) => id === caster.id || caster.roles.cache.has(id));
  if (!isExempt) note('The lock holds for you too. Lift it from another channel.');
}

const lockState = {
  kind: 'channels',
  state: 'lock',
  implied: 'here',
  freeText: true,
  skip: cannotSet,
  read: readLock,
  async write(channel: Channel, lock: Lock, { storage, auditReason, client }: ActionCall) {
    const before = readLock(channel);
    const everyone = () =>
      writeSlice(channel, channel.guildId, lockBits(channel), lock[0], auditReason);
    const bot = () => writeSlice(channel, client.user.id, botBits(channel), lock[1], auditReason);
    // The order lets the bot answer at every moment.
    if (deniesMore(lock[0], before[0])) {
      await storage.set(channel.id, { before, after: lock } satisfies Locking);
      await bot();
      await everyone();
    } else {
      await everyone();
      await bot();
      await storage.delete(channel.id);
    }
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
      want(channel, call) {
        warnOfGaps(channel, call);
        warnOfLockOut(channel, call);
        return locked(channel);
      },
    });

    c.action('unlock', {
      ...lockState,
      description: 'Opens locked channels, as they were before',
      examples: ['unlock', 'channels locked unlock'],
      done: 'Unlocked',
      already: 'not locked',
      want(channel, { storage, note }) {
        const lock = unlocked(channel, storage.get<Locking>(channel.id));
        if (isLocked(lock))
          note(`${channel} was read-only before the lock. Unlock it again to open it.`);
        return lock;
      },
    });

    c.action('silence', {
      ...silenceState,
      description: 'Mutes members in some channels only',
      examples: ['@x #debate silence for:30m'],
      synonyms: ['mute'],
      done: 'Closed $ to',
      already: 'already silenced',
      alwaysEnds: true,
      skip: (member, { other }) =>
        member.permissions.has('Administrator')
          ? 'administrators cannot be silenced'
          : cannotSet(other),
      want: (member, call) =>
        denying(silenceState.read(member, call), settable(call.other, silenceBits(call.other))),
    });

    c.action('unsilence', {
      ...silenceState,
      description: 'Lets silenced members write in those channels again',
      examples: ['@x #debate unsilence'],
      done: 'Reopened $ to',
      already: 'not silenced',
      want(member, call) {
        const current = silenceState.read(member, call);
        if (!denies(current, Flags.SendMessages)) return current;
        return achievable(call.other, member.id, silenceBits(call.other), null);
      },
    });
  });
});
