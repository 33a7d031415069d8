import { randomBytes } from 'node:crypto';
import { type APIMessage, MessageFlags, type REST, Routes } from 'discord.js';
import type { Outlet, Posted, View } from '../../bot/model/server-view.js';
import type { DiscordScene } from '../server/server-view.js';
import { componentsOf, NO_PING, type Ping } from './payload.js';

/** A nonce lets Discord drop a message that is sent again after a lost answer. */
export class Nonces {
  readonly #stem = randomBytes(8).toString('base64url');
  #count = 0;

  next(): string {
    return `${this.#stem}${(this.#count++).toString(36)}`;
  }
}

/** Posts in a channel. It goes straight to REST, as nobody needs a Message object of an answer. */
export function channelOutlet(scene: DiscordScene, channelId: string, replyTo?: string): Outlet {
  return {
    async send(view) {
      if (!scene.mayPostIn(channelId))
        throw new Error(`I may not post in the channel ${channelId}.`);
      const mayReply = replyTo && (!scene.serverId || scene.bot.sees(channelId, true));
      return post(scene, channelId, view, mayReply ? replyTo : undefined);
    },
  };
}

/** Posts where the spell was cast, or else to the caster. */
export function homeOutlet(scene: DiscordScene, replyTo?: string): Outlet {
  return {
    async send(view) {
      const { channelId, user } = scene;
      if (scene.mayPostIn(channelId)) return channelOutlet(scene, channelId, replyTo).send(view);
      return post(scene, (await user.createDM()).id, { ...view, notify: undefined });
    },
  };
}

async function post(
  scene: DiscordScene,
  channelId: string,
  view: View,
  replyTo?: string,
): Promise<Posted> {
  const { client, nonces } = scene.surroundings;
  const ping = view.notify ? scene.ping(view.notify, channelId) : undefined;
  const request = requestOf(view, ping ?? NO_PING);
  Object.assign(request.body, {
    nonce: nonces.next(),
    enforce_nonce: true,
    flags: MessageFlags.SuppressEmbeds,
    message_reference: replyTo && { message_id: replyTo, fail_if_not_exists: false },
  });
  const channel = client.channels.cache.get(channelId);
  const archived = channel?.isThread() && channel.archived ? channel : undefined;
  const { id } = (await client.rest.post(Routes.channelMessages(channelId), request)) as APIMessage;
  // Posting reopens a thread, which the spell may have just archived. The answer stands either way.
  await archived?.setArchived(true).catch(() => {});
  return { edit: (next) => edit(client.rest, channelId, id, next) };
}

async function edit(rest: REST, channelId: string, id: string, view: View): Promise<void> {
  if (view.notify) throw new Error('An edit pings nobody.');
  await rest.patch(Routes.channelMessage(channelId, id), requestOf(view, NO_PING));
}

function requestOf(view: View, { mention, allowedMentions }: Ping) {
  return {
    body: {
      content: mention + view.content,
      allowed_mentions: allowedMentions,
      components: componentsOf(view),
    },
    files: view.files?.map(({ name, data }) => ({ name, data })),
  };
}
