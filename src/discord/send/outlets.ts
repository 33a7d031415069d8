import { type APIMessage, type Client, MessageFlags, type REST, Routes } from 'discord.js';
import type { Outlet, Post, Posted } from '../../bot/model/outlet.js';
import type { Ping } from '../server/pings.js';
import { NO_PING } from '../server/pings.js';
import type { DiscordView } from '../server/server-view.js';
import { partsOf } from './payload.js';

/** Posts in a channel. It goes straight to REST, as nobody needs a Message object of an answer. */
export function channelOutlet(server: DiscordView, channelId: string, replyTo?: string): Outlet {
  return {
    async send(post) {
      if (!server.mayPostIn(channelId))
        throw new Error(`I may not post in the channel ${channelId}.`);
      const mayReply = replyTo && (!server.serverId || server.bot.sees(channelId, true));
      return send(server, channelId, post, mayReply ? replyTo : undefined);
    },
  };
}

/** Posts where the spell was cast, or else to the caster. */
export function homeOutlet(server: DiscordView, replyTo?: string): Outlet {
  return {
    async send(post) {
      const { channelId, user } = server;
      if (server.mayPostIn(channelId)) return channelOutlet(server, channelId, replyTo).send(post);
      return send(server, (await user.createDM()).id, { ...post, notify: undefined });
    },
  };
}

async function send(
  server: DiscordView,
  channelId: string,
  post: Post,
  replyTo?: string,
): Promise<Posted> {
  const { client, nonces } = server.surroundings;
  const ping = post.notify ? server.ping(post.notify, channelId) : undefined;
  const request = requestOf(post, ping ?? NO_PING);
  Object.assign(request.body, {
    nonce: nonces.next(),
    enforce_nonce: true,
    // A card that replies to nothing is a log's, and wakes nobody.
    flags: request.body.flags || (replyTo || ping ? 0 : MessageFlags.SuppressNotifications),
    message_reference: replyTo && { message_id: replyTo, fail_if_not_exists: false },
  });
  const posting = () => client.rest.post(Routes.channelMessages(channelId), request);
  const { id } = (await keepingArchived(client, channelId, posting)) as APIMessage;
  return { edit: (next) => edit(client.rest, channelId, id, next) };
}

/** Posting reopens a thread, which the spell may have just archived. The answer stands either way. */
export function keepingArchived<T>(
  client: Client,
  channelId: string,
  post: () => Promise<T>,
): Promise<T> {
  const channel = client.channels.cache.get(channelId);
  if (!channel?.isThread() || !channel.archived) return post();
  return post().finally(() => channel.setArchived(true).catch(() => {}));
}

async function edit(rest: REST, channelId: string, id: string, post: Post): Promise<void> {
  if (post.notify) throw new Error('An edit pings nobody.');
  await rest.patch(Routes.channelMessage(channelId, id), requestOf(post, NO_PING));
}

function requestOf(post: Post, { mention, allowedMentions }: Ping) {
  return {
    body: {
      content: mention + post.content,
      allowed_mentions: allowedMentions,
      ...partsOf(post),
    },
    files: post.files?.map(({ name, data }) => ({ name, data })),
  };
}
