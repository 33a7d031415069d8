import {
  type APIMessage,
  type APIMessageSnapshotFields,
  MessageFlags,
  MessageType,
} from 'discord-api-types/v10';
import { Component } from './components.js';
import { Embed } from './embed.js';
import { Attachment } from './files.js';
import { Markdown } from './markdown.js';

const SYSTEM_TEXTS: Partial<Record<MessageType, string>> = {
  [MessageType.ChannelPinnedMessage]: 'pinned a message to this channel.',
  [MessageType.ThreadCreated]: 'started a thread:',
  [MessageType.UserJoin]: 'joined the server.',
  [MessageType.AutoModerationAction]: 'had a message blocked by AutoMod.',
};

export function hasFlag(
  { flags = 0 as MessageFlags }: Pick<APIMessage, 'flags'>,
  flag: MessageFlags,
) {
  return (flags & flag) !== 0;
}

/** What a message holds, or the copy of one that was forwarded. */
export function Body({ fields, id }: { fields: APIMessageSnapshotFields; id: string }) {
  const { content, embeds, attachments, components = [], sticker_items: stickers } = fields;
  if (hasFlag(fields, MessageFlags.Loading)) return <div class="muted">Thinking…</div>;
  const system = SYSTEM_TEXTS[fields.type];
  // A file that a card shows is not shown again under it.
  const cards = JSON.stringify([embeds, components]);
  const loose = attachments.filter(({ url }) => !cards.includes(url));
  return (
    <>
      {system && <div class="muted">{system}</div>}
      {content && (
        <Markdown text={content}>
          {fields.edited_timestamp && <small class="edited"> (edited)</small>}
        </Markdown>
      )}
      {loose.map(({ id, url, filename, size, content_type: type }) => (
        <Attachment
          key={id}
          url={url}
          name={filename}
          size={size}
          isPicture={type?.startsWith('image/')}
        />
      ))}
      {!hasFlag(fields, MessageFlags.SuppressEmbeds) &&
        embeds.map((embed, index) => <Embed key={index} embed={embed} />)}
      {stickers?.map(({ id, name }) => (
        <div key={id} class="muted">
          Sticker: {name}
        </div>
      ))}
      {components.map((part) => (
        <Component key={part.id} part={part} message={id} />
      ))}
    </>
  );
}
