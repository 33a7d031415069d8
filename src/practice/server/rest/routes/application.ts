import {
  type APIApplication,
  type APIApplicationCommand,
  type APIGatewayBotInfo,
  ApplicationCommandType,
  type RESTAPIPartialCurrentUserGuild,
} from 'discord-api-types/v10';
import { z } from 'zod';
import { gatewayUrl } from '../../gateway/session.js';
import { type Call, pageSize, type Routes, snowflake } from '../call.js';
import { refuse } from '../refusal.js';

const commandName = z.string().regex(/^[-_\p{Ll}\p{Lo}\p{N}]{1,32}$/u);
const description = z.string().min(1).max(100);
const option = z.looseObject({
  name: commandName,
  description,
  required: z.boolean().optional(),
  max_length: z.int().min(1).max(6000).optional(),
});
const commandsBody = z
  .array(
    z.looseObject({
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
    }),
  )
  .max(100);

const guildsQuery = z.object({ after: snowflake.default('0'), limit: pageSize(200, 200) });
const directBody = z.object({ recipient_id: snowflake });

function application({ world }: Call): APIApplication {
  return {
    id: world.bot.id,
    name: world.bot.name,
    bot: world.bot.payload(),
    owner: world.botOwner.payload(),
    flags: world.applicationFlags,
    flags_new: String(world.applicationFlags),
    approximate_guild_count: world.guilds.size,
    team: null,
    icon: null,
    description: '',
    summary: '',
    verify_key: '',
    bot_public: false,
    bot_require_code_grant: false,
  };
}

function needOwnApplication(call: Call): void {
  if (call.param('application') !== call.world.bot.id) refuse(10002);
}

export const applicationRoutes: Routes = {
  'GET /gateway/bot': ({ world }): APIGatewayBotInfo => ({
    url: gatewayUrl(world),
    shards: Math.max(1, Math.ceil(world.guilds.size / 1000)),
    session_start_limit: { total: 1000, remaining: 1000, reset_after: 0, max_concurrency: 16 },
  }),

  'GET /applications/@me': application,
  'GET /oauth2/applications/@me': application,

  'GET /applications/:application/commands': (call) => {
    needOwnApplication(call);
    return call.world.commands;
  },

  'PUT /applications/:application/commands': (call) => {
    const { world } = call;
    needOwnApplication(call);
    world.commands = call.body(commandsBody).map(
      (command) =>
        ({
          type: ApplicationCommandType.ChatInput,
          default_member_permissions: null,
          dm_permission: true,
          contexts: null,
          integration_types: [0],
          nsfw: false,
          ...command,
          id: world.commands.find(({ name }) => name === command.name)?.id ?? world.newId(),
          application_id: world.bot.id,
          version: world.newId(),
        }) as APIApplicationCommand,
    );
    return world.commands;
  },

  'GET /users/@me': ({ world }) => world.bot.payload(),
  'GET /users/:user': ({ user }) => user.payload(),

  'GET /users/@me/guilds': (call): RESTAPIPartialCurrentUserGuild[] => {
    const { after, limit } = call.query(guildsQuery);
    return call.world.guilds.after(after, limit).map(({ id, name, features, me }) => ({
      id,
      name,
      features,
      permissions: String(me.permissions),
      owner: false,
      icon: null,
      banner: null,
    }));
  },

  'POST /users/@me/channels': (call) => {
    const user = call.world.users.get(call.body(directBody).recipient_id) ?? refuse(10013);
    return call.world.directChannelOf(user).payload();
  },
};
