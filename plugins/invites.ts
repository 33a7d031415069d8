import { escapeText, Refusal, timestamp, tome } from 'arcana-bot';
import { DiscordAPIError, Guild, Invite } from 'discord.js';

const LONGEST_PAUSE = 24 * 3_600_000;

function lineOf({ code, guild, channel, inviter, uses }: Invite): string {
  const facts = [
    `${escapeText(guild?.name ?? 'a group')}, #${escapeText(channel?.name ?? 'unknown')}`,
    inviter && `by ${escapeText(inviter.username)}`,
    typeof uses === 'number' && `${uses} uses`,
  ];
  return `**${escapeText(code)}** · ${facts.filter(Boolean).join(' · ')}`;
}

export default tome('invites', { description: 'Invites to the server' }, (t) => {
  const invites = t.kind<Invite>('invites', {
    id: (invite) => invite.code,
    line: lineOf,
    fields: {
      server: (invite) => invite.guild?.name,
      channel: (invite) => invite.channel?.name,
      inviter: (invite) => invite.inviter?.username,
      uses: (invite) => invite.uses,
      created: (invite) => invite.createdAt,
      expires: (invite) => invite.expiresAt,
    },
    is: (thing) => thing instanceof Invite,
  });
  const servers = t.kind<Guild>('servers', {
    id: (guild) => guild.id,
    label: (guild) => guild.name,
    line: (guild) =>
      `${escapeText(guild.name)} · ${guild.memberCount} members · made ${timestamp(guild.createdTimestamp)}`,
    find: (_, { guild }) => [guild],
    is: (thing) => thing instanceof Guild,
  });

  t.chapter({ kind: invites }, (c) => {
    c.type('invites', {
      description: "The server's invites",
      examples: ['invites'],
      permission: 'ManageGuild',
      async get({ guild }) {
        const all = [...(await guild.invites.fetch({ cache: false })).values()];
        return all.sort((a, b) => (a.createdTimestamp ?? 0) - (b.createdTimestamp ?? 0));
      },
    });
    c.type('invite', {
      description: 'One invite, to any server, by its code or link',
      examples: ['invite:abc123'],
      value: {
        description: 'an invite code or link',
        parse: (text: string) => /^(?:\S*\/)?([\w-]{2,64})\/?$/.exec(text)?.[1],
      },
      pointed: true,
      async get({ client, value }) {
        try {
          return [await client.fetchInvite(value)];
        } catch (error) {
          if (error instanceof DiscordAPIError && error.status === 404)
            throw new Refusal('That invite is unknown or has expired.');
          throw error;
        }
      },
    });
    c.filter('by', {
      description: 'Invites that this member made',
      examples: ['invites by:@x delete'],
      value: 'member',
      test: (invite, { value }) => invite.inviterId === value.id,
    });
    c.filter('in', {
      description: 'Invites to this channel',
      examples: ['invites in:#general'],
      value: 'channel',
      test: (invite, { value }) => invite.channelId === value.id,
    });
    c.filter('older', {
      description: 'Invites older than this',
      examples: ['invites older:30d uses:0 delete'],
      value: 'duration',
      test: ({ createdTimestamp }, { value, now }) => (createdTimestamp ?? now) < now - value,
    });
    c.filter('within', {
      description: 'Invites made within this long',
      examples: ['invites within:1d'],
      value: 'duration',
      test: ({ createdTimestamp }, { value, now }) => (createdTimestamp ?? 0) >= now - value,
    });
    c.filter('uses', {
      description: 'Invites used exactly N times; `10+` is 10 or more, `1-5` a range',
      examples: ['invites uses:0', 'invites uses:10+'],
      value: {
        description: 'a number such as 0, 10+ or 1-5',
        parse(text: string) {
          const [, least, more, most] = /^(\d+)(?:(\+)|-(\d+))?$/.exec(text) ?? [];
          return least
            ? { least: Number(least), most: more ? Infinity : Number(most ?? least) }
            : undefined;
        },
      },
      test: ({ uses }, { value }) => uses !== null && uses >= value.least && uses <= value.most,
    });
    c.action('delete', {
      description: 'Revokes invites',
      examples: ['invites uses:0 older:30d delete'],
      permission: 'ManageGuild',
      done: 'Deleted',
      skip: (invite, { guild }) => invite.guild?.id !== guild.id && 'of another server',
      apply: (invite, { auditReason }) => invite.delete(auditReason),
    });
  });

  t.type('server', {
    description: 'This server',
    examples: ['server'],
    synonyms: ['serverinfo'],
    kind: servers,
    pointed: true,
    get: ({ guild }) => [guild],
  });

  for (const [word, paused] of [
    ['pause-invites', true],
    ['resume-invites', false],
  ] as const) {
    t.action(word, {
      description: paused
        ? 'Lets nobody join, for up to 24 hours (the default)'
        : 'Lets people join again',
      examples: [paused ? 'pause-invites for:1h' : 'resume-invites'],
      kind: servers,
      permission: 'ManageGuild',
      done: paused ? 'Paused the invites of' : 'Resumed the invites of',
      already: paused ? 'already paused' : 'not paused',
      state: 'invites',
      implied: 'server',
      freeText: true,
      endsItself: paused,
      check: ({ options }) =>
        paused &&
        (options.for ?? 0) > LONGEST_PAUSE &&
        'Invites can be paused for at most 24 hours.',
      read({ incidentsData }, { now }) {
        const until = incidentsData?.invitesDisabledUntil?.getTime() ?? 0;
        return until > now ? until : null;
      },
      want: (_, { now, options }) => (paused ? now + (options.for ?? LONGEST_PAUSE) : null),
      write: (guild, until, { now }) =>
        guild.setIncidentActions({
          invitesDisabledUntil: until !== null && until > now ? until : null,
          dmsDisabledUntil:
            (guild.incidentsData?.dmsDisabledUntil?.getTime() ?? 0) > now
              ? guild.incidentsData?.dmsDisabledUntil
              : null,
        }),
    });
  }
});
