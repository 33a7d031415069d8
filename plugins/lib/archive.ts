import { type Context, counted, holds } from 'arcana-bot';
import {
  type AnyThreadChannel,
  ChannelType,
  DiscordAPIError,
  type GuildBasedChannel,
  HTTPError,
} from 'discord.js';
import { isIn, lastActivity, textChannels } from './channels.js';

const PAGE = 100;
/** How far a search goes back in each channel's archive. */
const MOST_SEARCHED = 500;
/** Of a spell's 450 requests, what is left beside the 100 pages of a whole scan. */
const SPARE_READS = 350;
const FEWEST_ASKED = 25;
/** discord.js keeps an archived thread for longer than this. */
const SURELY_CACHED = 3_600_000;

type Parent = Extract<GuildBasedChannel, { threads: unknown }>;

/** The channels with threads in these places, or anywhere, that the caster can read. */
function parentsIn(call: Context, places: readonly GuildBasedChannel[] | undefined): Parent[] {
  return [...call.guild.channels.cache.values()]
    .filter((channel) => 'threads' in channel)
    .filter((parent) => places?.some((place) => isIn(parent, place)) ?? true)
    .filter((parent) => holds(call, 'caster', 'ReadMessageHistory', parent));
}

function isOpenToBot(call: Context, parent: Parent): boolean {
  if (holds(call, 'bot', 'ReadMessageHistory', parent)) return true;
  call.note(`This is not everything. I need View Channel and Read Message History in ${parent}.`);
  return false;
}

/** A channel's threads that were archived since then, fetched as they are asked for, and cached. */
async function* archiveOf(
  call: Context,
  parent: Parent,
  since: number,
): AsyncGenerator<AnyThreadChannel> {
  const hasPrivate =
    parent.type === ChannelType.GuildText && holds(call, 'bot', 'ManageThreads', parent);
  for (const type of hasPrivate ? (['public', 'private'] as const) : (['public'] as const)) {
    let before: Date | undefined;
    do {
      call.signal.throwIfAborted();
      const page = await parent.threads.fetchArchived({
        type,
        fetchAll: true,
        before,
        limit: PAGE,
      });
      yield* page.threads.filter((thread) => wasOpenSince(thread, since)).values();
      before = (page.hasMore && page.threads.last()?.archivedAt) || undefined;
    } while (before && before.getTime() >= since);
  }
}

const wasOpenSince = ({ archiveTimestamp }: AnyThreadChannel, since: number) =>
  (archiveTimestamp ?? since) >= since;

/** Brings into the cache the archived threads of these places, or of all that can be read. */
export async function fetchArchived(
  call: Context,
  places?: readonly GuildBasedChannel[],
): Promise<void> {
  for (const parent of parentsIn(call, places).filter((it) => isOpenToBot(call, it))) {
    for await (const _ of archiveOf(call, parent, 0));
  }
}

/** The archived threads that may hold a message of that time. The answer tells of any gap. */
export async function archivedSince(
  call: Context,
  places: readonly GuildBasedChannel[] | undefined,
  since: number,
): Promise<AnyThreadChannel[]> {
  // Clearing up after a raid should not wait for a request to every channel.
  const wasWatched = call.now - since <= Math.min(SURELY_CACHED, call.client.uptime);
  // Of a text channel that is closed to the bot, reading its history tells.
  const parents = parentsIn(call, places).filter((parent) =>
    parent.isThreadOnly()
      ? isOpenToBot(call, parent)
      : holds(call, 'bot', 'ReadMessageHistory', parent),
  );
  const asked = wasWatched ? [] : affordable(call, parents, places);
  const found = await Promise.all(
    parents.map((parent) =>
      asked.includes(parent)
        ? searchable(call, parent, since)
        : [...parent.threads.cache.values()].filter((it) => it.archived && wasOpenSince(it, since)),
    ),
  );
  return found.flat();
}

/** As many as leave the spell enough requests for the messages, those that have threads first. */
function affordable(
  call: Context,
  parents: Parent[],
  places: readonly GuildBasedChannel[] | undefined,
): Parent[] {
  const open = textChannels(call).filter((it) => places?.some((place) => isIn(it, place)) ?? true);
  // Each takes two requests, for its public and its private threads.
  const most = Math.max(FEWEST_ASKED, Math.floor((SPARE_READS - open.length) / 2));
  if (parents.length <= most) return parents;
  const others = counted(parents.length - most, { name: 'channels', singular: 'channel' });
  call.note(
    `This is not everything: I left out the archived threads of ${others}. \`in:\` narrows the search.`,
  );
  const odds = (it: Parent) => (it.isThreadOnly() ? 2 : Math.sign(it.threads.cache.size));
  return parents.toSorted((a, b) => odds(b) - odds(a)).slice(0, most);
}

async function searchable(
  call: Context,
  parent: Parent,
  since: number,
): Promise<AnyThreadChannel[]> {
  const threads: AnyThreadChannel[] = [];
  const leftOut = `This is not everything: I left out some archived threads of ${parent}`;
  try {
    for await (const thread of archiveOf(call, parent, since)) {
      if (threads.length === MOST_SEARCHED) {
        call.note(`${leftOut} (it has over ${MOST_SEARCHED}; \`within:\` narrows the search).`);
        break;
      }
      threads.push(thread);
    }
  } catch (error) {
    if (!(error instanceof DiscordAPIError || error instanceof HTTPError)) throw error;
    call.note(`${leftOut} (Discord did not list them).`);
  }
  return threads;
}

/** Whether nothing has been written since then in a channel or its threads, archived ones too. */
export async function isQuietSince(
  call: Context,
  channel: GuildBasedChannel,
  since: number,
): Promise<boolean> {
  if (lastActivity(channel) >= since) return false;
  if (!('threads' in channel)) return true;
  // A forum is nothing but its posts, so without them it must not pass for idle.
  if (!holds(call, 'bot', 'ReadMessageHistory', channel))
    return !channel.isThreadOnly() || isOpenToBot(call, channel);
  for await (const thread of archiveOf(call, channel, since))
    if (lastActivity(thread) >= since) return false;
  return true;
}
