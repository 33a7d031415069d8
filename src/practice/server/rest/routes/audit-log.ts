import type { RESTGetAPIAuditLogResult } from 'discord.js';
import { z } from 'zod';
import { DAY } from '../../../../time/duration.js';
import { entryPayload } from '../../audit/audit-log.js';
import { compareIds } from '../../model/snowflakes.js';
import { pageSize, type Routes, snowflake } from '../call.js';

const ENTRY_LIFE = 45 * DAY;

const listQuery = z.object({
  action_type: z.coerce.number().optional(),
  user_id: snowflake.optional(),
  target_id: snowflake.optional(),
  after: snowflake.optional(),
  before: snowflake.optional(),
  limit: pageSize(100, 50),
});

export const auditLogRoutes: Routes = {
  /** Newest first, but oldest first with `after`. */
  'GET /guilds/:guild/audit-logs': (call): RESTGetAPIAuditLogResult => {
    const { guild, world } = call;
    call.need('ViewAuditLog');
    const { action_type, user_id, target_id, before, after, limit } = call.query(listQuery);
    const oldest = world.ids.at(world.clock.now() - ENTRY_LIFE);
    const log = guild.auditLog;
    const entries = (after ? log.after(after, log.size) : log.before(before, log.size).reverse())
      .filter(({ id }) => compareIds(id, oldest) >= 0 && (!before || compareIds(id, before) < 0))
      .filter(({ type, by }) => type === (action_type ?? type) && by.id === (user_id ?? by.id))
      .filter(({ targetId }) => targetId === (target_id ?? targetId))
      .slice(0, limit);
    const ids = [...new Set(entries.flatMap(({ by, targetId }) => [by.id, targetId ?? '']))];
    return {
      audit_log_entries: entries.map(entryPayload),
      users: ids.flatMap((id) => world.users.get(id)?.payload() ?? []),
      threads: ids.flatMap((id) => guild.threads.get(id)?.payload() ?? []),
      webhooks: ids.flatMap((id) => guild.webhooks.get(id)?.payload() ?? []),
      application_commands: [],
      auto_moderation_rules: [],
      guild_scheduled_events: [],
      integrations: [],
    };
  },
};
