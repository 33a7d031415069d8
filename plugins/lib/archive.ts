import { type Context, holds } from 'arcana-bot';
import { ChannelType, type GuildBasedChannel } from 'discord.js';
import { isIn } from './channels.js';

const PAGE = 100;

type Parent = Extract<GuildBasedChannel, { threads: unknown }>;

/** Brings into the cache the archived threads of these places, or of all that can be read. */
export async function fetchArchived(
  call: Context,
  places?: readonly GuildBasedChannel[],
): Promise<void> {
  const parents = [...call.guild.channels.cache.values()]
    .filter((channel) => 'threads' in channel)
    .filter((parent) => places?.some((place) => isIn(parent, place)) ?? true)
    .filter((parent) => holds(call, 'caster', 'ReadMessageHistory', parent));
  for (const parent of parents) {
    if (!holds(call, 'bot', 'ReadMessageHistory', parent)) {
      call.note(
        `This is not everything. I need View Channel and Read Message History in ${parent}.`,
      );
      continue;
    }
    await fetchPages(call, parent, 'public');
    if (parent.type === ChannelType.GuildText && holds(call, 'bot', 'ManageThreads', parent)) {
      await fetchPages(call, parent, 'private');
    }
  }
}

async function fetchPages({ signal }: Context, { threads }: Parent, type: 'public' | 'private') {
  let before: Date | undefined;
  do {
    signal.throwIfAborted();
    const page = await threads.fetchArchived({ type, fetchAll: true, before, limit: PAGE });
    before = (page.hasMore && page.threads.last()?.archivedAt) || undefined;
  } while (before);
}
