import { z } from 'zod';
import { GuildChannel } from '../../model/guild-channel.js';
import type { Message } from '../../model/message.js';
import { messagePayload } from '../../model/message-payload.js';
import { compareIds } from '../../model/snowflakes.js';
import { Thread } from '../../model/thread.js';
import { type Call, pageSize, snowflake } from '../call.js';
import { refuse } from '../refusal.js';

/** How far back an index reaches while it is still being built. */
const PARTIAL_REACH = 86_400_000;

/** A route's answer with the status 202. */
export class Accepted {
  constructor(readonly body: unknown) {}
}

const listOf = (item: z.ZodType<string, string>, most: number) =>
  z
    .string()
    .transform((text) => text.split(','))
    .pipe(z.array(item).max(most))
    .optional();

/** Strict, so that a filter which only Discord has is refused, and not passed over. */
const searchQuery = z.strictObject({
  author_id: listOf(snowflake, 100),
  author_type: listOf(z.enum(['user', 'bot', 'webhook']), 3),
  channel_id: listOf(snowflake, 500),
  min_id: snowflake.optional(),
  max_id: snowflake.optional(),
  include_nsfw: z.stringbool().default(false),
  limit: pageSize(25, 25),
  offset: z.coerce.number().int().min(0).max(9975).default(0),
});

function authorType({ webhookId, invoker, author }: Message): string {
  if (webhookId && !invoker) return 'webhook';
  return author.bot ? 'bot' : 'user';
}

function matches({ guild, world }: Call, query: z.infer<typeof searchQuery>): Message[] {
  const { searchLagMs, searchIndex } = world.conditions;
  const now = world.clock.now();
  const oldest = searchIndex === 'partial' ? now - PARTIAL_REACH : 0;
  const { author_id, author_type, channel_id, min_id, max_id, include_nsfw } = query;
  return guild.channelsAndThreads
    .filter((it) => it.visibleToBot && it.allows(world.bot, 'ReadMessageHistory'))
    .filter((it) => include_nsfw || !(it instanceof GuildChannel ? it : it.parent).nsfw)
    .filter(({ id }) => channel_id?.includes(id) ?? true)
    .flatMap(({ history }) => history.all)
    .filter(({ createdAt }) => createdAt >= oldest && createdAt <= now - searchLagMs)
    .filter(({ author }) => author_id?.includes(author.id) ?? true)
    .filter((it) => author_type?.includes(authorType(it)) ?? true)
    .filter(({ id }) => !min_id || compareIds(id, min_id) > 0)
    .filter(({ id }) => !max_id || compareIds(id, max_id) < 0)
    .sort((a, b) => compareIds(b.id, a.id));
}

/** Discord's search of a server's messages, by author, place and time. Its index lags. */
export function search(call: Call): unknown {
  const { conditions, privilegedIntents } = call.world;
  call.need('ReadMessageHistory');
  if (!privilegedIntents.content) refuse(50001);
  const query = call.query(searchQuery);
  if (conditions.searchIndex === 'missing') {
    const message = 'The index is not ready';
    return new Accepted({ message, code: 110000, documents_indexed: 0, retry_after: 2 });
  }
  const all = matches(call, query);
  const page = all.slice(query.offset, query.offset + query.limit);
  const threads = new Set(page.map((it) => it.channel).filter((it) => it instanceof Thread));
  return {
    doing_deep_historical_index: conditions.searchIndex === 'partial',
    total_results: all.length,
    messages: page.map((it) => [{ ...messagePayload(it), reactions: undefined, hit: true }]),
    threads: [...threads].map((thread) => thread.payload()),
  };
}
