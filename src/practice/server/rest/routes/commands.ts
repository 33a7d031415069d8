import { type APIApplicationCommand, ApplicationCommandType } from 'discord-api-types/v10';
import { z } from 'zod';
import type { World } from '../../model/world.js';
import { type Call, Created, type Routes } from '../call.js';
import { refuse } from '../refusal.js';

const commandName = z.string().regex(/^[-_\p{Ll}\p{Lo}\p{N}]{1,32}$/u);
const description = z.string().min(1).max(100);
const option = z.looseObject({
  name: commandName,
  description,
  required: z.boolean().optional(),
  max_length: z.int().min(1).max(6000).optional(),
});
const slashCommand = z.looseObject({
  type: z.literal(ApplicationCommandType.ChatInput).default(ApplicationCommandType.ChatInput),
  name: commandName,
  description,
  options: z
    .array(option)
    .max(25)
    .refine(
      (all) => all.every((one, i) => i === 0 || !one.required || all[i - 1]?.required),
      'Required options must come first',
    )
    .optional(),
});
const menuCommand = z.looseObject({
  type: z.literal([ApplicationCommandType.User, ApplicationCommandType.Message]),
  name: z.string().min(1).max(32),
  description: z.literal('').default(''),
});
const commandBody = z.union([slashCommand, menuCommand]);
type CommandBody = z.infer<typeof commandBody>;
const listQuery = z.object({ with_localizations: z.stringbool().default(false) });

function commandsOf(call: Call): APIApplicationCommand[] {
  return call.param('application') === call.world.bot.id ? call.world.commands : refuse(10002);
}

/** A command keeps its id for as long as it keeps its name and type. */
function registered(world: World, command: CommandBody): APIApplicationCommand {
  const earlier = world.commands.find(
    ({ name, type }) => name === command.name && type === command.type,
  );
  return {
    default_member_permissions: null,
    dm_permission: true,
    contexts: null,
    integration_types: [0],
    nsfw: false,
    ...command,
    id: earlier?.id ?? world.newId(),
    application_id: world.bot.id,
    version: world.newId(),
  } as APIApplicationCommand;
}

const withoutTranslations = (commands: APIApplicationCommand[]): unknown =>
  JSON.parse(JSON.stringify(commands), (key, value) =>
    key.endsWith('_localizations') ? undefined : value,
  );

export const commandRoutes: Routes = {
  'GET /applications/:application/commands': (call) =>
    call.query(listQuery).with_localizations
      ? commandsOf(call)
      : withoutTranslations(commandsOf(call)),

  'PUT /applications/:application/commands': (call) => {
    const commands = commandsOf(call);
    const given = call.body(z.array(commandBody).max(130));
    commands.splice(0, commands.length, ...given.map((one) => registered(call.world, one)));
    return commands;
  },

  'POST /applications/:application/commands': (call) => {
    const commands = commandsOf(call);
    const command = registered(call.world, call.body(commandBody));
    const index = commands.findIndex(({ id }) => id === command.id);
    commands[index < 0 ? commands.length : index] = command;
    return index < 0 ? new Created(command) : command;
  },

  'DELETE /applications/:application/commands/:command': (call) => {
    const commands = commandsOf(call);
    const index = commands.findIndex(({ id }) => id === call.param('command'));
    commands.splice(index < 0 ? refuse(10063) : index, 1);
  },
};
