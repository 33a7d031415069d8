import {
  type APIEmbed,
  type APIEmoji,
  type APIMessageTopLevelComponent,
  type APIPoll,
  AuditLogEvent,
  AutoModerationRuleTriggerType,
  ComponentType,
  EmbedType,
  MessageType,
  PollLayoutType,
  StickerFormatType,
} from 'discord-api-types/v10';
import { DAY } from '../../time/duration.js';
import type { Channel } from '../server/model/channel.js';
import type { Member } from '../server/model/member.js';
import { ORDINARY } from '../server/model/mentions.js';
import type { Attachment, Draft, Message, MessageChanges, Row } from '../server/model/message.js';
import { timestamp } from '../server/model/timestamps.js';
import type { World } from '../server/model/world.js';
import { milliseconds, type Span } from './clock.js';
import type { Person } from './person.js';

const USUAL_RULE = 'Blocked words';

const CONTENT_TYPES: Record<string, string> = {
  png: 'image/png',
  jpg: 'image/jpeg',
  jpeg: 'image/jpeg',
  gif: 'image/gif',
  webp: 'image/webp',
  mp4: 'video/mp4',
  mov: 'video/quicktime',
  webm: 'video/webm',
  mp3: 'audio/mpeg',
  ogg: 'audio/ogg',
  csv: 'text/csv',
  pdf: 'application/pdf',
  zip: 'application/zip',
  exe: 'application/x-msdos-program',
};

export interface Place {
  /** Unless told, the channel of the message replied to, or else #general. */
  in?: Channel;
}

/** What an edit can change, beside the content. */
export interface MessageParts {
  /** Contents by file name. A name that starts with `SPOILER_` is covered. */
  files?: Record<string, string | Buffer>;
  embeds?: APIEmbed[];
  /** Rows of buttons and menus, or components of the second kind, as Discord's API has them. */
  components?: APIMessageTopLevelComponent[];
}

export interface MessageOptions extends Place, MessageParts {
  replyTo?: Message;
  /** False keeps a reply from pinging the one replied to. */
  ping?: boolean;
  webhook?: boolean;
  poll?: { question: string; answers: string[] };
  /** By name. */
  stickers?: string[];
  forward?: Message;
  /** The app that posts it in answer to their command. One that is no member is their own. */
  app?: Person;
}

export interface PostOptions extends MessageOptions {
  /** How long ago it was written. */
  age?: Span;
  pinned?: boolean;
}

export interface AlertOptions extends Place {
  rule?: string;
  keyword?: string;
  /** The rule also times them out. */
  timeout?: Span;
}

export function draftOf(world: World, content: string, options: PostOptions): Draft {
  const { age, replyTo, ping, webhook, poll, stickers, forward } = options;
  return {
    ...changesOf(world, content, options),
    createdAt: age === undefined ? undefined : world.clock.now() - milliseconds(age),
    replyTo,
    webhook,
    forward,
    allowedMentions: ping === false ? { ...ORDINARY, replied_user: false } : undefined,
    poll: poll && pollOf(world, poll),
    stickers: stickers?.map((name) => ({
      id: world.newId(),
      name,
      format_type: StickerFormatType.PNG,
    })),
  };
}

export function changesOf(world: World, content: string, parts: MessageParts): MessageChanges {
  const { files, embeds, components } = parts;
  const classic = components?.every(({ type }) => type === ComponentType.ActionRow);
  return {
    content,
    embeds,
    components: classic ? (components as Row[]) : components && [],
    layout: classic ? [] : components,
    files: files && Object.entries(files).map(([name, data]) => fileOf(world, name, data)),
  };
}

/** The member is its author, and what they wrote is in its embed. */
export function alertOf(blocked: string, { rule = USUAL_RULE, keyword }: AlertOptions): Draft {
  const fields = [{ name: 'rule_name', value: rule }];
  if (keyword) fields.push({ name: 'keyword', value: keyword });
  return {
    type: MessageType.AutoModerationAction,
    embeds: [{ type: EmbedType.AutoModerationMessage, description: blocked, fields }],
  };
}

/** The member counts as the actor, and the entries have neither the text nor the duration. */
export function enforceAutoMod(
  member: Member,
  channel: Channel,
  { rule = USUAL_RULE, timeout }: AlertOptions,
): void {
  const { guild, user } = member;
  const options = {
    auto_moderation_rule_name: rule,
    auto_moderation_rule_trigger_type: String(AutoModerationRuleTriggerType.Keyword),
    channel_id: channel.id,
  };
  const record = (type: AuditLogEvent) =>
    guild.auditLog.record({ type, by: user, targetId: user.id, options });
  record(AuditLogEvent.AutoModerationBlockMessage);
  record(AuditLogEvent.AutoModerationFlagToChannel);
  if (timeout === undefined) return;
  member.edit({ timeoutUntil: guild.world.clock.now() + milliseconds(timeout) });
  record(AuditLogEvent.AutoModerationUserCommunicationDisabled);
}

export const emojiKey = (emoji: string | APIEmoji): string =>
  typeof emoji === 'string' ? emoji : `${emoji.name}:${emoji.id}`;

function fileOf(world: World, name: string, data: string | Buffer): Attachment {
  const known = Object.entries(CONTENT_TYPES).find(([end]) =>
    name.toLowerCase().endsWith(`.${end}`),
  );
  return {
    id: world.newId(),
    name,
    contentType: known?.[1] ?? 'text/plain',
    data: Buffer.from(data),
  };
}

function pollOf(world: World, { question, answers }: NonNullable<MessageOptions['poll']>): APIPoll {
  return {
    question: { text: question },
    answers: answers.map((text, index) => ({ answer_id: index + 1, poll_media: { text } })),
    expiry: timestamp(world.clock.now() + DAY),
    allow_multiselect: false,
    layout_type: PollLayoutType.Default,
    results: { is_finalized: false, answer_counts: [] },
  };
}
