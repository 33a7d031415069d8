import { Refusal } from 'arcana-bot';
import {
  DiscordAPIError,
  PermissionFlagsBits as Flags,
  type NonThreadGuildBasedChannel,
  OverwriteType,
  PermissionsBitField,
  RESTJSONErrorCodes,
  Routes,
} from 'discord.js';

/** An overwrite's allowed and denied bits among those that concern us, or null if it has none. */
export type Slice = readonly [allow: string, deny: string] | null;

/** A deny on messages alone would leave threads open. */
export const WRITING =
  Flags.SendMessages |
  Flags.SendMessagesInThreads |
  Flags.CreatePublicThreads |
  Flags.CreatePrivateThreads;

/**
 * A bot can set only the bits that it holds in the server or the category, unless an overwrite
 * in the channel lets it manage roles.
 */
export function settable(channel: NonThreadGuildBasedChannel, bits: bigint): bigint {
  const { me } = channel.guild.members;
  if (!me) return 0n;
  const isTrusted = channel.permissionOverwrites.cache.some(
    ({ id, allow }) => (id === me.id || me.roles.cache.has(id)) && allow.has('ManageRoles', false),
  );
  if (isTrusted || me.permissions.has('Administrator')) return bits;
  const inCategory = channel.parent?.permissionsFor(me);
  const inherited = inCategory?.has('ViewChannel') ? inCategory.bitfield : 0n;
  return bits & (me.permissions.bitfield | inherited);
}

/** The names of those of the bits that the bot cannot set, as Discord's settings show them. */
export function unsettableNames(channel: NonThreadGuildBasedChannel, bits: bigint): string {
  return new PermissionsBitField(bits & ~settable(channel, bits))
    .toArray()
    .map((name) => name.replace(/\B(?=[A-Z][a-z])|(?<=[a-z])(?=[A-Z])/g, ' '))
    .join(', ');
}

export function readSlice(channel: NonThreadGuildBasedChannel, id: string, bits: bigint): Slice {
  const overwrite = channel.permissionOverwrites.cache.get(id);
  return overwrite
    ? [String(overwrite.allow.bitfield & bits), String(overwrite.deny.bitfield & bits)]
    : null;
}

const masksOf = (slice: Slice) => ({
  allow: BigInt(slice?.[0] ?? 0),
  deny: BigInt(slice?.[1] ?? 0),
});

export function isSame(a: Slice, b: Slice): boolean {
  return String(a) === String(b);
}

export function denies(slice: Slice, bits: bigint): boolean {
  return (masksOf(slice).deny & bits) !== 0n;
}

export function deniesMore(slice: Slice, than: Slice): boolean {
  return denies(slice, ~masksOf(than).deny);
}

export function denying(slice: Slice, bits: bigint): Slice {
  const { allow, deny } = masksOf(slice);
  return [String(allow & ~bits), String(deny | bits)];
}

export function allowing(slice: Slice, bits: bigint): Slice {
  const { allow, deny } = masksOf(slice);
  return [String(allow | bits), String(deny & ~bits)];
}

export function isEmpty(slice: Slice): boolean {
  const { allow, deny } = masksOf(slice);
  return (allow | deny) === 0n;
}

/** Those of the bits that the slice does not deny. */
export function leftOpen(slice: Slice, bits: bigint): bigint {
  return bits & ~masksOf(slice).deny;
}

export function notDenying(slice: Slice, bits: bigint): Slice {
  const { allow, deny } = masksOf(slice);
  return [String(allow), String(deny & ~bits)];
}

function others(channel: NonThreadGuildBasedChannel, id: string, bits: bigint): [bigint, bigint] {
  const overwrite = channel.permissionOverwrites.cache.get(id);
  return [(overwrite?.allow.bitfield ?? 0n) & ~bits, (overwrite?.deny.bitfield ?? 0n) & ~bits];
}

/** What reading would give once this slice is written: an overwrite with other bits must stay. */
export function achievable(
  channel: NonThreadGuildBasedChannel,
  id: string,
  bits: bigint,
  slice: Slice,
): Slice {
  return slice ?? (others(channel, id, bits).some(Boolean) ? ['0', '0'] : null);
}

export async function writeSlice(
  channel: NonThreadGuildBasedChannel,
  id: string,
  bits: bigint,
  wanted: Slice,
  reason: string,
): Promise<void> {
  if (isSame(achievable(channel, id, bits, wanted), readSlice(channel, id, bits))) return;
  await sendSlice(channel, id, bits, wanted, reason);
}

/**
 * Writes whatever the cache shows, which lags behind a write that was just made. Discord replaces
 * both masks whole, so the bits that do not concern us are sent back as they are.
 */
export async function sendSlice(
  channel: NonThreadGuildBasedChannel,
  id: string,
  bits: bigint,
  wanted: Slice,
  reason: string,
): Promise<void> {
  const slice = achievable(channel, id, bits, wanted);
  const route = Routes.channelPermission(channel.id, id);
  if (!slice) {
    await channel.client.rest.delete(route, { reason });
    return;
  }
  const [otherAllow, otherDeny] = others(channel, id, bits);
  const allow = otherAllow | BigInt(slice[0]);
  const deny = otherDeny | BigInt(slice[1]);
  const type = channel.guild.roles.cache.has(id) ? OverwriteType.Role : OverwriteType.Member;
  const body = { type, allow: String(allow), deny: String(deny) };
  try {
    await channel.client.rest.put(route, { body, reason });
  } catch (error) {
    // Discord does not say whether it minds bits that stay as they are, so it is asked first.
    const isRefused =
      error instanceof DiscordAPIError && error.code === RESTJSONErrorCodes.MissingPermissions;
    const missing = isRefused && unsettableNames(channel, allow | deny);
    if (!missing) throw error;
    throw new Refusal(`I need ${missing} in the server, as the overwrite in ${channel} sets it`);
  }
}
