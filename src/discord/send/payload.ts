import {
  type APIActionRowComponent,
  type APIComponentInMessageActionRow,
  ButtonStyle,
  ComponentType,
} from 'discord.js';
import type { Post } from '../../bot/model/outlet.js';
import { shorten } from '../../spell/syntax/text.js';

type Row = APIActionRowComponent<APIComponentInMessageActionRow>;

export function componentsOf({ buttons = [], menu }: Post): Row[] {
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
