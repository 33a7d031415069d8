import { GuildFeature } from 'discord-api-types/v10';
import { z } from 'zod';
import type { Invite } from '../../model/invite.js';
import { holds } from '../../model/permissions.js';
import { type Call, moment, type Routes } from '../call.js';
import { refuse, refuseField } from '../refusal.js';

const DAY = 86_400_000;

const guildBody = z.strictObject({
  name: z.string().min(2).max(100).optional(),
  features: z.array(z.enum(GuildFeature)).optional(),
});
const incidentBody = z.object({
  invites_disabled_until: moment.nullish(),
  dms_disabled_until: moment.nullish(),
});

const liveInvites = ({ world }: Call): Invite[] =>
  [...world.invites.values()].filter((invite) => !invite.expired);

function inviteOf(call: Call): Invite {
  const invite = call.world.invites.get(call.param('code'));
  return invite && !invite.expired ? invite : refuse(10006);
}

export const guildRoutes: Routes = {
  'GET /guilds/:guild': ({ guild }) => ({
    ...guild.payload(),
    approximate_member_count: guild.members.size,
  }),

  'PATCH /guilds/:guild': (call) => {
    call.need('ManageGuild');
    call.guild.edit(call.body(guildBody));
    return call.guild.payload();
  },

  'PUT /guilds/:guild/incident-actions': (call) => {
    const { guild, world } = call;
    call.need('ManageGuild');
    const body = call.body(incidentBody);
    for (const [field, until] of Object.entries(body)) {
      if (until && until > world.clock.now() + DAY) refuseField(field, 'At most 24 hours ahead');
    }
    const { invites_disabled_until: invites, dms_disabled_until: dms } = body;
    guild.edit({
      ...(invites !== undefined && { invitesDisabledUntil: invites }),
      ...(dms !== undefined && { dmsDisabledUntil: dms }),
    });
    return guild.incidentsPayload();
  },

  'GET /guilds/:guild/emojis': ({ guild }) => guild.emojis,

  'GET /guilds/:guild/roles': ({ guild }) => guild.payload().roles,
  'GET /guilds/:guild/roles/:role': ({ role }) => role.payload(),

  'GET /guilds/:guild/roles/member-counts': ({ guild }) => {
    const counts: Record<string, number> = {};
    for (const id of guild.roles.keys()) if (id !== guild.id) counts[id] = 0;
    for (const member of guild.members.all) {
      for (const { id } of member.roles) counts[id] = (counts[id] ?? 0) + 1;
    }
    return counts;
  },

  'DELETE /guilds/:guild/roles/:role': (call) => {
    const { guild, role } = call;
    call.need('ManageRoles');
    if (role === guild.everyone || role.managed) refuse(50028);
    if (!guild.me.topRole.outranks(role)) refuse(50013);
    role.delete();
  },

  'GET /guilds/:guild/invites': (call) => {
    const manages = call.may('ManageGuild');
    if (!manages) call.need('ViewAuditLog');
    return liveInvites(call)
      .filter((invite) => invite.channel.guild === call.guild)
      .map((invite) => (manages ? invite.payloadWithUsage() : invite.payload()));
  },

  'GET /channels/:channel/invites': (call) => {
    call.need('ManageChannels');
    return liveInvites(call)
      .filter((invite) => invite.channel === call.channel)
      .map((invite) => invite.payloadWithUsage());
  },

  'GET /invites/:code': (call) => inviteOf(call).payload(),

  'DELETE /invites/:code': (call) => {
    const invite = inviteOf(call);
    const { me } = invite.channel.guild;
    if (
      !holds(me.permissions, 'ManageGuild') &&
      !invite.channel.allows(me.user, 'ManageChannels')
    ) {
      refuse(50013);
    }
    invite.delete();
    return invite.payload();
  },
};
