import { type history, inWard, searchHistory, type TypeCall } from 'arcana-bot';
import type { GuildBasedChannel, GuildTextBasedChannel, Message } from 'discord.js';
import { isIn } from './channels.js';

/** Discord's search leaves out reactions, so it serves only words that are known not to look at them. */
const WITHOUT_REACTIONS = new Set(
  [
    'in everywhere by bots humans role left mentions pings within older before after pinned edited',
    'contains starts ends longer shorter has id name word like match duplicates',
    'first last except-first except-last random reverse atleast atmost authors mentioned',
    'count list delete pin unpin',
  ].flatMap((words) => words.split(' ')),
);

type Bounds = Parameters<typeof history>[2];

/** The pages of a spell with `by:` that looks in many channels, if Discord's search can give them. */
export async function searchByAuthor(
  call: TypeCall,
  openChannels: () => Promise<GuildTextBasedChannel[]>,
  bounds: Bounds,
): Promise<AsyncIterable<Message<true>[]> | undefined> {
  const { authorIds } = bounds;
  const places = call.hints.in as GuildBasedChannel[] | undefined;
  const isWide = places ? places.some((place) => !place.isTextBased()) : call.hints.everywhere;
  if (!authorIds || !isWide || inWard(call)) return undefined;
  return searchHistory(call, await openChannels(), {
    ...bounds,
    authorIds,
    covers: (thread) => places?.some((place) => isIn(thread, place)) ?? true,
    allows: (word, values) => WITHOUT_REACTIONS.has(word) && !values.includes('reaction'),
  });
}
