import { type GuildTextBasedChannel, type Message, SnowflakeUtil } from 'discord.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { counted } from '../../spell/syntax/text.js';
import type { Context } from '../../spell/words/context.js';
import { isObfuscated } from '../server/access.js';
import { serverOf } from '../server/server-view.js';
import { learnThreadMembers } from '../server/thread-members.js';

const PAGE = 100;
const CHANNELS = { name: 'channels', singular: 'channel' };
const MESSAGES = { name: 'messages', singular: 'message' };

/** A message, or a time in milliseconds. */
type Mark = Message | number;

export interface HistoryBounds {
  /** Nothing at or before the latest of these is read. */
  readonly after?: readonly Mark[];
  readonly before?: readonly Mark[];
  /** How many messages the whole spell may read. The answer says so if that cuts the set short. */
  readonly most: number;
  /** Only these members' messages are wanted, so others' may be left out. */
  readonly authorIds?: readonly string[] | undefined;
  /** Refuses the spell rather than give a history that is cut short. */
  readonly whole?: boolean;
}

interface Cursor {
  readonly channel: GuildTextBasedChannel;
  before: bigint | undefined;
  /** All that is still unread in the channel is older than this. */
  ceiling: bigint;
}

const NO_CEILING = 1n << 64n;

export function idOf(mark: Mark): bigint {
  if (typeof mark !== 'number') return BigInt(mark.id);
  return BigInt(Math.max(0, Math.floor(mark) - Number(SnowflakeUtil.epoch))) << 22n;
}

const ascending = (a: bigint, b: bigint) => (a < b ? -1 : 1);
export const newestFirst = (a: Message, b: Message) =>
  b.id.length - a.id.length || (a.id < b.id ? 1 : -1);

/**
 * Pages of these channels' messages, newest first, each fetched only when it is asked for. It
 * leaves out channels that the caster cannot read, the spell's own message and all after it.
 * In a ward it asks Discord only for what the bot does not remember.
 */
export async function* history(
  context: Context,
  channels: readonly GuildTextBasedChannel[],
  { after = [], before = [], most, whole, authorIds }: HistoryBounds,
): AsyncGenerator<Message<true>[]> {
  const server = serverOf(context);
  const call = whole ? { ...context, note: refuseGap } : context;
  const floor = floorOf(after);
  const readable = await readableOf(call, channels);
  if (!server.hasIntent('MessageContent')) {
    context.note('Without the Message Content intent I see no text.');
  }
  const past = call.cast.ward?.past;
  if (past) {
    const known = readable.flatMap(({ id }) => past.messagesIn(id, floor + 1n) as Message<true>[]);
    yield known.sort(newestFirst);
    return;
  }
  if (call.cast.ward) {
    yield* recalled(call, readable, floor, { most, authorIds });
    return;
  }
  yield* merged(call, cursorsOf(readable, roofOf(call, before)), floor, most);
}

/** The messages above `floor`. It asks Discord only for those that the bot does not remember. */
export function recalled(
  call: Context,
  channels: readonly GuildTextBasedChannel[],
  floor: bigint,
  { most, authorIds }: HistoryBounds,
): AsyncGenerator<Message<true>[]> {
  const { memory } = serverOf(call).surroundings;
  const cursors = channels.map((channel): Cursor => {
    const edge = memory.horizonOf(channel) + 1n;
    return { channel, before: edge, ceiling: edge === 1n ? 0n : edge };
  });
  const known = cursors.flatMap(({ channel, ceiling }) =>
    memory.since(channel, ceiling > floor ? ceiling : floor + 1n, authorIds),
  );
  return merged(call, cursors, floor, most, known);
}

/** The lowest id that is too new, if there is one. */
export function roofOf(call: Context, marks: readonly Mark[]): bigint | undefined {
  const { spellId } = serverOf(call);
  return [...marks.map(idOf), ...(spellId ? [BigInt(spellId)] : [])].sort(ascending)[0];
}

/** The highest id that is not wanted. A time itself is wanted, a message is not. */
export function floorOf(marks: readonly Mark[]): bigint {
  const floors = marks.map((mark) => idOf(mark) - (typeof mark === 'number' ? 1n : 0n));
  return floors.sort(ascending).at(-1) ?? -1n;
}

/** Among several channels, the id of each one's last message tells which to read first. */
function cursorsOf(channels: readonly GuildTextBasedChannel[], roof: bigint | undefined): Cursor[] {
  return channels.map((channel) => {
    const lastId = channels.length > 1 && channel.lastMessageId;
    const top = lastId ? BigInt(lastId) + 1n : NO_CEILING;
    return { channel, before: roof, ceiling: roof !== undefined && roof < top ? roof : top };
  });
}

/** Always turns the page that may hold the newest message, and yields what nothing unread can precede. */
async function* merged(
  call: Context,
  cursors: readonly Cursor[],
  floor: bigint,
  most: number,
  known: Message<true>[] = [],
): AsyncGenerator<Message<true>[]> {
  let waiting = known;
  const { meter } = call.cast;
  const left = Math.max(0, most - meter.scanned);
  // A server that allows a longer scan also allows the requests that it takes.
  meter.raiseLimit((2 * most) / PAGE);
  let read = 0;
  for (;;) {
    const open = cursors.filter(({ ceiling }) => ceiling > floor + 1n);
    const [next] = open.sort((a, b) => ascending(b.ceiling, a.ceiling));
    const isDue = (message: Message) => !next || BigInt(message.id) >= next.ceiling;
    const due = waiting.filter(isDue).sort(newestFirst);
    waiting = waiting.filter((message) => !isDue(message));
    if (due.length > 0) yield due.slice(0, left - read);
    read += due.length;
    if (read > left || (read === left && next)) {
      return noteScanLimit(call, most);
    }
    if (!next) return;
    if (!meter.mayRead) return call.note(`This is not everything: I stopped at ${meter.limit}.`);
    call.signal.throwIfAborted();
    const page = await turn(call, next, read + waiting.length > 0 || cursors.length > 1);
    const wanted = page.filter((message) => BigInt(message.id) > floor);
    meter.scanned += wanted.length;
    waiting.push(...wanted);
  }
}

export function noteScanLimit({ note }: Context, most: number): void {
  const limit = `the limit of ${counted(most, MESSAGES)} scanned`;
  note(`This is not everything: I stopped at ${limit} (the setting \`messages scan-limit\`).`);
}

function refuseGap(gap: string): never {
  throw new Refusal(`This needs the whole history of that time. ${gap}`);
}

/** Whether the caster can read the channel. Of a private thread, Discord may have to be asked. */
export async function isOpenToCaster(
  call: Context,
  channel: GuildTextBasedChannel,
): Promise<boolean> {
  const { caster } = serverOf(call);
  if (caster.sees(channel.id, true)) return true;
  if (channel.isThread() && call.cast.meter.mayRead) await learnThreadMembers(channel, caster.id);
  return caster.sees(channel.id, true);
}

/** Those that both the caster and the bot can read. It tells of the gaps that the caster may know of. */
export async function readableOf(
  call: Context,
  channels: readonly GuildTextBasedChannel[],
): Promise<GuildTextBasedChannel[]> {
  const { caster, bot } = serverOf(call);
  for (const channel of channels) if (channel.isThread()) await isOpenToCaster(call, channel);
  const theirs = [...new Set(channels)].filter(({ id }) => caster.sees(id, true));
  const closed = theirs.filter(({ id }) => !bot.sees(id, true));
  const need = (who: string, some: readonly unknown[]) =>
    `${who} need View Channel and Read Message History in ${some.slice(0, 5).join(', ')}.`;
  if (channels.length === 1 && theirs.length === 0) throw new Refusal(need('You', channels));
  if (closed.length > 0 && closed.length === theirs.length) throw new Refusal(need('I', closed));
  if (closed.length > 0) call.note(`This is not everything. ${need('I', closed)}`);
  // Discord does not tell who can see these, and most servers have some, so they refuse nothing.
  const unknown = channels.filter((it) => isObfuscated(it) && !theirs.includes(it)).length;
  if (unknown > 0)
    call.cast.note(
      `This is not everything: I could not read ${counted(unknown, CHANNELS)}, hidden from me.`,
    );
  return theirs.filter((channel) => !closed.includes(channel));
}

/** Fetches a cursor's next page. Where others have been read, a failure only cuts the set short. */
async function turn(call: Context, cursor: Cursor, mayFail: boolean): Promise<Message<true>[]> {
  const { channel, before } = cursor;
  cursor.ceiling = 0n;
  try {
    const { memory } = serverOf(call).surroundings;
    const edge = memory.horizonOf(channel);
    // A ward will want the same page at its next event, unless it would push newer messages out.
    const cache = Boolean(call.cast.ward) && before === edge + 1n && memory.hasRoom(channel, PAGE);
    const page = await channel.messages.fetch({ limit: PAGE, before: before?.toString(), cache });
    const messages = [...page.values()].sort(newestFirst);
    const oldest = messages[PAGE - 1];
    if (oldest) cursor.before = cursor.ceiling = BigInt(oldest.id);
    if (cache) memory.extend(channel, edge, oldest ? BigInt(oldest.id) - 1n : 0n);
    return messages;
  } catch (error) {
    const failure = serverOf(call).explain(error);
    if (!failure || !mayFail) throw error;
    call.note(`This is not everything: I could not read all of ${channel} (${failure.reason}).`);
    return [];
  }
}
