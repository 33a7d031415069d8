import { PermissionFlagsBits } from 'discord-api-types/v10';

export type Permission = keyof typeof PermissionFlagsBits;

const PERMISSIONS = Object.keys(PermissionFlagsBits) as Permission[];

export function maskOf(permissions: readonly Permission[]): bigint {
  let mask = 0n;
  for (const name of permissions) {
    if (!(name in PermissionFlagsBits)) throw new Error(`Discord has no permission "${name}".`);
    mask |= PermissionFlagsBits[name];
  }
  return mask;
}

export const holds = (mask: bigint, permission: Permission): boolean =>
  (mask & PermissionFlagsBits[permission]) !== 0n;

export const namesIn = (mask: bigint): Permission[] =>
  PERMISSIONS.filter((name) => holds(mask, name));

export const ALL_PERMISSIONS = maskOf(PERMISSIONS);

export const KEPT_IN_TIMEOUT = maskOf(['ViewChannel', 'ReadMessageHistory']);

export const VOID_WITHOUT_SEND = maskOf([
  'MentionEveryone',
  'SendTTSMessages',
  'AttachFiles',
  'EmbedLinks',
]);

export const VOID_WITHOUT_CONNECT = maskOf([
  'ManageChannels',
  'ManageRoles',
  'Speak',
  'Stream',
  'MoveMembers',
  'MuteMembers',
  'DeafenMembers',
]);

/** Where a server demands two-factor sign-in, these need it of the bot's owner. */
export const ELEVATED = maskOf([
  'KickMembers',
  'BanMembers',
  'ManageGuild',
  'ManageChannels',
  'ManageRoles',
  'ManageMessages',
  'ManageThreads',
]);

/** What @everyone holds in a new server. */
export const EVERYDAY_PERMISSIONS: readonly Permission[] = [
  'ViewChannel',
  'ReadMessageHistory',
  'SendMessages',
  'SendMessagesInThreads',
  'CreatePublicThreads',
  'CreatePrivateThreads',
  'CreateInstantInvite',
  'AddReactions',
  'AttachFiles',
  'EmbedLinks',
  'UseExternalEmojis',
  'UseApplicationCommands',
  'ChangeNickname',
  'Connect',
  'Speak',
  'Stream',
];

export const MODERATION_PERMISSIONS: readonly Permission[] = [
  'KickMembers',
  'BanMembers',
  'ModerateMembers',
  'ManageGuild',
  'ManageChannels',
  'ManageRoles',
  'ManageNicknames',
  'ManageMessages',
  'ManageThreads',
  'PinMessages',
  'ViewAuditLog',
  'MoveMembers',
  'MuteMembers',
  'DeafenMembers',
];
