import { type APIApplicationCommand, ApplicationCommandType } from 'discord-api-types/v10';
import { z } from 'zod';
import type { World } from '../../model/world.js';
import { type Call, Created, type Routes } from '../call.js';
import { distinct } from '../components.js';
import { refuse, refuseField } from '../refusal.js';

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

const MOST_OF_TYPE: Record<number, number> = {
  [ApplicationCommandType.ChatInput]: 100,
  [ApplicationCommandType.User]: 15,
  [ApplicationCommandType.Message]: 15,
};

/** The commands of every server, or those of one. */
interface Scope {
  commands: APIApplicationCommand[];
  guildId?: string;
}

/** A command keeps its id for as long as it keeps its name and type. */
function registered(world: World, scope: Scope, command: CommandBody): APIApplicationCommand {
  const earlier = scope.commands.find(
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
    guild_id: scope.guildId,
    version: world.newId(),
  } as APIApplicationCommand;
}

function replace({ commands }: Scope, next: readonly APIApplicationCommand[]): void {
  if (!distinct(next.map(({ type, name }) => `${type} ${name}`)))
    refuseField('name', 'Application command names must be unique');
  for (const [type, most] of Object.entries(MOST_OF_TYPE))
    if (next.filter((command) => command.type === Number(type)).length > most) refuse(30032);
  commands.splice(0, commands.length, ...next);
}

const withoutTranslations = (commands: APIApplicationCommand[]): unknown =>
  JSON.parse(JSON.stringify(commands), (key, value) =>
    key.endsWith('_localizations') ? undefined : value,
  );

function routesAt(path: string, find: (call: Call) => Scope): Routes {
  const scopeOf = (call: Call) =>
    call.param('application') === call.world.bot.id ? find(call) : refuse(10002);
  return {
    [`GET ${path}`]: (call) => {
      const { commands } = scopeOf(call);
      return call.query(listQuery).with_localizations ? commands : withoutTranslations(commands);
    },

    [`PUT ${path}`]: (call) => {
      const scope = scopeOf(call);
      const given = call.body(z.array(commandBody).max(130));
      replace(
        scope,
        given.map((one) => registered(call.world, scope, one)),
      );
      return scope.commands;
    },

    [`POST ${path}`]: (call) => {
      const scope = scopeOf(call);
      const command = registered(call.world, scope, call.body(commandBody));
      const index = scope.commands.findIndex(({ id }) => id === command.id);
      replace(
        scope,
        index < 0 ? [...scope.commands, command] : scope.commands.with(index, command),
      );
      return index < 0 ? new Created(command) : command;
    },

    [`DELETE ${path}/:command`]: (call) => {
      const { commands } = scopeOf(call);
      const index = commands.findIndex(({ id }) => id === call.param('command'));
      commands.splice(index < 0 ? refuse(10063) : index, 1);
    },
  };
}

export const commandRoutes: Routes = {
  ...routesAt('/applications/:application/commands', ({ world }) => world),
  ...routesAt('/applications/:application/guilds/:guild/commands', ({ guild }) => ({
    commands: guild.commands,
    guildId: guild.id,
  })),
};
