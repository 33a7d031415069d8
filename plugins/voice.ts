import { type Context, holds, tome } from 'arcana-bot';
import type { GuildMember, PermissionsString } from 'discord.js';

/** The member's voice channel, if the caster can see it. */
function seenChannel({ guild, id }: GuildMember, call: Context) {
  const channel = guild.voiceStates.cache.get(id)?.channel;
  return channel && holds(call, 'caster', 'ViewChannel', channel) ? channel : undefined;
}

/** Voice permissions count in the channel that the member is in. */
function outOfReach(
  member: GuildMember,
  call: Context,
  permission: PermissionsString,
): string | false {
  const channel = seenChannel(member, call);
  if (!channel) return 'not in voice';
  if (!holds(call, 'caster', permission, channel))
    return 'you lack the permission in their channel';
  return !holds(call, 'bot', permission, channel) && 'I lack the permission in their channel';
}

const SWITCHES = [
  {
    word: 'voice-mute',
    state: 'serverMute',
    on: true,
    done: 'Muted',
    what: 'Stops members from speaking in voice',
  },
  {
    word: 'voice-unmute',
    state: 'serverMute',
    on: false,
    done: 'Unmuted',
    what: 'Lets members speak in voice again',
  },
  {
    word: 'deafen',
    state: 'serverDeaf',
    on: true,
    done: 'Deafened',
    what: 'Stops members from hearing voice',
  },
  {
    word: 'undeafen',
    state: 'serverDeaf',
    on: false,
    done: 'Undeafened',
    what: 'Lets members hear voice again',
  },
] as const;

export default tome('voice', { description: 'Members in voice channels' }, (t) => {
  t.chapter({ kind: 'members' }, (members) => {
    members.filter('in-voice', {
      description: 'Members in a voice channel that you can see',
      examples: ['members role:Staff in-voice'],
      synonyms: ['voice'],
      test: seenChannel,
    });
    members.filter('voice-muted', {
      description: 'Members in voice whom a moderator has muted',
      examples: ['members voice-muted voice-unmute'],
      test: (member, call) => seenChannel(member, call) && member.voice.serverMute,
    });
    members.filter('deafened', {
      description: 'Members in voice whom a moderator has deafened',
      examples: ['members deafened undeafen'],
      test: (member, call) => seenChannel(member, call) && member.voice.serverDeaf,
    });

    members.action('move', {
      description: 'Moves members to a voice channel',
      examples: ['members in:Lounge move:AFK'],
      with: 'channels',
      withOne: true,
      permission: 'MoveMembers',
      done: 'Set the voice channel to $ for',
      already: 'there already',
      skip: (_, { other }) => !other.isVoiceBased() && `${other} is not a voice channel`,
      read: ({ voice }) => voice.channelId,
      obstacle(member, id, call) {
        const needed = ['Connect', 'MoveMembers'] as const;
        const mayEnter = (who: 'caster' | 'bot') =>
          !id || needed.every((it) => holds(call, who, it, { id }));
        if (mayEnter('caster') && mayEnter('bot')) return outOfReach(member, call, 'MoveMembers');
        return `you and I need Connect and Move Members in <#${id}>`;
      },
      want: (_, { other }) => other.id,
      write: ({ voice }, channelId, { auditReason }) => voice.setChannel(channelId, auditReason),
    });

    members.action('disconnect', {
      description: 'Disconnects members from voice',
      examples: ['@x disconnect'],
      synonyms: ['voicekick'],
      permission: 'MoveMembers',
      done: 'Disconnected',
      freeText: true,
      repeatable: true,
      skip: (member, call) => outOfReach(member, call, 'MoveMembers'),
      apply: ({ voice }, { auditReason }) => voice.disconnect(auditReason),
    });

    for (const { word, state, on, done, what } of SWITCHES) {
      const permission = state === 'serverMute' ? 'MuteMembers' : 'DeafenMembers';
      members.action(word, {
        description: what,
        examples: [`@x ${word}`],
        permission,
        done,
        state,
        freeText: true,
        alwaysEnds: on,
        read: ({ voice }) => voice[state] ?? false,
        obstacle: (member, _, call) => outOfReach(member, call, permission),
        want: () => on,
        write: ({ voice }, is, { auditReason }) =>
          voice[state === 'serverMute' ? 'setMute' : 'setDeaf'](is, auditReason),
      });
    }
  });
});
