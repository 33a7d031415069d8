import { GuildFeature } from 'discord-api-types/v10';
import { z } from 'zod';
import { moment, type Routes } from '../call.js';
import { refuseField } from '../refusal.js';

const DAY = 86_400_000;

const guildBody = z.strictObject({
  name: z.string().min(2).max(100).optional(),
  features: z.array(z.enum(GuildFeature)).optional(),
});
const incidentBody = z.object({
  invites_disabled_until: moment.nullish(),
  dms_disabled_until: moment.nullish(),
});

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
    const { guild } = call;
    call.need('ManageGuild');
    const body = call.body(incidentBody);
    for (const [field, until] of Object.entries(body)) {
      if (until && until > call.now + DAY) refuseField(field, 'At most 24 hours ahead');
    }
    // A field that is left out is reset.
    guild.edit({
      invitesDisabledUntil: body.invites_disabled_until ?? null,
      dmsDisabledUntil: body.dms_disabled_until ?? null,
    });
    return guild.incidentsPayload();
  },

  'GET /guilds/:guild/emojis': ({ guild }) => guild.emojis,
};
