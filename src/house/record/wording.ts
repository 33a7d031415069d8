import { PermissionsBitField } from 'discord.js';
import { isBitwise, masksOf } from '../../bot/model/journal/outside.js';
import { statesOf } from '../../bot/model/journal/states.js';
import { namesOf } from '../../bot/permit/rights.js';
import { escapeText, shorten, timestamp } from '../../spell/syntax/text.js';
import type { FieldValue } from '../../spell/words/kind.js';
import { type Correction, isPardoned } from '../../store/record/record.js';
import type { ChangeRow } from '../../store/schema.js';

const LONGEST_VALUE = 80;
const LONGEST_REASON = 300;

/** For these the action's name says all about the states. */
export const PLAIN_FIELDS = [
  'banned',
  'role',
  'timeout',
  'silence',
  'lock',
  'serverMute',
  'serverDeaf',
];

/** For these the action or the label says what the target is. */
const PLAIN_KINDS = ['members', 'channels', 'messages', 'invites', 'overwrites'];

export function endOf({ field, after, ends_at }: ChangeRow): number | null {
  return field === 'timeout' ? JSON.parse(after) : ends_at;
}

function correctionsOf({ corrections }: ChangeRow): Correction[] {
  return JSON.parse(corrections);
}

export function lastBy(row: ChangeRow, did: Correction['did']): string | undefined {
  return correctionsOf(row).findLast((it) => it.did === did)?.by;
}

/** The states, with permissions as the names of those that differ between the two. */
export function shownStates(row: ChangeRow): { before: FieldValue; after: FieldValue } {
  if (!isBitwise(row.field)) return statesOf(row);
  const [before, after] = [masksOf(JSON.parse(row.before)), masksOf(JSON.parse(row.after))];
  const names = (bits: bigint) => namesOf(new PermissionsBitField(bits).toArray());
  const only = (these: typeof before, others: typeof before) => {
    const [allowed, denied] = [
      names(these.allow & ~others.allow),
      names(these.deny & ~others.deny),
    ];
    return (
      [allowed && `allows ${allowed}`, denied && `denies ${denied}`].filter(Boolean).join('; ') ||
      null
    );
  };
  return { before: only(before, after), after: only(after, before) };
}

const mention = (id: string | null | undefined) => (id ? `<@${id}>` : null);

type Fields = Record<string, (row: ChangeRow) => FieldValue>;

const SHARED_FIELDS: Fields = {
  action: (row) => row.did,
  target: (row) => row.label,
  'target-id': (row) => row.target_id,
  'actor-id': (row) => row.actor_id,
  origin: (row) => row.origin,
  reason: (row) => row.reason,
  at: (row) => new Date(Number(row.made_at)),
  until: (row) => (endOf(row) ? new Date(Number(endOf(row))) : null),
};

export const CHANGE_FIELDS: Fields = {
  ...SHARED_FIELDS,
  kind: (row) => row.kind,
  field: (row) => row.field,
  detail: (row) => row.detail,
  before: (row) => shownStates(row).before,
  after: (row) => shownStates(row).after,
  case: (row) => row.case_number,
};

export const CASE_FIELDS: Fields = {
  number: (row) => row.case_number,
  ...SHARED_FIELDS,
  'first-reason': (row) => correctionsOf(row).find(({ did }) => did === 'amend')?.was,
};

/** A member whom the reason mentions is shown by name. No answer pings anyone. */
export function shownReason(reason: string, longest: number): string {
  return escapeText(shorten(reason, longest)).replace(/\\<@!?(\d+)\\>/g, '<@$1>');
}

export function lineOf(row: ChangeRow): string {
  const { did, label, detail, actor_id, origin, reason, case_number } = row;
  const number = case_number === null ? '' : `**Case ${case_number}** · `;
  const what = `${did}${kindOf(row)} **${escapeText(label)}**${detail ? ` (${escapeText(detail)})` : ''}`;
  const who = [mention(actor_id), origin && escapeText(actor_id ? `(${origin})` : origin)];
  const end = endOf(row);
  const when = `${timestamp(Number(row.made_at))}${end ? `, until ${timestamp(end, 'f')}` : ''}`;
  const why = reason ? `: ${shownReason(reason, LONGEST_REASON)}` : '';
  const by = who.filter(Boolean).join(' ') || 'someone';
  return [`${number}${what}${differenceOf(row)} by ${by} ${when}${why}`, ...marksOf(row)].join(
    ' · ',
  );
}

/** A name alone would not tell a role from a thread or a webhook. */
function kindOf({ kind }: ChangeRow): string {
  return PLAIN_KINDS.includes(kind) ? '' : ` ${kind.replace(/s$/, '')}`;
}

function differenceOf(row: ChangeRow): string {
  if (row.field === null || PLAIN_FIELDS.includes(row.field)) return '';
  const { before, after } = shownStates(row);
  const shown = (value: FieldValue) => {
    if (value instanceof Date) return timestamp(value.getTime(), 'f');
    return value === null ? 'none' : escapeText(shorten(String(value), LONGEST_VALUE));
  };
  return `, ${escapeText(row.field)} ${shown(before)} → ${shown(after)},`;
}

export function marksOf(row: ChangeRow): string[] {
  const [amender, pardoner] = [lastBy(row, 'amend'), lastBy(row, 'pardon')];
  const marks = amender ? [`amended by <@${amender}>`] : [];
  if (row.struck) marks.push(pardoner ? `pardoned by <@${pardoner}>` : 'pardoned');
  else if (row.status === 'undone') marks.push(isPardoned(row) ? 'withdrawn' : 'taken back');
  return marks;
}
