import { escapeText, findMembers, Refusal, timestamp, tome, type ValueType } from 'arcana-bot';
import { DiscordAPIError, Invite } from 'discord.js';

const range: ValueType<{ least: number; most: number }> = {
  description: 'a number such as 0, 10+ or 1-5',
  parse(text) {
    const [, least, more, most] = /^(\d+)(?:(\+)|-(\d+))?$/.exec(text) ?? [];
    if (!least || Number(most) < Number(least)) return undefined;
    return { least: Number(least), most: more ? Infinity : Number(most ?? least) };
  },
};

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
    card: ({
      code,
      guild,
      channel,
      inviter,
      uses,
      maxUses,
      memberCount,
      createdTimestamp,
      expiresTimestamp,
    }) => ({
      title: `Invite ${escapeText(code)}`,
      facts: {
        'Leads to': `${escapeText(guild?.name ?? 'a group')}, #${escapeText(channel?.name ?? 'unknown')}`,
        Members: memberCount?.toLocaleString('en'),
        By: inviter && `${escapeText(inviter.username)} (${inviter})`,
        Uses: typeof uses === 'number' && `${uses}${maxUses ? ` of ${maxUses}` : ''}`,
        Created: createdTimestamp !== null && timestamp(createdTimestamp),
        Expires: expiresTimestamp ? timestamp(expiresTimestamp) : 'never',
      },
    }),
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
        parse: (text) => /^(?:\S*\/)?([\w-]{2,64})\/?$/.exec(text)?.[1],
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
      value: range,
      test: ({ uses }, { value }) => uses !== null && uses >= value.least && uses <= value.most,
    });
    c.filter('permanent', {
      description: 'Invites that never expire',
      examples: ['invites permanent uses:0 delete'],
      test: (invite) => invite.expiresTimestamp === null,
    });
    c.selector('inviters', {
      description: 'The members who made these invites',
      examples: ['invites within:1d uses:10+ inviters'],
      gives: 'members',
      select: (all, call) =>
        findMembers(call, [...new Set(all.flatMap(({ inviterId }) => inviterId ?? []))]),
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
});
