import type { Message } from 'discord.js';
import type { Context } from '../../spell/words/context.js';
import type { PastHappening } from '../../spell/words/event.js';
import { readMessage } from '../../text/reading.js';
import { history } from '../words/history.js';
import { allMembers } from '../words/tome-helpers.js';
import { writerIdOf } from '../words/writer.js';

const USUAL_SCAN_LIMIT = 10_000;

const histories = new WeakMap<object, Promise<Message<true>[]>>();

/**
 * The messages of every channel and open thread that the caster reads, oldest first. A cast reads
 * them once, back to the time that it first asks for.
 */
export function messagesSince(call: Context, since: number): Promise<Message<true>[]> {
  const read = histories.get(call.cast) ?? readAll(call, since);
  histories.set(call.cast, read);
  return read;
}

async function readAll(call: Context, since: number): Promise<Message<true>[]> {
  await call.cast.loadSettings('messages');
  const settings = call.cast.contextOf('messages').settings as { 'scan-limit'?: number };
  const channels = [...call.guild.channels.cache.values()].filter((it) => it.isTextBased());
  const bounds = { after: [since], most: settings['scan-limit'] ?? USUAL_SCAN_LIMIT };
  const messages: Message<true>[] = [];
  for await (const page of history(call, channels, bounds)) messages.push(...page);
  return messages.reverse();
}

async function heardMessages(call: Context, since: number): Promise<Message<true>[]> {
  call.note('Messages that have been deleted cannot be replayed, nor those of archived threads.');
  const all = await messagesSince(call, since);
  return all.filter(({ author, system }) => !system && author.id !== call.client.user.id);
}

function happeningOf(message: Message<true>, at: number): PastHappening {
  return { subject: message, channelId: message.channelId, actorId: writerIdOf(message), at };
}

export async function pastMessages(call: Context, since: number): Promise<PastHappening[]> {
  const messages = await heardMessages(call, since);
  if (messages.some((it) => it.editedTimestamp))
    call.note('An edited message is replayed with its last text.');
  return messages.map((message) => happeningOf(message, message.createdTimestamp));
}

export async function pastEdits(call: Context, since: number): Promise<PastHappening[]> {
  return (await heardMessages(call, since)).flatMap((message) =>
    message.editedTimestamp
      ? { ...happeningOf(message, message.editedTimestamp), after: readMessage(message).text }
      : [],
  );
}

export async function pastJoins(call: Context, since: number): Promise<PastHappening[]> {
  call.note('Those who have left again cannot be replayed.');
  return (await allMembers(call))
    .filter(
      ({ id, joinedTimestamp }) => (joinedTimestamp ?? 0) >= since && id !== call.client.user.id,
    )
    .map((member) => ({ subject: member, actorId: member.id, at: member.joinedTimestamp ?? 0 }));
}

export function pastThreads({ guild, client, note }: Context): PastHappening[] {
  note('Only threads that are still open are replayed.');
  return [...guild.channels.cache.values()]
    .filter((channel) => channel.isThread())
    .filter(({ ownerId }) => ownerId !== client.user.id)
    .map((it) => ({
      subject: it,
      channelId: it.id,
      actorId: it.ownerId,
      at: it.createdTimestamp ?? 0,
    }));
}
