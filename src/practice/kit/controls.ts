import {
  type APIEmbed,
  type APISelectMenuComponent,
  ComponentType,
  InteractionType,
} from 'discord-api-types/v10';
import type { Gesture } from '../server/model/interaction.js';
import type { Message } from '../server/model/message.js';

/** A button, or one option of a menu, that can be used now. */
export interface Control {
  kind: 'button' | 'option';
  label: string;
  /** The placeholder of an option's menu. */
  menu?: string | undefined;
  gesture: Required<Gesture>;
}

export function controlsOf(message: Message): Control[] {
  const use = (data: object) => ({ type: InteractionType.MessageComponent, message, data });
  return message.components
    .flatMap((row) => row.components)
    .flatMap((part): Control[] => {
      if (!('custom_id' in part) || ('disabled' in part && part.disabled)) return [];
      const data = { component_type: part.type, custom_id: part.custom_id };
      if (part.type === ComponentType.Button) {
        return [
          { kind: 'button', label: part.label ?? part.emoji?.name ?? '', gesture: use(data) },
        ];
      }
      if (part.type !== ComponentType.StringSelect) return [];
      return part.options.map(({ label, value }) => ({
        kind: 'option',
        label,
        menu: part.placeholder ?? '',
        gesture: use({ ...data, values: [value] }),
      }));
    });
}

/** A menu of any sort that can be used now. */
export interface MenuControl {
  /** Its placeholder. */
  label: string;
  part: APISelectMenuComponent;
  message: Message;
}

export function menusOf(message: Message): MenuControl[] {
  return message.components
    .flatMap((row) => row.components)
    .flatMap((part) =>
      part.type === ComponentType.Button || !('custom_id' in part) || part.disabled
        ? []
        : { label: part.placeholder ?? '', part, message },
    );
}

/** Whether Discord fills the menu with roles, channels or members. */
export function isPicker({ part }: MenuControl): boolean {
  return part.type !== ComponentType.StringSelect;
}

/** All that a reader sees written in a message, embeds included. */
export function textOf({ content, embeds }: Message): string {
  return [content, ...embeds.flatMap(linesOf)].filter(Boolean).join('\n');
}

function linesOf({ author, title, description, fields = [], footer }: APIEmbed) {
  const named = (fields ?? []).map(({ name, value }) => `${name}: ${value}`);
  return [author?.name, title, description, ...named, footer?.text];
}
