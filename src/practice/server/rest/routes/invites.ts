import type { APIInvite } from 'discord-api-types/v10';
import { type Invite, invitePayload } from '../../model/invite.js';
import { holds } from '../../model/permissions.js';
import type { Call, Routes } from '../call.js';
import { refuse } from '../refusal.js';

const liveInvites = ({ world }: Call): Invite[] =>
  [...world.invites.values()].filter((invite) => !invite.expired);

function inviteOf(call: Call): Invite {
  const invite = call.world.invites.get(call.param('code'));
  return invite && !invite.expired ? invite : refuse(10006);
}

function vanityInvite({ world }: Call, code: string): APIInvite | undefined {
  const guild = world.guilds.all.find(({ vanityCode }) => vanityCode === code);
  const [channel] = guild?.channels.values() ?? [];
  return channel && invitePayload(code, channel);
}

export const inviteRoutes: Routes = {
  'GET /guilds/:guild/vanity-url': (call) => {
    call.need('ManageGuild');
    return { code: call.guild.vanityCode, uses: 0 };
  },

  'GET /guilds/:guild/invites': (call) => {
    const manages = call.may('ManageGuild');
    if (!manages) call.need('ViewAuditLog');
    return liveInvites(call)
      .filter((invite) => invite.channel.guild === call.guild)
      .map((invite) => (manages ? invite.payloadWithUsage() : invite.payload()));
  },

  'GET /channels/:channel/invites': (call) => {
    call.need('ManageChannels');
    return liveInvites(call)
      .filter((invite) => invite.channel === call.channel)
      .map((invite) => invite.payloadWithUsage());
  },

  'GET /invites/:code': (call) => {
    const code = call.param('code');
    return (
      call.world.outsideInvites.get(code) ?? vanityInvite(call, code) ?? inviteOf(call).payload()
    );
  },

  'DELETE /invites/:code': (call) => {
    const invite = inviteOf(call);
    const { me } = invite.channel.guild;
    if (
      !holds(me.permissions, 'ManageGuild') &&
      !invite.channel.allows(me.user, 'ManageChannels')
    ) {
      refuse(50013);
    }
    invite.channel.guild.auditLog.destroy(invite, call.blame);
    return invite.payload();
  },
};
