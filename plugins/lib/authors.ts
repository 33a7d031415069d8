import { type Context, findMembers, writerOf } from 'arcana-bot';
import { type GuildMember, type Message, MessageType } from 'discord.js';

/** Who a cast has learnt is gone, so that Discord is asked once about each. */
const absentees = new WeakMap<Context, { at: number; ids: Set<string> }>();

/** Discord names as an alert's author the member whom it is about, but it is not their message. */
export const isAlert = ({ type }: Message): boolean => type === MessageType.AutoModerationAction;

/** An answer to a command comes through a webhook too, but has somebody behind it. */
export const isWebhook = ({ webhookId, interactionMetadata }: Message): boolean =>
  Boolean(webhookId) && !interactionMetadata;

/** Tests the author as a member, or undefined for a webhook and for one who has left. */
export function testAuthor(
  message: Message<true>,
  call: Context,
  test: (member: GuildMember | undefined) => unknown,
): unknown {
  const { id } = writerOf(message);
  const { cache } = message.guild.members;
  // A ward uses one call for many events, and moves its time on.
  const known = absentees.get(call);
  const absent = known?.at === call.now ? known.ids : undefined;
  // No promise unless Discord must be asked, so that a ward can test an event without a cast.
  if (cache.has(id) || isWebhook(message) || absent?.has(id)) return test(cache.get(id));
  return findMembers(call, [id]).then(() => {
    if (!cache.has(id))
      absentees.set(call, { at: call.now, ids: (absent ?? new Set<string>()).add(id) });
    return test(cache.get(id));
  });
}

/** Each author once, those who have left included. */
export function authorsOf(messages: readonly Message[], call: Context): Promise<GuildMember[]> {
  const ids = messages.filter((it) => !isWebhook(it)).map((it) => writerOf(it).id);
  return findMembers(call, [...new Set(ids)]);
}
