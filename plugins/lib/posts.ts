import { type Context, escapeText, fold, holds, type Storage } from 'arcana-bot';
import {
  type APIEmbed,
  DiscordAPIError,
  type GuildBasedChannel,
  type GuildTextBasedChannel,
  type MessageCreateOptions,
  RESTJSONErrorCodes,
} from 'discord.js';

const GONE: readonly unknown[] = [
  RESTJSONErrorCodes.UnknownMessage,
  RESTJSONErrorCodes.UnknownChannel,
];

/** What a post shows. */
export type Body = { content: string; embeds: APIEmbed[] };

/** The last work on each kept post, which the next waits for. */
const turns = new Map<string, Promise<unknown>>();

export function unlessGone(error: unknown): undefined {
  if (error instanceof DiscordAPIError && GONE.includes(error.code)) return undefined;
  throw error;
}

/** With a title it is a card. A ping works only outside one. */
export function bodyOf(text: string, title: string | undefined, ping = ''): Body {
  if (!title) return { content: ping + text, embeds: [] };
  return { content: ping.trim(), embeds: [{ title, description: text }] };
}

export function cannotShowCard(call: Context, channel: GuildBasedChannel): string | false {
  return !holds(call, 'bot', 'EmbedLinks', channel) && 'I need Embed Links there for a card';
}

/** Without a name on it, the words of a member who was only allowed to post would pass for the staff's. */
export function signed(text: string, call: Context, channel?: GuildBasedChannel): string {
  const isStaff =
    holds(call, 'caster', 'ManageMessages', channel) || holds(call, 'caster', 'ManageGuild');
  return isStaff ? text : `${text}\n-# From ${escapeText(call.user.username)} (${call.user})`;
}

/** Takes the id of a message as its kind writes it, `channel/message`. */
async function deletePost({ guild }: Context, id: string): Promise<void> {
  const [channelId = '', messageId = ''] = id.split('/');
  const channel = await guild.channels.fetch(channelId).catch(unlessGone);
  if (channel?.isTextBased()) await channel.messages.delete(messageId).catch(unlessGone);
}

const KEPT = 'kept ';

export const keyOfKept = (name: string, channelId: string): string =>
  `${KEPT}${channelId} ${fold(name)}`;

/** The kept posts of every channel: their keys, names and ids. */
export function allKept(storage: Storage): { key: string; name: string; id: string }[] {
  return storage
    .entries<string>(KEPT)
    .map(([key, id]) => ({ key, id, name: key.slice(key.indexOf(' ', KEPT.length) + 1) }));
}

/** Under a burst of events, each cast must find the post that the one before has left. */
function inTurn(key: string, work: () => Promise<string>): Promise<string> {
  const turn = (turns.get(key) ?? Promise.resolve()).then(work, work).finally(() => {
    if (turns.get(key) === turn) turns.delete(key);
  });
  turns.set(key, turn);
  return turn;
}

/** Posts at the bottom of the channel, and deletes the earlier post of that name. */
export function postAnew(
  call: Context,
  channel: GuildTextBasedChannel,
  post: MessageCreateOptions,
  name: string | undefined,
): Promise<string> {
  const send = async () => `${channel.id}/${(await channel.send(post)).id}`;
  if (name === undefined) return send();
  const key = keyOfKept(name, channel.id);
  return inTurn(key, async () => {
    const earlier = call.storage.get<string>(key);
    const id = await send();
    await call.storage.set(key, id);
    if (earlier) await deletePost(call, earlier);
    return id;
  });
}

/** Changes the post that is stored under the key where it stands, or else posts it. */
export function postInPlace(
  { storage }: Context,
  channel: GuildTextBasedChannel,
  body: Body,
  key: string,
): Promise<string> {
  return inTurn(key, async () => {
    const earlier = storage.get<string>(key)?.split('/').at(-1);
    const edited = earlier && (await channel.messages.edit(earlier, body).catch(unlessGone));
    const id = `${channel.id}/${(edited || (await channel.send(body))).id}`;
    if (!edited) await storage.set(key, id);
    return id;
  });
}

/** Deletes a post, and forgets the name that it was kept under. */
export async function unpost(call: Context, id: string, key?: string): Promise<void> {
  await deletePost(call, id);
  const keys = [key, allKept(call.storage).find((kept) => kept.id === id)?.key];
  for (const each of keys)
    if (each && call.storage.get(each) === id) await call.storage.delete(each);
}
