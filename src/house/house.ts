import type { Schedules } from '../automation/schedules/schedules.js';
import type { ServerLinks } from '../bot/model/server-view.js';
import type { Services } from '../bot/run/services.js';
import type { RunningCasts } from '../bot/running-casts.js';
import type { AuditLogs } from '../discord/audit/reader.js';
import type { TomeRegistry } from '../tomes/tome-registry.js';

/** What house tomes are handed besides the cast. */
export interface House {
  readonly services: Services;
  readonly registry: TomeRegistry;
  readonly casts: RunningCasts;
  readonly links: ServerLinks;
  readonly schedules: Schedules;
  readonly auditLogs: AuditLogs;
  readonly retentionDays: number;
  isOwner(userId: string): boolean;
}

/** The tomes are defined before the parts that they manage exist, and ask for them when cast. */
export type GetHouse = () => House;

/** What a house word needs that only those who manage the server may use. */
export const MANAGERS = { permission: 'ManageGuild', botPermission: 'none' } as const;
