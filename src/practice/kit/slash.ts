import {
  ApplicationCommandOptionType,
  ApplicationCommandType,
  InteractionType,
} from 'discord-api-types/v10';
import type { Gesture } from '../server/model/interaction.js';
import type { World } from '../server/model/world.js';

export type SlashOptions = Record<string, string | number | boolean>;

/** Allows only what Discord's own client would send. `focused` names the option being typed. */
export function slashGesture(
  world: World,
  name: string,
  given: SlashOptions,
  focused?: string,
): Gesture {
  const command = world.commands.find(
    (one) => one.name === name && one.type === ApplicationCommandType.ChatInput,
  );
  if (!command) throw new Error(`The bot has registered no /${name}.`);
  const declared = command.options ?? [];
  const missing = declared.find((option) => option.required && !(option.name in given));
  if (missing && !focused) throw new Error(`/${name} needs its option "${missing.name}".`);

  const options = Object.entries(given).map(([key, value]) => {
    const option = declared.find((one) => one.name === key);
    if (!option) throw new Error(`/${name} has no option "${key}".`);
    const most = option.type === ApplicationCommandOptionType.String && option.max_length;
    if (most && String(value).length > most) {
      throw new Error(`"${key}" of /${name} takes at most ${most} characters.`);
    }
    return { name: key, type: option.type, value, ...(key === focused && { focused: true }) };
  });
  return {
    type: focused
      ? InteractionType.ApplicationCommandAutocomplete
      : InteractionType.ApplicationCommand,
    data: { id: command.id, name, type: command.type, options },
  };
}
