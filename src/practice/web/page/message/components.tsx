import {
  type APIButtonComponent,
  type APIMessageComponent,
  type APISelectMenuComponent,
  ButtonStyle,
  ComponentType,
} from 'discord-api-types/v10';
import { useState } from 'preact/hooks';
import { cssColor, usePage } from '../context.js';
import { defaultsOf, Select } from '../controls/select.js';
import { Icon } from '../icon.js';
import { emojiText } from './emoji.js';
import { Attachment, Picture } from './files.js';
import { Link, Spoiler } from './inline.js';
import { Markdown } from './markdown.js';

const BUTTON_CLASSES: Partial<Record<ButtonStyle, string>> = {
  [ButtonStyle.Primary]: 'primary',
  [ButtonStyle.Success]: 'success',
  [ButtonStyle.Danger]: 'danger',
};

interface Props<Part> {
  part: Part;
  /** The id of the message that it is on. */
  message: string;
}

/** A row of controls, or any component of the second kind, with all that it holds. */
export function Component({ part, message }: Props<APIMessageComponent>) {
  const all = (parts: readonly APIMessageComponent[]) =>
    parts.map((one) => <Component key={one.id} part={one} message={message} />);
  switch (part.type) {
    case ComponentType.ActionRow:
      return <div class="row">{all(part.components)}</div>;
    case ComponentType.Button:
      return <Button part={part} message={message} />;
    case ComponentType.Container: {
      const box = (
        <div class="embed" style={{ borderLeftColor: cssColor(part.accent_color) }}>
          {all(part.components)}
        </div>
      );
      return part.spoiler ? <Spoiler>{box}</Spoiler> : box;
    }
    case ComponentType.Section:
      return (
        <div class="embed-top">
          <div class="embed-text">{all(part.components)}</div>
          {all([part.accessory])}
        </div>
      );
    case ComponentType.TextDisplay:
      return <Markdown text={part.content} />;
    case ComponentType.Thumbnail:
      return (
        <div class="thumbnail">
          <Picture url={part.media.url} alt={part.description} />
        </div>
      );
    case ComponentType.MediaGallery:
      return (
        <div class="row">
          {part.items.map(({ media, description, spoiler }) => {
            const picture = <Picture key={media.url} url={media.url} alt={description} />;
            return spoiler ? <Spoiler key={media.url}>{picture}</Spoiler> : picture;
          })}
        </div>
      );
    case ComponentType.File:
      return <Attachment url={part.file.url} name={part.name ?? 'file'} size={part.size ?? 0} />;
    case ComponentType.Separator:
      return <hr class={part.divider === false ? 'unseen' : undefined} />;
    case ComponentType.StringSelect:
    case ComponentType.UserSelect:
    case ComponentType.RoleSelect:
    case ComponentType.MentionableSelect:
    case ComponentType.ChannelSelect:
      return <Menu part={part} message={message} />;
    default:
      return null;
  }
}

function Button({ part, message }: Props<APIButtonComponent>) {
  const { ask } = usePage();
  if (part.style === ButtonStyle.Premium) return null;
  const face = `${emojiText(part.emoji)} ${part.label ?? ''}`.trim();
  if (part.style === ButtonStyle.Link) {
    return (
      <span class="button link-button">
        <Link url={part.url}>
          {face} <Icon name="out" />
        </Link>
      </span>
    );
  }
  return (
    <button
      type="button"
      class={`button ${BUTTON_CLASSES[part.style] ?? ''}`}
      disabled={part.disabled}
      onClick={() => ask({ do: 'use', message, customId: part.custom_id })}
    >
      {face}
    </button>
  );
}

function Menu({ part, message }: Props<APISelectMenuComponent>) {
  const { ask } = usePage();
  // As in Discord, a choice stays until the bot sends the menu anew.
  const version = JSON.stringify(part);
  const [choice, setChoice] = useState<{ version: string; values: string[] }>();
  function choose(values: string[]): void {
    setChoice({ version, values });
    ask({ do: 'use', message, customId: part.custom_id, values });
  }
  const chosen = choice?.version === version ? choice.values : defaultsOf(part);
  return <Select menu={part} chosen={chosen} onChoose={choose} />;
}
