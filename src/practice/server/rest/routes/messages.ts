import {
  ChannelType,
  MessageFlags,
  MessageType,
  type RESTGetAPIChannelMessagesPinsResult,
} from 'discord-api-types/v10';
import { z } from 'zod';
import type { Channel } from '../../model/channel.js';
import { DirectChannel } from '../../model/direct-channel.js';
import type { Message } from '../../model/message.js';
import { messagePayload } from '../../model/message-payload.js';
import { compareIds } from '../../model/snowflakes.js';
import { Thread } from '../../model/thread.js';
import { timestamp } from '../../model/timestamps.js';
import { type Call, moment, pageSize, type Routes, snowflake } from '../call.js';
import { distinct } from '../components.js';
import { changesFrom, messageBody } from '../message-body.js';
import { refuse, refuseField } from '../refusal.js';
import { search } from './search.js';

const BULK_DELETE_AGE = 14 * 86_400_000;
const NONCE_LIFE = 5 * 60_000;
const UNDELETABLE = [
  MessageType.RecipientAdd,
  MessageType.RecipientRemove,
  MessageType.Call,
  MessageType.ChannelNameChange,
  MessageType.ChannelIconChange,
  MessageType.ThreadStarterMessage,
];

const historyQuery = z
  .object({
    before: snowflake.optional(),
    after: snowflake.optional(),
    around: snowflake.optional(),
    limit: pageSize(100, 50),
  })
  .refine(
    ({ before, after, around }) => [before, after, around].filter(Boolean).length < 2,
    'Give only one of before, after and around',
  );
const createBody = messageBody.extend({
  nonce: z.union([z.string().max(25), z.int()]).optional(),
  enforce_nonce: z.boolean().optional(),
  message_reference: z
    .object({ message_id: snowflake, fail_if_not_exists: z.boolean().default(true) })
    .optional(),
});
type CreateBody = z.infer<typeof createBody>;
const bulkBody = z.object({ messages: z.array(snowflake).refine(distinct, 'Ids must differ') });
const pinsQuery = z.object({ before: moment.optional(), limit: pageSize(50, 50) });

const sentByNonce = new WeakMap<Channel, Map<string, Message>>();

function history(call: Call): Message[] {
  const { history, type } = call.channel;
  const { before, after, around, limit } = call.query(historyQuery);
  if (type === ChannelType.GuildVoice && !call.may('Connect')) refuse(50001);
  if (!call.may('ReadMessageHistory')) return [];
  if (after) return history.after(after, limit);
  if (!around) return history.before(before, limit);
  const older = history.before(around, Math.floor(limit / 2));
  return [...older, ...history.after(String(BigInt(around) - 1n), limit - older.length)];
}

function needUnlocked(call: Call): void {
  const { channel } = call;
  if (channel instanceof Thread && channel.locked && !call.may('ManageThreads')) refuse(160005);
}

function needRightToSend(call: Call): void {
  const { channel, world } = call;
  if (channel.type === ChannelType.GuildForum) refuse(40058);
  if (channel.type === ChannelType.GuildCategory) refuse(50008);
  if (channel instanceof DirectChannel) {
    const { recipient } = channel;
    if (recipient.bot || !recipient.acceptsDms) refuse(50007);
    if (!world.guilds.all.some((guild) => guild.members.get(recipient.id))) refuse(50278);
  }
  call.need('SendMessages');
  needUnlocked(call);
  if (call.uploads.length > 0) call.need('AttachFiles');
}

function repliedTo(call: Call, { message_reference: reference }: CreateBody): Message | undefined {
  if (!reference) return undefined;
  if (!call.may('ReadMessageHistory')) refuse(160002);
  const message = call.channel.history.get(reference.message_id);
  if (message?.system) refuseField('message_reference', 'Cannot reply to a system message');
  if (!message && reference.fail_if_not_exists) refuseField('message_reference', 'Unknown message');
  return message;
}

function createMessage(call: Call): Message {
  const { channel, world } = call;
  needRightToSend(call);
  const body = call.body(createBody);
  if (body.embeds?.length) call.need('EmbedLinks');
  const sent = sentByNonce.get(channel) ?? new Map<string, Message>();
  const earlier = body.enforce_nonce ? sent.get(String(body.nonce)) : undefined;
  if (earlier && world.clock.now() - earlier.createdAt < NONCE_LIFE) return earlier;
  const message = channel.post(world.bot, {
    ...changesFrom(call, body),
    flags: (body.flags ?? 0) & ~MessageFlags.Ephemeral,
    replyTo: repliedTo(call, body),
    nonce: body.nonce,
  });
  if (body.nonce !== undefined) sentByNonce.set(channel, sent.set(String(body.nonce), message));
  return message;
}

function pinnable(call: Call): Message {
  call.need('PinMessages');
  call.needUnarchived();
  return call.message.system ? refuse(50021) : call.message;
}

export const messageRoutes: Routes = {
  'GET /channels/:channel/messages': (call) =>
    history(call)
      .reverse()
      .map((message) => messagePayload(message)),

  'GET /guilds/:guild/messages/search': search,

  'GET /channels/:channel/messages/:message': (call) =>
    call.may('ReadMessageHistory') ? messagePayload(call.message) : refuse(50001),

  'POST /channels/:channel/messages': (call) => messagePayload(createMessage(call)),

  'PATCH /channels/:channel/messages/:message': (call) => {
    const { message } = call;
    if (message.author !== call.world.bot) refuse(50005);
    if (message.system) refuse(50021);
    call.needUnarchived();
    if (call.uploads.length > 0) call.need('AttachFiles');
    const body = call.body(messageBody);
    if (body.embeds?.length && !message.interaction) call.need('EmbedLinks');
    message.edit(changesFrom(call, body, message));
    return messagePayload(message);
  },

  'DELETE /channels/:channel/messages/:message': (call) => {
    const { message, channel } = call;
    if (message.author !== call.world.bot || message.type === MessageType.AutoModerationAction) {
      call.need('ManageMessages');
    }
    if (UNDELETABLE.includes(message.type)) refuse(50021);
    if (channel instanceof Thread && channel.archived) needUnlocked(call);
    message.delete();
  },

  'POST /channels/:channel/messages/bulk-delete': (call) => {
    const { channel, world } = call;
    if (!channel.guild) refuse(50003);
    call.need('ManageMessages');
    const ids = call.body(bulkBody).messages;
    if (ids.length < 2 || ids.length > 100) refuse(50016);
    const oldest = world.ids.at(world.clock.now() - BULK_DELETE_AGE);
    if (ids.some((id) => compareIds(id, oldest) < 0)) refuse(50034);
    if (channel instanceof Thread && channel.archived) needUnlocked(call);
    const messages = ids.flatMap((id) => channel.history.get(id) ?? []);
    const deletable = messages.filter(({ type }) => !UNDELETABLE.includes(type));
    channel.guild.auditLog.deleteInBulk(channel, deletable, call.blame);
  },

  'GET /channels/:channel/messages/pins': (call): RESTGetAPIChannelMessagesPinsResult => {
    const { before = Number.POSITIVE_INFINITY, limit } = call.query(pinsQuery);
    const pins = (call.may('ReadMessageHistory') ? [...call.channel.pins] : [])
      .map((message) => ({ message, at: message.pinnedAt ?? 0 }))
      .filter(({ at }) => at < before)
      .reverse();
    return {
      items: pins
        .slice(0, limit)
        .map(({ message, at }) => ({ message: messagePayload(message), pinned_at: timestamp(at) })),
      has_more: pins.length > limit,
    };
  },

  'PUT /channels/:channel/messages/pins/:message': (call) => {
    const message = pinnable(call);
    if (message.pinned) return;
    if (message.channel.pins.size >= 250) refuse(30003);
    message.setPinned(true);
    message.channel.guild?.auditLog.pinned(message, call.blame);
    message.channel.post(call.world.bot, { type: MessageType.ChannelPinnedMessage });
  },

  'DELETE /channels/:channel/messages/pins/:message': (call) => {
    const message = pinnable(call);
    if (!message.pinned) return;
    message.setPinned(false);
    message.channel.guild?.auditLog.pinned(message, call.blame);
  },
};
