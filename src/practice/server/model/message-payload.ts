import type {
  APIAttachment,
  APIMessage,
  GatewayMessageCreateDispatchData,
  TextChannelType,
} from 'discord-api-types/v10';
import type { Attachment, Message } from './message.js';
import { timestamp, timestampOrNull } from './timestamps.js';

/** A message as REST gives it. The developer portal decides whether its content shows. */
export function messagePayload(
  message: Message,
  withContent = message.channel.world.privilegedIntents.content,
): APIMessage {
  const { replyTo, channel } = message;
  const payload = ownFields(message, withContent);
  if (replyTo) {
    payload.message_reference = {
      message_id: replyTo.id,
      channel_id: channel.id,
      guild_id: channel.guild?.id,
    };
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

function ownFields(message: Message, withContent: boolean): APIMessage {
  const { channel, mentions } = message;
  const { bot } = channel.world;
  const shown =
    withContent || !channel.guild || message.author === bot || mentions.users.includes(bot);
  return {
    id: message.id,
    channel_id: channel.id,
    type: message.type,
    author: message.author.payload(),
    webhook_id: message.webhookId,
    content: shown ? message.content : '',
    embeds: shown ? [...message.embeds] : [],
    components: shown ? [...message.components] : [],
    attachments: shown ? message.files.map((file) => attachmentPayload(message, file)) : [],
    mentions: mentions.users.map((user) => user.payload()),
    mention_roles: mentions.roles.map((role) => role.id),
    mention_everyone: mentions.everyone,
    reactions: message.hasReactions ? message.reactions.payload() : undefined,
    thread: channel.guild?.threads.get(message.id)?.payload(),
    timestamp: timestamp(message.createdAt),
    edited_timestamp: timestampOrNull(message.editedAt),
    pinned: message.pinned,
    flags: message.flags,
    nonce: message.nonce,
    tts: false,
  };
}

function attachmentPayload({ channel }: Message, file: Attachment): APIAttachment {
  const url = `${channel.world.origin}/attachments/${file.id}/${encodeURIComponent(file.name)}`;
  return {
    id: file.id,
    filename: file.name,
    content_type: file.contentType,
    size: file.data.length,
    url,
    proxy_url: url,
    ...(file.contentType.startsWith('image/') && { width: 640, height: 480 }),
  };
}
