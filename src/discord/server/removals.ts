import type { Guild } from 'discord.js';
import { AuditLogEvent } from 'discord-api-types/v10';

const PAGE = 100;

/** Whether the audit log has a kick or ban of the user after that time, or cannot rule one out. */
export async function wasRemoved(guild: Guild, userId: string, since: number): Promise<boolean> {
  if (!guild.members.me?.permissions.has('ViewAuditLog')) return true;
  for (const type of [AuditLogEvent.MemberKick, AuditLogEvent.MemberBanAdd]) {
    const { entries } = await guild.fetchAuditLogs({ type, limit: PAGE });
    const later = entries.filter(({ createdTimestamp }) => createdTimestamp >= since);
    if (later.size === PAGE || later.some(({ targetId }) => targetId === userId)) return true;
  }
  return false;
}
