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
  isEmpty,
  isSame,
  leftOpen,
  notDenying,
  readSlice,
  type Slice,
  sendSlice,
  settable,
  unsettableNames,
  WRITING,
  writeSlice,
} from './lib/overwrites.js';

type Channel = NonThreadGuildBasedChannel;
/** The overwrite of @everyone, and the bot's own, which lets it answer in a locked channel. */
type Lock = readonly [everyone: Slice, bot: Slice];
/** Kept so that `unlock` can put back what was there, even without the journal. */
type Locking = { readonly before: Lock; readonly after: Lock };
/** The same for `unsilence`, kept only where the member's overwrite had something to lose. */
type Silencing = { readonly before: Slice; readonly after: Slice };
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
  const { me } = channel.guild.members;
  if (channel.isVoiceBased() && me && !channel.permissionsFor(me).has('Connect'))
    return 'I need Connect in a voice channel to change it';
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
}

/** Says which of the bits the bot could not deny. */
function warnOfUnclosed(channel: Channel, closed: Slice, bits: bigint, { note }: Context): void {
  const open = leftOpen(closed, bits);
  if (open === 0n) return;
  const threads = open & WRITING ? ' Threads may stay open.' : '';
  note(`I could not deny ${unsettableNames(channel, open)}, which I lack myself.${threads}`);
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
      const earlier = storage.get<Locking>(channel.id);
      await storage.set(channel.id, { before, after: lock } satisfies Locking);
      let hasOwnOverwrite = false;
      try {
        await bot();
        hasOwnOverwrite = !isSame(lock[1], before[1]);
        await everyone();
      } catch (error) {
        // A request that seemed to fail may have landed.
        if (isSame(readLock(channel)[0], lock[0])) throw error;
        if (hasOwnOverwrite)
          await sendSlice(channel, client.user.id, botBits(channel), before[1], auditReason);
        await (earlier ? storage.set(channel.id, earlier) : storage.delete(channel.id));
        throw error;
      }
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
  async write(member: GuildMember, slice: Slice, { other, auditReason, storage }: SilenceCall) {
    const key = silenceKey(other, member);
    const current = readSlice(other, member.id, silenceBits(other));
    const last = storage.get<Silencing>(key);
    const isSilenced = denies(slice, Flags.SendMessages) && deniesMore(slice, current);
    const before =
      denies(current, Flags.SendMessages) && last && isSame(current, last.after)
        ? last.before
        : current;
    const isKept = isSilenced && !isEmpty(before);
    if (isKept) await storage.set(key, { before, after: slice } satisfies Silencing);
    await writeSlice(other, member.id, silenceBits(other), slice, auditReason);
    if (last && !isKept) await storage.delete(key);
  },
} as const;

const silenceKey = (channel: Channel, member: GuildMember) => `${channel.id}:${member.id}`;

/** As with a lock, an overwrite that somebody has changed since only loses its denials. */
function unsilenced(channel: Channel, current: Slice, last: Silencing | undefined): Slice {
  if (last && isSame(current, last.after)) return last.before;
  const open = notDenying(current, settable(channel, silenceBits(channel)));
  return isEmpty(open) ? null : open;
}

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
        const lock = locked(channel);
        warnOfUnclosed(channel, lock[0], lockBits(channel), call);
        return lock;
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
      want(member, call) {
        const bits = silenceBits(call.other);
        const closed = denying(silenceState.read(member, call), settable(call.other, bits));
        warnOfUnclosed(call.other, closed, bits, call);
        return closed;
      },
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
        const { other, storage, note } = call;
        const open = unsilenced(other, current, storage.get<Silencing>(silenceKey(other, member)));
        if (denies(open, Flags.SendMessages))
          note(
            `An older overwrite also keeps ${member} from writing in ${other}. Unsilence again to lift it.`,
          );
        return achievable(other, member.id, silenceBits(other), open);
      },
    });
  });
});
