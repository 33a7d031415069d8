import {
  type APIMessage,
  type APIMessageInteractionMetadata,
  type APIMessageSnapshot,
  type GatewayMessageCreateDispatchData,
  InteractionType,
  MessageReferenceType,
  type TextChannelType,
} from 'discord-api-types/v10';
import type { Message } from './message.js';
import { attachmentPayload, componentsPayload, embedPayload } from './part-payloads.js';
import { timestamp, timestampOrNull } from './timestamps.js';
import type { User } from './user.js';

/** A message as REST gives it. The developer portal decides whether its content shows. */
export function messagePayload(
  message: Message,
  withContent = message.channel.world.privilegedIntents.content,
): APIMessage {
  const { replyTo } = message;
  const payload = ownFields(message, withContent);
  if (replyTo) {
    payload.referenced_message = replyTo.deleted ? null : ownFields(replyTo, withContent);
  }
  return payload;
}

export function messageEventPayload(
  message: Message,
  withContent: boolean,
): GatewayMessageCreateDispatchData {
  const { guild, type } = message.channel;
  const memberOf = (id: string) => guild?.members.get(id)?.payloadWithoutUser();
  return {
    ...messagePayload(message, withContent),
    guild_id: guild?.id,
    channel_type: type as TextChannelType,
    member: message.webhookId ? undefined : memberOf(message.author.id),
    mentions: message.mentions.users.map((user) => ({
      ...user.payload(),
      member: memberOf(user.id),
    })),
  };
}

/** What a forward keeps of a message: not its author, and not its poll. */
export function snapshotPayload(message: Message): APIMessageSnapshot {
  return { message: forwardableFields(message, true) };
}

function forwardableFields(message: Message, shown: boolean) {
  const { mentions, stickers } = message;
  return {
    type: message.type,
    content: shown ? message.content : '',
    embeds: shown ? message.embeds.map((embed) => embedPayload(message, embed)) : [],
    components: shown ? componentsPayload(message) : [],
    attachments: shown ? message.files.map((file) => attachmentPayload(message, file)) : [],
    sticker_items: stickers.length > 0 ? [...stickers] : undefined,
    mentions: mentions.users.map((user) => user.payload()),
    mention_roles: mentions.roles.map((role) => role.id),
    timestamp: timestamp(message.createdAt),
    edited_timestamp: timestampOrNull(message.editedAt),
    flags: message.flags,
  };
}

function ownFields(message: Message, withContent: boolean): APIMessage {
  const { channel, mentions, forward, invoker } = message;
  const { bot } = channel.world;
  const shown =
    withContent || !channel.guild || message.author === bot || mentions.users.includes(bot);
  const source = forward?.source ?? message.replyTo;
  const blank = { content: '', embeds: [], components: [], attachments: [] };
  return Object.assign(forwardableFields(message, shown), {
    id: message.id,
    channel_id: channel.id,
    author: message.author.payload(),
    webhook_id: message.webhookId,
    application_id: invoker && message.author.id,
    interaction_metadata: invoker && interactionMetadata(message, invoker),
    poll: shown ? message.poll : undefined,
    message_reference: source && {
      type: forward ? MessageReferenceType.Forward : MessageReferenceType.Default,
      message_id: source.id,
      channel_id: source.channel.id,
      guild_id: source.channel.guild?.id,
    },
    message_snapshots: forward && [
      shown ? forward.copy : { message: { ...forward.copy.message, ...blank } },
    ],
    mention_everyone: mentions.everyone,
    reactions: message.hasReactions ? message.reactions.payload() : undefined,
    thread: channel.guild?.threads.get(message.id)?.payload(),
    pinned: message.pinned,
    nonce: message.nonce,
    tts: false,
  });
}

/** An app that is no member of the server can only have been installed by its user. */
function interactionMetadata(message: Message, invoker: User): APIMessageInteractionMetadata {
  const { interaction, author, channel } = message;
  const { guild } = channel;
  const ownedByUser = guild && !guild.members.get(author.id);
  return {
    id: interaction?.id ?? message.id,
    type: interaction?.gesture.type ?? InteractionType.ApplicationCommand,
    user: invoker.payload(),
    authorizing_integration_owners: ownedByUser ? { 1: invoker.id } : { 0: guild?.id ?? '0' },
    interacted_message_id: interaction?.gesture.message?.id,
  } as APIMessageInteractionMetadata;
}
