import { GuildFeature } from 'discord-api-types/v10';
import { z } from 'zod';
import { moment, type Routes, snowflake } from '../call.js';
import { refuseField } from '../refusal.js';

const DAY = 86_400_000;

const guildBody = z.strictObject({
  name: z.string().min(2).max(100).optional(),
  features: z.array(z.enum(GuildFeature)).optional(),
  description: z.string().max(300).nullish(),
  verification_level: z.int().min(0).max(4).optional(),
  default_message_notifications: z.int().min(0).max(1).optional(),
  explicit_content_filter: z.int().min(0).max(2).optional(),
  system_channel_id: snowflake.nullish(),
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
    const { guild } = call;
    const { name = guild.name, features = guild.features, ...given } = call.body(guildBody);
    const settings = { ...guild.settings, ...given };
    guild.auditLog.edit(guild, call.blame, () => guild.edit({ name, features, settings }));
    return guild.payload();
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
