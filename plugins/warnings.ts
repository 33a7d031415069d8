import {
  escapeText,
  findMembers,
  timestamp,
  tome,
  type Warning,
  warningsOnRecord,
} from 'arcana-bot';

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
      id: (warning) => String(warning.case),
      label: (warning) => `warning of ${warning.member}`,
      confidential: true,
      standsFor: { kind: 'cases', of: warningsOnRecord.caseOf },
      names: ({ member, reason }) => [member, reason ?? ''],
      line: ({ member, moderatorId, at, reason }) =>
        `**${escapeText(member)}** by ${moderatorId ? `<@${moderatorId}>` : 'someone'} ${timestamp(at)}${reason ? `: ${escapeText(reason)}` : ''}`,
      fields: {
        member: (warning) => warning.member,
        'member-id': (warning) => warning.memberId,
        'moderator-id': (warning) => warning.moderatorId,
        reason: (warning) => warning.reason,
        at: (warning) => new Date(warning.at),
        case: (warning) => warning.case,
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
        tells: ({ settings }) => settings['tell-member'],
        // Its row in the journal is the case.
        apply() {},
        reverse() {},
      });

      staff.filter('warned', {
        description: 'Members with at least N warnings',
        examples: ['members warned:3'],
        kind: 'members',
        value: 'count',
        default: '1',
        prepare: warningsOnRecord.counter,
        test: async ({ id }, { value }, countFor) => (await countFor(id)) >= value,
      });

      staff.chapter({ kind: warnings }, (c) => {
        c.type('warnings', {
          description: 'The warnings on record',
          examples: ['warnings on:@x'],
          synonyms: ['warns', 'infractions'],
          get: warningsOnRecord.pages,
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
          apply: warningsOnRecord.pardon,
        });
      });
    });
  },
);
