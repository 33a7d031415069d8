import type { Permission } from '../../spell/words/needs.js';
import type { Actor } from './server-view.js';
import { eachOf } from './server-view.js';

/** Whoever holds one of these has been trusted with power over others. */
export const MODERATORS_PERMISSIONS = [
  'Administrator',
  'BanMembers',
  'DeafenMembers',
  'KickMembers',
  'ManageChannels',
  'ManageGuild',
  'ManageMessages',
  'ManageNicknames',
  'ManageRoles',
  'ManageThreads',
  'ManageWebhooks',
  'ModerateMembers',
  'MoveMembers',
  'MuteMembers',
  'PinMessages',
  'ViewAuditLog',
] as const;

export function isModerator(actor: Actor, channelId: string): boolean {
  const lacking = (it: Actor) =>
    it.lacks(MODERATORS_PERMISSIONS as readonly Permission[], channelId);
  return eachOf(actor).every((it) => lacking(it).length < MODERATORS_PERMISSIONS.length);
}
