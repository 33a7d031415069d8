import {
  type APIAttachment,
  type APIEmbed,
  type APIMessageTopLevelComponent,
  AttachmentFlags,
  ComponentType,
  EmbedType,
} from 'discord-api-types/v10';
import type { Attachment, Message } from './message.js';

const PICTURE_SIZE = { width: 640, height: 480 };

const ONE_CHOICE = { min_values: 1, max_values: 1 };

/** What Discord fills in where the sender left it out. */
const COMPONENT_DEFAULTS: Partial<Record<ComponentType, object>> = {
  [ComponentType.StringSelect]: ONE_CHOICE,
  [ComponentType.UserSelect]: ONE_CHOICE,
  [ComponentType.RoleSelect]: ONE_CHOICE,
  [ComponentType.MentionableSelect]: ONE_CHOICE,
  [ComponentType.ChannelSelect]: ONE_CHOICE,
  [ComponentType.Container]: { accent_color: null, spoiler: false },
  [ComponentType.Separator]: { spacing: 1, divider: true },
  [ComponentType.Thumbnail]: { description: null, spoiler: false },
  [ComponentType.File]: { spoiler: false },
};

interface Media {
  url: string;
}

/** A component of any type, by the fields that hold other things. */
interface Part {
  type: ComponentType;
  id?: number;
  components?: readonly Part[];
  accessory?: Part;
  items?: readonly { media: Media }[];
  media?: Media;
  file?: Media;
}

export function attachmentPayload({ channel }: Message, file: Attachment): APIAttachment {
  const url = `${channel.world.origin}/attachments/${file.id}/${encodeURIComponent(file.name)}`;
  return {
    id: file.id,
    filename: file.name,
    content_type: file.contentType,
    size: file.data.length,
    url,
    proxy_url: url,
    ...(file.name.startsWith('SPOILER_') && { flags: AttachmentFlags.IsSpoiler }),
    ...(/^(image|video)\//.test(file.contentType) && PICTURE_SIZE),
  };
}

export function embedPayload(message: Message, embed: APIEmbed): APIEmbed {
  const { image, thumbnail, fields } = embed;
  const located = ({ url }: Media) => ({ url: uploadAt(message, url)?.url ?? url });
  return {
    type: EmbedType.Rich,
    ...embed,
    ...(fields && { fields: fields.map((field) => ({ inline: false, ...field })) }),
    ...(image && { image: { ...image, ...located(image) } }),
    ...(thumbnail && { thumbnail: { ...thumbnail, ...located(thumbnail) } }),
  };
}

/** Discord numbers every component, and says where each file that one shows is served. */
export function componentsPayload(message: Message): APIMessageTopLevelComponent[] {
  let count = 0;
  const complete = (part: Part): Part => {
    const { components, accessory, items, media, file } = part;
    const upload = file && uploadAt(message, file.url);
    return {
      ...COMPONENT_DEFAULTS[part.type],
      ...part,
      id: part.id ?? ++count,
      ...(components && { components: components.map(complete) }),
      ...(accessory && { accessory: complete(accessory) }),
      ...(media && { media: mediaPayload(message, media) }),
      ...(file && {
        file: mediaPayload(message, file),
        name: upload?.filename ?? null,
        size: upload?.size ?? null,
      }),
      ...(items && {
        items: items.map((item) => ({
          description: null,
          spoiler: false,
          ...item,
          media: mediaPayload(message, item.media),
        })),
      }),
    };
  };
  return [...message.components, ...message.layout].map(complete) as APIMessageTopLevelComponent[];
}

function mediaPayload(message: Message, media: Media) {
  const upload = uploadAt(message, media.url);
  const url = upload?.url ?? media.url;
  return {
    id: upload?.id ?? message.id,
    attachment_id: upload?.id,
    content_type: upload?.content_type,
    ...media,
    url,
    proxy_url: url,
  };
}

function uploadAt(message: Message, url: string): APIAttachment | undefined {
  const file = message.files.find(({ name }) => url === `attachment://${name}`);
  return file && attachmentPayload(message, file);
}
