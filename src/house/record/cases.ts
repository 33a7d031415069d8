import { TOLD } from '../../bot/act/telling.js';
import { eachOf } from '../../bot/model/server-view.js';
import { findMembers } from '../../discord/words/tome-helpers.js';
import { tome } from '../../spell/declare/define-tome.js';
import { Refusal } from '../../spell/syntax/errors.js';
import type { Context } from '../../spell/words/context.js';
import { isPardoned } from '../../store/record/record.js';
import type { ChangeRow } from '../../store/schema.js';
import type { GetHouse } from '../house.js';
import { RECORDED } from './changes.js';
import { pastOfRecord } from './past.js';
import { actorField, personField } from './people.js';
import { caseCounter, noteGaps, queryOf, seesChannel, visiblePages } from './reading.js';
import { CASE_FIELDS, lastBy } from './wording.js';

const LONGEST_FOOTER = 500;

const settings = {
  tell: {
    value: 'boolean',
    default: 'off',
    description: 'Sends members a direct message about each timeout, silence, kick and ban',
  },
  footer: {
    value: {
      description: `text of up to ${LONGEST_FOOTER} characters`,
      keepsCommas: true,
      parse: (text: string) => (text.length <= LONGEST_FOOTER ? text : undefined),
    },
    description: 'Ends each of those messages, as with a link for appeals',
  },
} as const;

const STAFF = { permission: 'ModerateMembers', botPermission: 'none' } as const;

function parseNumber(text: string): number | undefined {
  return /^#?\d{1,9}$/.test(text) ? Number(text.replace('#', '')) : undefined;
}

/** The row as it is now: the one that was selected may be from before a question. */
async function current({ cast }: Context, row: ChangeRow): Promise<ChangeRow> {
  return (await cast.record.changes(row.server_id, [row]))[0] ?? row;
}

async function objectionToCorrecting({ target_id }: ChangeRow, _: unknown, call: Context) {
  const { caster } = call.cast.server;
  if (eachOf(caster).some(({ id }) => id === target_id)) return 'on your own record';
  const [member] = await findMembers(call, [target_id]);
  return !caster.outranks(member) && 'of a member ranked at or above you';
}

export const casesTome = (house: GetHouse) =>
  tome('cases', { description: "Members' records, numbered", settings }, (t) => {
    t.kind<ChangeRow>('cases', {
      ...RECORDED,
      id: (row) => String(row.case_number),
      label: (row) => `case ${row.case_number}`,
      fields: CASE_FIELDS,
      find: (ids, { cast }) => cast.record.cases(cast.serverId, ids.map(Number)),
    });

    t.field('actor', actorField('cases'));
    t.field(
      'amended-by',
      personField('cases', (row) => lastBy(row, 'amend')),
    );
    t.field(
      'pardoned-by',
      personField('cases', (row) => (row.struck ? lastBy(row, 'pardon') : null)),
    );

    t.event('case', {
      description: 'A case is added to the record, whoever or whatever caused it',
      kind: 'cases',
      permission: 'ModerateMembers',
      chains: true,
      past: (call, since) => pastOfRecord(house, call, { since, cases: 'all' }),
    });

    t.field('cases', {
      kind: 'members',
      permission: 'ModerateMembers',
      open(call) {
        const countFor = caseCounter(call);
        return ({ id }) => countFor(id);
      },
    });

    t.refinement('tell', {
      description: 'Sends the member a direct message with the action, the reason and the end',
      examples: ['@x timeout for:1h reason:spam tell', 'ban @x tell:off'],
      value: 'boolean',
      default: 'on',
      fits: ({ word, kinds }) => Object.hasOwn(TOLD, word) && kinds.includes('members'),
    });

    t.chapter(STAFF, (staff) => {
      staff.action('note', {
        description: "Adds a note to members' records. They are not told",
        examples: ['note @x may be an alt of Sam'],
        kind: 'members',
        value: 'text',
        plainText: true,
        done: 'Kept a note on',
        freeText: true,
        stacks: true,
        repeatable: true,
        reachesAbsent: true,
        alwaysEnds: true,
        opposite: 'pardon',
        // Its row in the journal is the case.
        apply() {},
        reverse() {},
      });

      staff.chapter({ kind: 'cases' }, (c) => {
        c.type('cases', {
          description:
            'Warnings, notes, timeouts, silences, kicks and bans, and their ends, by anyone',
          examples: ['cases on:@x'],
          synonyms: ['modlogs', 'record', 'history', 'notes'],
          async *get(call) {
            const query = queryOf(call);
            const cases = call.filters.includes('pardoned') ? 'all' : 'counting';
            await noteGaps(house, call, query.since);
            yield* visiblePages(call, { ...query, cases });
          },
        });
        c.type('case', {
          description: 'One case, by its number',
          examples: ['case:12'],
          value: { description: 'the number of a case', parse: parseNumber },
          pointed: true,
          async get(call) {
            const [row] = await call.cast.record.cases(call.cast.serverId, [call.value]);
            if (row && (!row.channel_id || (await seesChannel(call, row.channel_id)))) return [row];
            throw new Refusal(`I find no case ${call.value}.`);
          },
        });
        c.filter('pardoned', {
          description: 'Cases that were struck from the record, which `cases` otherwise leaves out',
          examples: ['cases on:@x pardoned'],
          test: isPardoned,
        });
        c.action('amend', {
          description: 'Corrects the reason of cases, and keeps who did',
          examples: ['case:12 amend:"posted a scam link"'],
          value: 'text',
          plainText: true,
          done: 'Amended',
          obstacle: objectionToCorrecting,
          read: async (row, call) => (await current(call, row)).reason,
          want: (_, { value }) => value,
          async write(row, reason, call) {
            const was = (await current(call, row)).reason;
            const correction = { did: 'amend', by: call.caster.id, at: call.now, was } as const;
            await call.cast.record.correct(row, { reason }, correction);
          },
        });
        c.action('pardon', {
          description: 'Strikes cases from every count. A ban or timeout stays in force',
          examples: ['case:12 pardon'],
          done: 'Pardoned',
          implied: (number) => number && `case:${number}`,
          already: 'pardoned already',
          obstacle: objectionToCorrecting,
          read: async (row, call) => isPardoned(await current(call, row)),
          want: () => true,
          write: (row, isStruck, { cast, caster, now }) =>
            cast.record.correct(
              row,
              { struck: Number(isStruck) },
              { did: isStruck ? 'pardon' : 'unpardon', by: caster.id, at: now },
            ),
        });
      });
    });
  });
