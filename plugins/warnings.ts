import { escapeText, findMembers, timestamp, tome } from 'arcana-bot';

interface Warning {
  key: string;
  memberId: string;
  member: string;
  moderatorId: string;
  reason: string | null;
  at: number;
}

const settings = {
  'tell-member': {
    value: 'boolean',
    default: 'on',
    description: 'Sends each warning as a direct message',
  },
} as const;

export default tome(
  'warnings',
  { description: "Warnings, kept on members' records", settings },
  (t) => {
    const warnings = t.kind<Warning>('warnings', {
      id: (warning) => warning.key,
      label: (warning) => `warning of ${warning.member}`,
      confidential: true,
      names: ({ member, reason }) => [member, reason ?? ''],
      line: ({ member, moderatorId, at, reason }) =>
        `**${escapeText(member)}** by <@${moderatorId}> ${timestamp(at)}${reason ? `: ${escapeText(reason)}` : ''}`,
      fields: {
        member: (warning) => warning.member,
        'member-id': (warning) => warning.memberId,
        'moderator-id': (warning) => warning.moderatorId,
        reason: (warning) => warning.reason,
        at: (warning) => new Date(warning.at),
      },
    });

    t.chapter({ permission: 'ModerateMembers', botPermission: 'none' }, (staff) => {
      staff.action('warn', {
        description: 'Warns members, and keeps it on their record',
        examples: ['warn @x be civil', '@x warn reason:advertising'],
        synonyms: ['strike'],
        kind: 'members',
        done: 'Warned',
        freeText: true,
        stacks: true,
        opposite: 'pardon',
        repeatable: true,
        alwaysEnds: true,
        remember: (member, { id }) => `${member.id}:${id}`,
        async apply(member, { id, storage, caster, guild, options, now, settings }) {
          const key = `${member.id}:${id}`;
          if (storage.get(key)) return;
          const reason = options.reason ?? null;
          const about = {
            memberId: member.id,
            member: member.user.username,
            moderatorId: caster.id,
          };
          await storage.set(key, { key, ...about, reason, at: now } satisfies Warning);
          if (!settings['tell-member'] || member.user.bot) return;
          const notice = `You were warned in ${escapeText(guild.name)}${reason ? `: ${escapeText(reason)}` : '.'}`;
          // The warning stands even if they take no direct messages.
          await member.send(notice.slice(0, 2000)).catch(() => {});
        },
        reverse: (_, key, { storage }) => storage.delete(key),
      });

      staff.filter('warned', {
        description: 'Members with at least N warnings',
        examples: ['members warned:3'],
        kind: 'members',
        value: 'count',
        default: '1',
        prepare({ storage }) {
          const counts = new Map<string, number>();
          for (const [, { memberId }] of storage.entries<Warning>())
            counts.set(memberId, (counts.get(memberId) ?? 0) + 1);
          return counts;
        },
        test: ({ id }, { value }, counts) => (counts.get(id) ?? 0) >= value,
      });

      staff.chapter({ kind: warnings }, (c) => {
        c.type('warnings', {
          description: 'The warnings on record',
          examples: ['warnings on:@x'],
          synonyms: ['warns', 'infractions'],
          get: ({ storage }) =>
            storage
              .entries<Warning>()
              .map(([, warning]) => warning)
              .sort((a, b) => a.at - b.at),
        });
        c.filter('on', {
          description: 'Warnings of this member',
          examples: ['warnings on:@x'],
          value: 'member',
          test: (warning, { value }) => warning.memberId === value.id,
        });
        c.filter('by', {
          description: 'Warnings given by this member',
          examples: ['warnings by:@mod'],
          value: 'member',
          test: (warning, { value }) => warning.moderatorId === value.id,
        });
        c.filter('within', {
          description: 'Warnings given within this long',
          examples: ['warnings within:1h'],
          value: 'duration',
          test: (warning, { value, now }) => warning.at >= now - value,
        });
        c.filter('older', {
          description: 'Warnings older than this',
          examples: ['warnings older:90d delete'],
          value: 'duration',
          test: (warning, { value, now }) => warning.at < now - value,
        });
        c.selector('offenders', {
          description: 'The members who got these warnings',
          examples: ['warnings on:@x within:1h atleast:3 offenders timeout for:1h'],
          gives: 'members',
          select: (all, call) =>
            findMembers(call, [...new Set(all.map(({ memberId }) => memberId))]),
        });
        c.action('delete', {
          description: 'Strikes warnings from the record',
          examples: ['warnings on:@x last:1 delete'],
          aliases: ['pardon'],
          synonyms: ['unwarn', 'clearwarns'],
          done: 'Struck out',
          repeatable: true,
          async skip({ memberId }, call) {
            const { caster, guild } = call;
            const [member] = await findMembers(call, [memberId]);
            const isJunior =
              member &&
              memberId !== guild.ownerId &&
              caster.roles.highest.comparePositionTo(member.roles.highest) > 0;
            return caster.id !== guild.ownerId && !isJunior && 'of a member ranked at or above you';
          },
          apply: ({ key }, { storage }) => storage.delete(key),
        });
      });
    });
  },
);
