import {
  allMembers,
  type Context,
  inSlices,
  parseAs,
  Refusal,
  tome,
  type ValueType,
} from 'arcana-bot';
import type { GuildMember, PermissionOverwrites, Role } from 'discord.js';
import { oldestFirst } from './lib/channels.js';

const POWERS =
  /^(Admin|Ban|Kick|Manage|Moderate|Mute|Deafen|Move|Pin|MentionEveryone|ViewAuditLog)/;

/** Making a role sticky gives it to people, so it takes the rank that granting would. */
const roleInReach: ValueType<Role> = {
  description: 'a role: a mention, an id or a name',
  kind: 'roles',
  suggest: ({ guild }) => guild.roles.cache.map(({ name }) => name),
  store: ({ id }) => id,
  async parse(text, call) {
    const role = await parseAs('role', text, call);
    if (ranksAbove(call.caster, role)) return role;
    throw new Refusal(`${role} is ranked at or above you.`);
  },
};

function ranksAbove(member: GuildMember | null, role: Role): boolean {
  return (
    member?.id === role.guild.ownerId || (member?.roles.highest.comparePositionTo(role) ?? 0) > 0
  );
}

const settings = {
  // The bot itself reads this one, as it takes the record to tell who had a role.
  sticky: {
    value: roleInReach,
    many: true,
    description:
      "Given back to members who leave and rejoin, unless it has a moderator's permission",
  },
} as const;

function fixed(role: Role): string | false {
  if (role.id === role.guild.id) return 'everyone has that role';
  return role.managed && 'an integration manages that role';
}

function overwritesOf({ id, guild }: Role): PermissionOverwrites[] {
  return [...guild.channels.cache.values()].flatMap((channel) =>
    channel.isThread() ? [] : (channel.permissionOverwrites.cache.get(id) ?? []),
  );
}

function isPowerful(role: Role): boolean {
  const given = [role.permissions, ...overwritesOf(role).map(({ allow }) => allow)];
  return given.some((permissions) => permissions.toArray().some((name) => POWERS.test(name)));
}

/** A role that gives nothing, such as Muted, can only be a restriction. */
function givesAccess(role: Role): boolean {
  if (!role.guild.roles.everyone.permissions.has(role.permissions)) return true;
  const overwrites = overwritesOf(role);
  return (
    overwrites.some(({ allow }) => allow.bitfield) && !overwrites.some(({ deny }) => deny.bitfield)
  );
}

async function rolesInUse(call: Context): Promise<Set<string>> {
  const ids = new Set<string>();
  await inSlices(await allMembers(call), (members) => {
    for (const member of members) for (const id of member.roles.cache.keys()) ids.add(id);
  });
  return ids;
}

export default tome('roles', { description: 'Roles, and granting them', settings }, (t) => {
  for (const [word, held] of [
    ['grant', true],
    ['revoke', false],
  ] as const) {
    t.action(word, {
      description: held ? 'Gives members a role' : 'Takes a role from members',
      examples: held
        ? ['members humans @Member grant', '@x grant:"Event Host" for:3d']
        : ['@x revoke:Member'],
      synonyms: held ? ['addrole', 'giverole', 'give', 'role'] : ['removerole', 'takerole', 'take'],
      kind: 'members',
      with: 'roles',
      permission: 'ManageRoles',
      done: held ? 'Granted $ to' : 'Revoked $ from',
      already: held ? 'already has the role' : 'does not have the role',
      state: 'role',
      alwaysEnds: held,
      skip: (_, { other }) => fixed(other),
      outlastsLeaving: ({ other }, removed) =>
        !isPowerful(other) && (!removed || (held && !givesAccess(other))),
      read: (member, { other }) => member.roles.cache.has(other.id),
      want: () => held,
      write: (member, isHeld, { other, auditReason }) =>
        member.roles[isHeld ? 'add' : 'remove'](other, auditReason),
    });
  }

  t.action('toggle', {
    description: 'Gives members a role, or takes it from those who have it',
    examples: ['@x toggle:Member'],
    kind: 'members',
    with: 'roles',
    permission: 'ManageRoles',
    done: 'Toggled $ for',
    state: 'role',
    toggles: true,
    skip: (_, { other }) => fixed(other),
    outlastsLeaving: ({ other }, removed) => !isPowerful(other) && !removed,
    read: (member, { other }) => member.roles.cache.has(other.id),
    want: (member, { other }) => !member.roles.cache.has(other.id),
    write: (member, isHeld, { other, auditReason }) =>
      member.roles[isHeld ? 'add' : 'remove'](other, auditReason),
  });

  t.ritual('strip', 'roles assignable revoke', 'After members, takes away all their roles');

  t.chapter({ kind: 'roles' }, (roles) => {
    roles.type('roles', {
      description: "The server's roles",
      examples: ['roles'],
      get: ({ guild }) => [...guild.roles.cache.values()].sort(oldestFirst),
    });
    roles.filter('empty', {
      description: 'Roles that nobody has',
      examples: ['roles empty'],
      synonyms: ['unused'],
      intent: 'GuildMembers',
      prepare: rolesInUse,
      test: (role, _, inUse) => !inUse.has(role.id),
    });
    roles.filter('can', {
      description: 'Roles that give this permission',
      examples: ['roles can:mention-everyone'],
      value: 'permission',
      test: ({ permissions }, { value }) => permissions.has(value),
    });
    roles.filter('mentionable', {
      description: 'Roles that anyone can ping',
      examples: ['roles mentionable'],
      test: (role) => role.mentionable,
    });
    roles.filter('managed', {
      description: 'Roles that belong to a bot or an integration',
      examples: ['roles not managed empty'],
      test: (role) => role.managed,
    });
    roles.filter('created', {
      description: 'Roles made within this long',
      examples: ['roles created:1h'],
      value: 'duration',
      test: ({ createdTimestamp }, { value, now }) => createdTimestamp >= now - value,
    });
    roles.filter('assignable', {
      description: 'Roles that you and I can grant',
      examples: ['@x roles assignable revoke'],
      test: (role, { caster, offerer, guild }) =>
        !fixed(role) && [offerer ?? caster, guild.members.me].every((it) => ranksAbove(it, role)),
    });
    roles.filter('of', {
      description: 'Roles that this member has',
      examples: ['roles of:@x'],
      value: 'member',
      test: (role, { value, guild }) => role.id !== guild.id && value.roles.cache.has(role.id),
    });
    roles.selector('holders', {
      description: 'The members who have any of these roles',
      examples: ['@Staff holders in-voice'],
      gives: 'members',
      intent: 'GuildMembers',
      async select(some, call) {
        const ids = some.map(({ id }) => id);
        const holders: GuildMember[] = [];
        await inSlices(await allMembers(call), (members) =>
          holders.push(...members.filter((member) => member.roles.cache.hasAny(...ids))),
        );
        return holders;
      },
    });
    roles.action('delete', {
      description: 'Deletes roles. It always asks first',
      examples: ['roles empty delete'],
      permission: 'ManageRoles',
      done: 'Deleted',
      confirm: 'always',
      repeatable: true,
      skip: fixed,
      apply: (role, { auditReason }) => role.delete(auditReason),
    });
  });
});
