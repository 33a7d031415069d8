import {
  type APIActionRowComponent,
  type APIComponentInMessageActionRow,
  type APIEmbed,
  type APIModalInteractionResponseCallbackData,
  ButtonStyle,
  ChannelType,
  ComponentType,
  MessageFlags,
  parseEmoji,
  TextInputStyle,
} from 'discord.js';
import type { Form } from '../../bot/model/answer.js';
import type { Post, PostButton, PostMenu } from '../../bot/model/outlet.js';
import { shorten } from '../../spell/syntax/text.js';

type Part = APIComponentInMessageActionRow;
type Row = APIActionRowComponent<Part>;

const BUTTONS_IN_ROW = 5;
const LONGEST_FORM_TEXT = 1000;
const STYLES = {
  primary: ButtonStyle.Primary,
  secondary: ButtonStyle.Secondary,
  success: ButtonStyle.Success,
  danger: ButtonStyle.Danger,
} as const;
const PICKERS = {
  roles: { type: ComponentType.RoleSelect },
  members: { type: ComponentType.UserSelect },
  channels: {
    type: ComponentType.ChannelSelect,
    channel_types: [ChannelType.GuildText, ChannelType.GuildAnnouncement],
  },
};

/** The parts that every message of the bot has, new or edited, however it is sent. */
export function partsOf(post: Post) {
  const embeds = [...(post.embeds ?? [])] as APIEmbed[];
  // Links in users' text get no preview. The same flag would hide cards too.
  const flags: number = embeds.length > 0 ? 0 : MessageFlags.SuppressEmbeds;
  return { embeds, components: componentsOf(post), flags };
}

export function componentsOf({
  buttons = [],
  menus = [],
  components = [],
}: Omit<Post, 'content'>): Row[] {
  // A choice comes before the buttons that act on it, or turn its pages.
  const rows: Part[][] = menus.map((menu) => [menuOf(menu)]);
  for (let at = 0; at < buttons.length; at += BUTTONS_IN_ROW)
    rows.push(buttons.slice(at, at + BUTTONS_IN_ROW).map(buttonOf));
  return [
    ...rows.map((parts): Row => ({ type: ComponentType.ActionRow, components: parts })),
    ...(components as Row[]),
  ];
}

function buttonOf(button: PostButton): Part {
  const { label, emoji, style = 'secondary', disabled } = button;
  return {
    type: ComponentType.Button,
    label: shorten(label, 80),
    emoji: (emoji && parseEmoji(emoji)) || undefined,
    disabled,
    ...('url' in button
      ? { style: ButtonStyle.Link, url: button.url }
      : { style: STYLES[style], custom_id: button.id }),
  } as Part;
}

function menuOf({ id, placeholder, of, most, options = [] }: PostMenu): Part {
  const shared = { custom_id: id, placeholder: shorten(placeholder, 150), max_values: most };
  if (of) return { ...shared, ...PICKERS[of] } as Part;
  return {
    ...shared,
    type: ComponentType.StringSelect,
    options: options.slice(0, 25).map(({ label, description, value = label }) => ({
      label: shorten(label, 100),
      value: shorten(value, 100),
      description: description ? shorten(description, 100) : undefined,
    })),
  };
}

/** Each input has its field's name as its id. */
export function modalOf(
  id: string,
  { title, fields }: Form,
): APIModalInteractionResponseCallbackData {
  return {
    custom_id: id,
    title: shorten(title, 45),
    components: Object.entries(fields).map(([name, given]) => {
      const field = typeof given === 'string' ? { label: given } : given;
      return {
        type: ComponentType.Label,
        label: shorten(field.label, 45),
        component: {
          type: ComponentType.TextInput,
          custom_id: name,
          style: field.long ? TextInputStyle.Paragraph : TextInputStyle.Short,
          required: field.default === undefined,
          placeholder: field.default ? shorten(field.default, 100) : undefined,
          max_length: LONGEST_FORM_TEXT,
        },
      };
    }),
  };
}
