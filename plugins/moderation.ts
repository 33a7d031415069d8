import { timestamp, tome } from 'arcana-bot';
import type { GuildMember } from 'discord.js';

const LONGEST_TIMEOUT = 28 * 86_400_000;

const settings = {
  'timeout-length': {
    value: 'duration',
    default: '10m',
    description: 'For a timeout without `for:`',
  },
} as const;

const timeoutState = {
  state: 'timeout',
  read({ communicationDisabledUntilTimestamp: until }: GuildMember, { now }: { now: number }) {
    return until !== null && until > now ? until : null;
  },
  write: (member: GuildMember, until: number | null, call: { now: number; auditReason: string }) =>
    member.disableCommunicationUntil(
      until !== null && until > call.now ? until : null,
      call.auditReason,
    ),
};

const nicknameState = {
  state: 'nickname',
  read: (member: GuildMember) => member.nickname,
  write: (member: GuildMember, nickname: string | null, { auditReason }: { auditReason: string }) =>
    member.setNickname(nickname, auditReason),
};

export default tome(
  'moderation',
  { description: 'Timeouts, kicks and nicknames', settings },
  (t) => {
    t.chapter({ kind: 'members' }, (members) => {
      members.action('timeout', {
        ...timeoutState,
        description: 'Mutes members in text and voice for a time, up to 28 days',
        examples: ['@a @b timeout for:1h reason:spam', 'timeout @x 10m calm down'],
        synonyms: ['mute', 'tempmute'],
        permission: 'ModerateMembers',
        done: 'Timed out',
        already: 'already timed out',
        freeText: true,
        endsItself: true,
        check: ({ options, settings }) =>
          (options.for ?? settings['timeout-length']) > LONGEST_TIMEOUT &&
          'A timeout can last at most 28 days.',
        skip: (member) =>
          member.permissions.has('Administrator') && 'administrators cannot be timed out',
        want(_, { now, options, settings, note }) {
          // Discord's clock may be behind ours, and it refuses anything past its limit.
          const until =
            now + Math.min(options.for ?? settings['timeout-length'], LONGEST_TIMEOUT - 60_000);
          if (!options.for)
            note(`With no \`for:\`, a timeout lasts until ${timestamp(until, 'f')}.`);
          return until;
        },
      });

      members.action('untimeout', {
        ...timeoutState,
        description: 'Ends timeouts',
        examples: ['untimeout @x', 'members timed-out untimeout'],
        synonyms: ['unmute'],
        permission: 'ModerateMembers',
        done: 'Ended the timeout of',
        already: 'not timed out',
        freeText: true,
        want: () => null,
      });

      members.action('kick', {
        description: 'Removes members from the server. They can come back with an invite',
        examples: ['kick @x spamming', 'members role:Unverified kick'],
        permission: 'KickMembers',
        done: 'Kicked',
        confirm: 'unnamed',
        freeText: true,
        repeatable: true,
        apply: (member, { auditReason }) => member.kick(auditReason),
      });

      members.action('rename', {
        ...nicknameState,
        description: "Sets members' nickname. `unrename` removes it",
        examples: ['@x rename:"New Name"', 'rename @x New Name'],
        synonyms: ['nick', 'setnick', 'nickname'],
        value: 'text',
        plainText: true,
        permission: 'ManageNicknames',
        done: 'Gave the nickname "$" to',
        already: 'named so already',
        freeText: true,
        check: ({ value }) =>
          [...value].length > 32 && 'A nickname can have at most 32 characters.',
        want: (_, { value }) => value.trim(),
      });

      members.action('unrename', {
        ...nicknameState,
        description: "Resets members' nickname",
        examples: ['@x unrename'],
        synonyms: ['resetnick', 'resetnickname', 'reset-nickname', 'unnick'],
        permission: 'ManageNicknames',
        done: 'Reset the nickname of',
        already: 'no nickname',
        freeText: true,
        want: () => null,
      });
    });
  },
);
