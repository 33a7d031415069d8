import {
  type APIAuditLogChange,
  type APIAuditLogEntry,
  AuditLogEvent,
} from 'discord-api-types/v10';
import type { Guild } from './guild.js';
import { IdList } from './id-list.js';
import type { Member, MemberChanges } from './member.js';
import { holds } from './permissions.js';
import type { Role } from './role.js';
import { timestampOrNull } from './timestamps.js';
import type { User } from './user.js';

/** Who answers for a change, and why they made it. */
export interface Blame {
  by: User;
  reason?: string | null;
}

export interface AuditEntry extends Blame {
  id: string;
  type: AuditLogEvent;
  target: User;
  changes?: APIAuditLogChange[];
}

/** Of all that Discord's audit log holds, only what is done to members is kept here. */
export class AuditLog extends IdList<AuditEntry> {
  constructor(private readonly guild: Guild) {
    super();
  }

  record(deed: Omit<AuditEntry, 'id'>, at = this.guild.world.clock.now()): void {
    const { guild } = this;
    const entry = { ...deed, id: guild.world.ids.at(at) };
    this.add(entry);
    if (!holds(guild.me.permissions, 'ViewAuditLog')) return;
    guild.dispatch('GUILD_AUDIT_LOG_ENTRY_CREATE', () => ({
      ...entryPayload(entry),
      guild_id: guild.id,
    }));
  }

  /** Records how `member` differs from what they were `before`. */
  recordEdit(member: Member, before: Required<MemberChanges>, blame: Blame): void {
    const record = (type: AuditLogEvent, changes: object[]) => {
      if (changes.length === 0) return;
      this.record({ ...blame, type, target: member.user, changes: changes as APIAuditLogChange[] });
    };
    record(AuditLogEvent.MemberUpdate, [
      ...valueChange('nick', before.nick, member.nick),
      ...valueChange(
        'communication_disabled_until',
        timestampOrNull(before.timeoutUntil),
        timestampOrNull(member.timeoutUntil),
      ),
    ]);
    record(AuditLogEvent.MemberRoleUpdate, [
      ...roleChange('$add', member.roles, before.roles),
      ...roleChange('$remove', before.roles, member.roles),
    ]);
  }
}

export function entryPayload(entry: AuditEntry): APIAuditLogEntry {
  return {
    id: entry.id,
    action_type: entry.type,
    user_id: entry.by.id,
    target_id: entry.target.id,
    reason: entry.reason ?? undefined,
    changes: entry.changes,
  };
}

function valueChange(key: string, before: string | null, after: string | null): object[] {
  if (before === after) return [];
  return [{ key, old_value: before ?? undefined, new_value: after ?? undefined }];
}

function roleChange(key: string, roles: readonly Role[], except: readonly Role[]): object[] {
  const changed = roles.filter((role) => !except.includes(role));
  return changed.length > 0
    ? [{ key, new_value: changed.map(({ id, name }) => ({ id, name })) }]
    : [];
}
