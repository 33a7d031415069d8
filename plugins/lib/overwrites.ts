import {
  PermissionFlagsBits as Flags,
  type NonThreadGuildBasedChannel,
  OverwriteType,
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

/** A bot can set only the bits that it holds. */
export function settable({ guild }: NonThreadGuildBasedChannel, bits: bigint): bigint {
  const held = guild.members.me?.permissions;
  return held?.has('Administrator') ? bits : bits & (held?.bitfield ?? 0n);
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

/** Discord replaces both masks whole, so the bits that do not concern us are sent back as they are. */
export async function writeSlice(
  channel: NonThreadGuildBasedChannel,
  id: string,
  bits: bigint,
  wanted: Slice,
  reason: string,
): Promise<void> {
  const slice = achievable(channel, id, bits, wanted);
  if (isSame(slice, readSlice(channel, id, bits))) return;
  const route = Routes.channelPermission(channel.id, id);
  if (!slice) {
    await channel.client.rest.delete(route, { reason });
    return;
  }
  const [allow, deny] = others(channel, id, bits);
  const type = channel.guild.roles.cache.has(id) ? OverwriteType.Role : OverwriteType.Member;
  const body = {
    type,
    allow: String(allow | BigInt(slice[0])),
    deny: String(deny | BigInt(slice[1])),
  };
  await channel.client.rest.put(route, { body, reason });
}
