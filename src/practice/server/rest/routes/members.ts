import { z } from 'zod';
import { membersStartingWith } from '../../gateway/member-requests.js';
import type { Member, MemberChanges, VoiceChanges } from '../../model/member.js';
import { holds } from '../../model/permissions.js';
import type { Role } from '../../model/role.js';
import { type Call, moment, pageSize, type Routes, snowflake } from '../call.js';
import { refuse, refuseField } from '../refusal.js';

const LONGEST_TIMEOUT = 28 * 86_400_000;

const listQuery = z.object({ after: snowflake.default('0'), limit: pageSize(1000, 1) });
const searchQuery = z.object({ query: z.string().min(1), limit: pageSize(1000, 1) });
const nickBody = z.strictObject({ nick: z.string().max(32).nullish() });
const memberBody = nickBody.extend({
  roles: z.array(snowflake).optional(),
  communication_disabled_until: moment.nullish(),
  // discord.js sends this beside the field above, and Discord ignores it.
  communicationDisabledUntil: z.unknown().optional(),
  channel_id: snowflake.nullish(),
  mute: z.boolean().optional(),
  deaf: z.boolean().optional(),
});
type MemberBody = z.infer<typeof memberBody>;

function needPowerOver(call: Call, role: Role): void {
  const { everyone, me } = call.guild;
  call.need('ManageRoles');
  if (role === everyone) refuse(50028);
  if (role.managed || !me.topRole.outranks(role)) refuse(50013);
}

function memberChanges(call: Call, member: Member, body: MemberBody): MemberChanges {
  const { guild } = member;
  const { nick, communication_disabled_until: until } = body;
  const changes: MemberChanges = {};
  if (nick !== undefined) {
    call.need(member === guild.me ? 'ChangeNickname' : 'ManageNicknames');
    if (member !== guild.me) call.needRankAbove(member);
    changes.nick = nick || null;
  }
  if (until !== undefined) {
    call.need('ModerateMembers');
    call.needRankAbove(member);
    if (until !== null && holds(member.granted, 'Administrator')) refuse(50013);
    if (until !== null && until > call.now + LONGEST_TIMEOUT) {
      refuseField('communication_disabled_until', 'At most 28 days ahead');
    }
    changes.timeoutUntil = until;
  }
  if (body.roles) {
    call.need('ManageRoles');
    const roles = [...new Set(body.roles)]
      .filter((id) => id !== guild.id)
      .map((id) => guild.roles.get(id) ?? refuse(10011));
    for (const role of [...roles, ...member.roles]) {
      if (roles.includes(role) !== member.roles.includes(role)) needPowerOver(call, role);
    }
    changes.roles = roles;
  }
  return changes;
}

function voiceChanges(member: Member, { channel_id, mute, deaf }: MemberBody): VoiceChanges {
  const { me, channels } = member.guild;
  const changes: VoiceChanges = {};
  const need = (permission: 'MoveMembers' | 'MuteMembers' | 'DeafenMembers') => {
    if (!(member.voice ?? refuse(40032)).allows(me.user, permission)) refuse(50013);
  };
  if (channel_id !== undefined) {
    need('MoveMembers');
    const voice = channel_id === null ? null : (channels.get(channel_id) ?? refuse(10003));
    if (voice && voice.kind !== 'voice') refuse(50024);
    if (voice && !voice.allows(me.user, 'Connect')) refuse(50013);
    changes.voice = voice;
  }
  if (mute !== undefined) {
    need('MuteMembers');
    changes.mute = mute;
  }
  if (deaf !== undefined) {
    need('DeafenMembers');
    changes.deaf = deaf;
  }
  return changes;
}

/** Checks every field before it changes any. */
function editMember(call: Call, member: Member, body: MemberBody) {
  const changes = memberChanges(call, member, body);
  const voice = voiceChanges(member, body);
  member.guild.auditLog.edit(member, call.blame, () => {
    if (Object.keys(changes).length > 0) member.edit(changes);
    if (Object.keys(voice).length > 0) member.editVoice(voice);
  });
  return member.payload();
}

export const memberRoutes: Routes = {
  'GET /guilds/:guild/members': (call) => {
    if (!call.world.privilegedIntents.members) refuse(50001);
    const { after, limit } = call.query(listQuery);
    return call.guild.members.after(after, limit).map((member) => member.payload());
  },

  'GET /guilds/:guild/members/search': (call) => {
    const { query, limit } = call.query(searchQuery);
    return membersStartingWith(call.guild, query, limit).map((member) => member.payload());
  },

  'GET /guilds/:guild/members/:user': ({ member }) => member.payload(),
  'PATCH /guilds/:guild/members/@me': (call) =>
    editMember(call, call.guild.me, call.body(nickBody)),
  'PATCH /guilds/:guild/members/:user': (call) =>
    editMember(call, call.member, call.body(memberBody)),

  'DELETE /guilds/:guild/members/:user': (call) => {
    call.need('KickMembers');
    call.needRankAbove(call.member);
    call.member.kick(call.blame);
  },

  'PUT /guilds/:guild/members/:user/roles/:role': (call) => {
    const { member, role } = call;
    needPowerOver(call, role);
    member.addRole(role, call.blame);
  },

  'DELETE /guilds/:guild/members/:user/roles/:role': (call) => {
    const { member, role } = call;
    needPowerOver(call, role);
    member.removeRole(role, call.blame);
  },

  'GET /guilds/:guild/voice-states/:user': ({ member }) =>
    member.voice ? member.voicePayload() : refuse(10065),
};
