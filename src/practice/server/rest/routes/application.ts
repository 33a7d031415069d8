import type { APIGatewayBotInfo, RESTAPIPartialCurrentUserGuild } from 'discord-api-types/v10';
import { z } from 'zod';
import { gatewayUrl } from '../../gateway/session.js';
import { type Call, pageSize, type Routes, snowflake } from '../call.js';
import { refuse } from '../refusal.js';

const guildsQuery = z.object({ after: snowflake.default('0'), limit: pageSize(200, 200) });
const directBody = z.object({ recipient_id: snowflake });

function application({ world }: Call) {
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
    type: null,
    redirect_uris: [],
    explicit_content_filter: 0,
    eligible_oauth2_scopes: [],
    interactions_endpoint_url: null,
    role_connections_verification_url: null,
    approximate_user_install_count: 0,
    approximate_user_authorization_count: 0,
    bot_public: false,
    bot_require_code_grant: false,
  };
}

export const applicationRoutes: Routes = {
  'GET /gateway/bot': ({ world }): APIGatewayBotInfo => ({
    url: gatewayUrl(world),
    shards: Math.max(1, Math.ceil(world.guilds.size / 1000)),
    session_start_limit: { total: 1000, remaining: 1000, reset_after: 0, max_concurrency: 16 },
  }),

  'GET /applications/@me': application,
  'GET /oauth2/applications/@me': application,

  'GET /users/@me': ({ world }) => ({
    ...world.bot.payload(),
    mfa_enabled: !world.conditions.requiresTwoFactor,
    locale: 'en-US',
  }),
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
    if (!user.directChannel && call.world.conditions.newDmsLeft-- <= 0) refuse(40003);
    return call.world.directChannelOf(user).payload();
  },
};
