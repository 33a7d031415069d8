import type { APIBan, RESTPostAPIGuildBulkBanResult } from 'discord-api-types/v10';
import { z } from 'zod';
import type { Ban } from '../../model/guild.js';
import type { User } from '../../model/user.js';
import { type Call, pageSize, type Routes, snowflake } from '../call.js';
import { refuse } from '../refusal.js';

const listQuery = z.object({
  before: snowflake.optional(),
  after: snowflake.default('0'),
  limit: pageSize(1000, 1000),
});
const banBody = z.object({ delete_message_seconds: z.int().min(0).max(604_800).default(0) });
const bulkBody = banBody.extend({ user_ids: z.array(snowflake).min(1).max(200) });

const banPayload = ({ user, reason }: Ban): APIBan => ({ user: user.payload(), reason });

function banOf(call: Call): Ban {
  call.need('BanMembers');
  return call.guild.bans.get(call.param('user')) ?? refuse(10026);
}

function ban({ guild, world, sent }: Call, users: Set<User>, deleteSeconds: number): void {
  for (const user of users) guild.ban(user, sent.reason ?? null, world.bot);
  if (deleteSeconds === 0) return;
  const since = world.ids.at(world.clock.now() - deleteSeconds * 1000);
  for (const channel of guild.channelsAndThreads) {
    const recent = channel.history.after(since, Number.POSITIVE_INFINITY);
    channel.deleteMessages(recent.filter((message) => users.has(message.author)));
  }
}

export const banRoutes: Routes = {
  'GET /guilds/:guild/bans': (call) => {
    call.need('BanMembers');
    const { bans } = call.guild;
    const { before, after, limit } = call.query(listQuery);
    return (before ? bans.before(before, limit) : bans.after(after, limit)).map(banPayload);
  },

  'GET /guilds/:guild/bans/:user': (call) => banPayload(banOf(call)),

  'PUT /guilds/:guild/bans/:user': (call) => {
    const { guild, user } = call;
    call.need('BanMembers');
    const { delete_message_seconds } = call.body(banBody);
    const member = guild.members.get(user.id);
    if (member) call.needRankAbove(member);
    if (!guild.bans.get(user.id)) ban(call, new Set([user]), delete_message_seconds);
  },

  'DELETE /guilds/:guild/bans/:user': (call) => call.guild.unban(banOf(call).user, call.blame),

  'POST /guilds/:guild/bulk-ban': (call): RESTPostAPIGuildBulkBanResult => {
    const { guild, world } = call;
    call.need('BanMembers', 'ManageGuild');
    const { user_ids, delete_message_seconds } = call.body(bulkBody);
    const users = new Set<User>();
    const failed: string[] = [];
    for (const id of user_ids) {
      const user = world.users.get(id);
      const member = guild.members.get(id);
      if (user && !guild.bans.get(id) && (!member || guild.me.outranks(member))) users.add(user);
      else failed.push(id);
    }
    if (users.size === 0) refuse(500000);
    ban(call, users, delete_message_seconds);
    return { banned_users: [...users].map(({ id }) => id), failed_users: failed };
  },
};
