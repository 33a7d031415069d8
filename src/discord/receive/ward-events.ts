import { randomUUID } from 'node:crypto';
import type {
  GuildMember,
  Message,
  MessageReaction,
  PartialGuildMember,
  PartialMessage,
  PartialMessageReaction,
} from 'discord.js';
import type { WardEvent } from '../../automation/wards/ward.js';
import type { Wards } from '../../automation/wards/wards.js';
import { MINUTE } from '../../time/duration.js';
import { unlessUnknown } from '../client/member-lists.js';
import { Recent } from '../client/recent.js';
import type { Surroundings } from '../client/surroundings.js';

const REMEMBERED = 5000;
const LONGEST_REPLAY = 15 * MINUTE;

type Track = (work: Promise<unknown> | undefined) => void;

/** Tells the wards what happens: each thing once, and nothing that the bot itself has done. */
export function feedWards(surroundings: Surroundings, wards: Wards, track: Track): void {
  feedMessages(surroundings, wards);
  feedReactions(surroundings, wards, track);
  feedMembers(surroundings, wards);
}

function feedMessages({ client, clock }: Surroundings, wards: Wards): void {
  const seen = new Recent<null>(REMEMBERED);

  client.on('messageCreate', (message) => {
    const { guildId, author, system, id } = message;
    if (!wards.watches(guildId, 'message') || author.id === client.user?.id || system) return;
    if (seen.isNew(id, null)) tellOfMessage(wards, 'message', message, id);
  });

  // Pins and link previews are updates too, but leave the text and its time of editing alone.
  client.on('messageUpdate', (old, message) => {
    const { guildId, author, editedTimestamp, content } = message;
    if (!wards.watches(guildId, 'edit') || !author || author.id === client.user?.id) return;
    const isFresh = editedTimestamp !== null && clock.now() - editedTimestamp < MINUTE;
    const isEdit = old.partial ? isFresh : old.content !== content;
    if (isEdit) tellOfMessage(wards, 'edit', message, randomUUID());
  });
}

function feedReactions({ client }: Surroundings, wards: Wards, track: Track): void {
  const standing = new Recent<null>(REMEMBERED);
  const idOf = ({ message, emoji }: MessageReaction | PartialMessageReaction, userId = '') =>
    `${message.id} ${emoji.id ?? emoji.name} ${userId}`;
  const forgetAll = (start: string) => {
    for (const id of standing.keys()) if (id.startsWith(start)) standing.delete(id);
  };
  const tell = (message: Message | undefined) =>
    message && tellOfMessage(wards, 'reaction', message, randomUUID());

  client.on('messageReactionAdd', (reaction, user) => {
    const { message } = reaction;
    if (!wards.watches(message.guildId, 'reaction') || user.id === client.user?.id) return;
    if (!standing.isNew(idOf(reaction, user.id), null)) return;
    if (message.partial) track(message.fetch().catch(unlessUnknown).then(tell));
    else tell(message);
  });
  client.on('messageReactionRemove', (reaction, { id }) => standing.delete(idOf(reaction, id)));
  client.on('messageReactionRemoveEmoji', (reaction) => forgetAll(idOf(reaction)));
  client.on('messageReactionRemoveAll', ({ id }) => forgetAll(`${id} `));
}

function feedMembers({ client, transport, clock }: Surroundings, wards: Wards): void {
  /** The last thing heard of each member: when they joined, or that they left. */
  const latest = new Recent<string>(REMEMBERED);

  client.on('guildMemberAdd', (member) => {
    const { guild, id, joinedTimestamp } = member;
    // Discord also sends this for members who are in the server already.
    if (clock.now() - (joinedTimestamp ?? 0) > LONGEST_REPLAY) return;
    const join = `${id}:${joinedTimestamp}`;
    const before = latest.get(`${guild.id} ${id}`);
    latest.set(`${guild.id} ${id}`, join);
    // Someone may leave and be back within one tick of Discord's clock.
    if (before !== join) tellOfMember(wards, 'join', member, before ? randomUUID() : join);
  });

  client.on('guildMemberRemove', (member) => {
    const { guild, id } = member;
    if (latest.get(`${guild.id} ${id}`) === 'left') return;
    latest.set(`${guild.id} ${id}`, 'left');
    if (id === client.user?.id || transport.caused('leave', guild.id, id)) return;
    tellOfMember(wards, 'leave', member, randomUUID());
  });

  client.on('voiceStateUpdate', (old, { guild, id, member, channelId }) => {
    if (old.channelId === channelId || !member || transport.caused('voice', guild.id, id)) return;
    tellOfMember(wards, 'voice', member, randomUUID(), channelId ?? old.channelId ?? undefined);
  });
}

function tellOfMessage(
  wards: Wards,
  event: WardEvent,
  message: Message | PartialMessage,
  key: string,
): void {
  const { guildId: serverId, channelId, channel, id } = message;
  const subject = { kind: 'messages', id: `${channelId}/${id}`, item: message };
  if (serverId)
    wards.notice({ event, serverId, channelId, channel, key, subject, byBot: message.author?.bot });
}

function tellOfMember(
  wards: Wards,
  event: WardEvent,
  member: GuildMember | PartialGuildMember,
  key: string,
  channelId?: string,
): void {
  const { guild, id } = member;
  const channel = channelId && guild.channels.cache.get(channelId);
  const subject = { kind: 'members', id, item: member };
  wards.notice({ event, serverId: guild.id, channelId, channel, key, subject });
}
