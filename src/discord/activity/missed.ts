import { type APIMessage, type Guild, Routes } from 'discord.js';
import { Batch } from '../../store/activity/batch.js';
import { sightingOf } from './sighting.js';

const PAGE = 100;
const MOST_REQUESTS = 100;

/** The id of the last message in each channel and open thread that the bot can see. */
export function lastIdsIn(guild: Guild): Map<string, bigint> {
  const ids = new Map<string, bigint>();
  for (const channel of guild.channels.cache.values()) {
    if (!channel.isTextBased() || !channel.lastMessageId) continue;
    if (channel.viewable) ids.set(channel.id, BigInt(channel.lastMessageId));
  }
  return ids;
}

/** Counts the messages after that id, up to each channel's last. Undefined unless it got them all. */
export async function readMissed(
  guild: Guild,
  after: bigint,
  lastIds: ReadonlyMap<string, bigint>,
  signal: AbortSignal,
): Promise<Batch | undefined> {
  const written = [...lastIds].filter(([, lastId]) => lastId > after);
  const isReadable = (channelId: string) =>
    guild.channels.cache.has(channelId) &&
    guild.members.me?.permissionsIn(channelId).has('ReadMessageHistory');
  if (written.length > MOST_REQUESTS || !written.every(([id]) => isReadable(id))) return undefined;

  const batch = new Batch();
  let requests = 0;
  for (const [channelId, lastId] of written) {
    for (let before = lastId + 1n; before > after; ) {
      if (++requests > MOST_REQUESTS || signal.aborted) return undefined;
      const query = new URLSearchParams({ limit: `${PAGE}`, before: `${before}` });
      const route = Routes.channelMessages(channelId);
      const page = (await guild.client.rest.get(route, { query })) as APIMessage[];
      for (const message of page) {
        const id = BigInt(message.id);
        const sighting = id > after && sightingOf(message, id, guild);
        if (sighting) batch.add(sighting);
        if (id < before) before = id;
      }
      if (page.length < PAGE) break;
    }
  }
  return batch;
}
