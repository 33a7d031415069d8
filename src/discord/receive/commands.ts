import {
  type APIApplicationCommand,
  type APIApplicationCommandBasicOption,
  ApplicationCommandOptionType,
  ApplicationCommandType,
  type REST,
  Routes,
} from 'discord.js';

interface Command {
  name: string;
  description: string;
  options?: readonly object[];
}

const { String: TEXT, Integer: INTEGER } = ApplicationCommandOptionType;

const COMMANDS: Command[] = [
  {
    name: 'cast',
    description: 'Cast a spell',
    options: [
      {
        type: TEXT,
        name: 'spell',
        description: 'Such as: members joined:1h count',
        required: true,
        autocomplete: true,
        max_length: 4000,
      },
    ],
  },
  {
    name: 'grimoire',
    description: 'Look up the words that spells are made of',
    options: [
      { type: TEXT, name: 'word', description: 'A word, a tome or a topic', autocomplete: true },
    ],
  },
  {
    name: 'undo',
    description: 'Take back your last cast',
    options: [{ type: INTEGER, name: 'cast', description: 'The number of another cast' }],
  },
];

export function isOurs(name: string): boolean {
  return COMMANDS.some((command) => command.name === name);
}

/** Discord adds fields of its own, and leaves out those that are false. */
function essenceOf({ name, description, options = [] }: Command): string {
  const essentials = (
    options as (APIApplicationCommandBasicOption & Record<string, unknown>)[]
  ).map((it) =>
    ['type', 'name', 'description', 'required', 'autocomplete', 'max_length'].map(
      (key) => it[key] || null,
    ),
  );
  return JSON.stringify([name, description, essentials]);
}

/** Registers the slash commands if they have changed. The application's others are kept. */
export async function registerCommands(rest: REST, applicationId: string): Promise<void> {
  const route = Routes.applicationCommands(applicationId);
  const query = new URLSearchParams({ with_localizations: 'true' });
  const registered = (await rest.get(route, { query })) as APIApplicationCommand[];
  const current = new Set(registered.map(essenceOf));
  if (COMMANDS.every((command) => current.has(essenceOf(command)))) return;
  const others = registered.filter(
    ({ name, type }) => type !== ApplicationCommandType.ChatInput || !isOurs(name),
  );
  await rest.put(route, { body: [...COMMANDS, ...others] });
}
