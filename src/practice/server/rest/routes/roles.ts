import { z } from 'zod';
import type { Role, RoleChanges } from '../../model/role.js';
import { type Call, permissionMask, type Routes, snowflake } from '../call.js';
import { refuse } from '../refusal.js';

const MOST_ROLES = 250;

const color = z.int().min(0).max(0xffffff).nullish();
const roleBody = z.strictObject({
  name: z.string().min(1).max(100).nullish(),
  permissions: permissionMask.nullish(),
  color,
  colors: z.object({ primary_color: color }).nullish(),
  hoist: z.boolean().nullish(),
  mentionable: z.boolean().nullish(),
  icon: z.null().optional(),
  unicode_emoji: z.null().optional(),
});
const orderBody = z.array(z.object({ id: snowflake, position: z.int().min(0) }));

function needRankAbove(call: Call, role: Role): void {
  call.need('ManageRoles');
  if (!call.guild.me.topRole.outranks(role)) refuse(50013);
}

/** The bot can give a role only the permissions that it holds itself. */
function roleChanges(call: Call, had: bigint): RoleChanges {
  const { name, permissions, colors, color, hoist, mentionable } = call.body(roleBody);
  if (((permissions ?? had) & ~had & ~call.guild.me.permissions) !== 0n) refuse(50013);
  const changes = { name, permissions, hoist, mentionable, color: colors?.primary_color ?? color };
  return Object.fromEntries(
    Object.entries(changes).filter(([, value]) => value !== undefined && value !== null),
  );
}

export const roleRoutes: Routes = {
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

  'POST /guilds/:guild/roles': (call) => {
    const { guild } = call;
    call.need('ManageRoles');
    const changes = roleChanges(call, 0n);
    if (guild.roles.size >= MOST_ROLES) refuse(30005);
    // It is the lowest role: of two at one position, the younger ranks below.
    const usual = { position: 1, permissions: guild.everyone.permissions };
    const role = guild.addRole('new role', { ...usual, ...changes });
    return guild.auditLog.created(role, call.blame).payload();
  },

  'PATCH /guilds/:guild/roles': (call) => {
    const { guild } = call;
    call.need('ManageRoles');
    const moves = call
      .body(orderBody)
      .map(({ id, position }) => ({ role: guild.roles.get(id) ?? refuse(10011), position }))
      .filter(({ role, position }) => role.position !== position);
    for (const { role, position } of moves) {
      if (role === guild.everyone) refuse(50028);
      needRankAbove(call, role);
      if (position >= guild.me.topRole.position) refuse(50013);
    }
    for (const { role, position } of moves) role.edit({ position });
    return guild.payload().roles;
  },

  'PATCH /guilds/:guild/roles/:role': (call) => {
    const { role } = call;
    needRankAbove(call, role);
    const changes = roleChanges(call, role.permissions);
    role.guild.auditLog.edit(role, call.blame, () => role.edit(changes));
    return role.payload();
  },

  'DELETE /guilds/:guild/roles/:role': (call) => {
    const { guild, role } = call;
    call.need('ManageRoles');
    if (role === guild.everyone || role.managed) refuse(50028);
    needRankAbove(call, role);
    guild.auditLog.destroy(role, call.blame);
  },
};
