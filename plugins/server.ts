import { escapeText, timestamp, tome } from 'arcana-bot';
import { Guild, Routes } from 'discord.js';

const LONGEST_PAUSE = 24 * 3_600_000;

/** Discord's clock may be behind ours, and it refuses anything past its limit. */
const MARGIN = 60_000;

/** Discord numbers them in this order. */
const VERIFICATION_LEVELS = ['none', 'low', 'medium', 'high', 'highest'];

/** The end of a pause that is still running. */
function ahead(until: Date | number | null | undefined, now: number): number | null {
  return until && Number(until) > now ? Number(until) : null;
}

function pauseOf({ incidentsData }: Guild, now: number): string | false {
  const until = ahead(incidentsData?.invitesDisabledUntil, now);
  return until !== null && `paused until ${timestamp(until, 'f')}`;
}

export default tome('server', { description: 'The server as a whole' }, (t) => {
  const servers = t.kind<Guild>('servers', {
    id: (guild) => guild.id,
    label: (guild) => guild.name,
    line: (guild) =>
      `${escapeText(guild.name)} · ${guild.memberCount} members · made ${timestamp(guild.createdTimestamp)}`,
    fields: {
      id: (guild) => guild.id,
      members: (guild) => guild.memberCount,
      created: (guild) => guild.createdAt,
      boosts: (guild) => guild.premiumSubscriptionCount ?? 0,
    },
    card: (guild, call) => ({
      title: escapeText(guild.name),
      description: escapeText(guild.description ?? ''),
      thumbnail: guild.icon ? { url: guild.iconURL() as string } : undefined,
      facts: {
        Size: `${guild.memberCount.toLocaleString('en')} members · ${guild.roles.cache.size - 1} roles`,
        Owner: `<@${guild.ownerId}>`,
        Created: timestamp(guild.createdTimestamp),
        Boosts: Boolean(guild.premiumSubscriptionCount) && `${guild.premiumSubscriptionCount}`,
        Verification: VERIFICATION_LEVELS[guild.verificationLevel],
        Invites: pauseOf(guild, call.now),
      },
      footer: { text: `ID ${guild.id}` },
    }),
    find: (_, { guild }) => [guild],
    is: (thing) => thing instanceof Guild,
  });

  t.type('server', {
    description: 'This server',
    examples: ['server'],
    synonyms: ['serverinfo'],
    kind: servers,
    pointed: true,
    get: ({ guild }) => [guild],
  });

  t.field('verification', {
    kind: servers,
    read: (guild) => VERIFICATION_LEVELS[guild.verificationLevel],
    set: {
      value: VERIFICATION_LEVELS,
      permission: 'ManageGuild',
      read: (guild) => guild.verificationLevel,
      want: (_, level) => VERIFICATION_LEVELS.indexOf(level as string),
      // `guild.edit` would put the reason into the body as well.
      write: ({ client, id }, level, { auditReason: reason }) =>
        client.rest.patch(Routes.guild(id), { body: { verification_level: level }, reason }),
    },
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
      read: ({ incidentsData }, { now }) => ahead(incidentsData?.invitesDisabledUntil, now),
      want: (_, { now, options }) =>
        paused ? now + Math.min(options.for ?? LONGEST_PAUSE, LONGEST_PAUSE - MARGIN) : null,
      write: (guild, until, { now }) =>
        guild.setIncidentActions({
          invitesDisabledUntil: ahead(until, now),
          // Discord sets both pauses at once.
          dmsDisabledUntil: ahead(guild.incidentsData?.dmsDisabledUntil, now),
        }),
    });
  }
});
