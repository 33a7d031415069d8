import {
  type APIActionRowComponent,
  type APIComponentInMessageActionRow,
  ButtonStyle,
  ComponentType,
  type GuildMember,
  Role,
} from 'discord.js';
import type { View } from '../../bot/model/server-view.js';
import { shorten } from '../../spell/syntax/text.js';

type Row = APIActionRowComponent<APIComponentInMessageActionRow>;

export interface Ping {
  /** Put it before the text. */
  readonly mention: string;
  readonly allowedMentions: { parse: 'everyone'[]; users?: string[]; roles?: string[] };
}

export const NO_PING: Ping = { mention: '', allowedMentions: { parse: [] } };

export function pingOf(audience: Role | GuildMember): Ping {
  const mention = `${audience} `;
  if (!(audience instanceof Role))
    return { mention, allowedMentions: { parse: [], users: [audience.id] } };
  const isEveryone = audience.id === audience.guild.id;
  return {
    mention,
    allowedMentions: isEveryone ? { parse: ['everyone'] } : { parse: [], roles: [audience.id] },
  };
}

export function componentsOf({ buttons = [], menu }: View): Row[] {
  const rows: Row['components'][] = [];
  if (buttons.length > 0) {
    rows.push(
      buttons.map(({ id, label, danger, disabled }) => ({
        type: ComponentType.Button,
        style: danger ? ButtonStyle.Danger : ButtonStyle.Secondary,
        custom_id: id,
        label,
        disabled,
      })),
    );
  }
  if (menu) {
    const options = menu.options.slice(0, 25).map(({ label, description }) => ({
      label: shorten(label, 100),
      value: shorten(label, 100),
      description: description && shorten(description, 100),
    }));
    const { id, placeholder } = menu;
    rows.push([{ type: ComponentType.StringSelect, custom_id: id, placeholder, options }]);
  }
  return rows.map((components) => ({ type: ComponentType.ActionRow, components }));
}
