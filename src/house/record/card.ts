import { escapeText, shorten, timestamp } from '../../spell/syntax/text.js';
import type { ItemCard } from '../../spell/words/card.js';
import type { Context } from '../../spell/words/context.js';
import type { FieldValue } from '../../spell/words/kind.js';
import type { ChangeRow } from '../../store/schema.js';
import { wasHidden } from './reading.js';
import { endOf, marksOf, PLAIN_FIELDS, shownReason, shownStates } from './wording.js';

const LONGEST_VALUE = 500;
const [GREEN, AMBER, RED] = [0x3ba55d, 0xf0b232, 0xed4245];
const REMOVALS = ['ban', 'kick', 'delete', 'purge', 'prune', 'strip'];

function shown(value: FieldValue): string {
  if (value instanceof Date) return timestamp(value.getTime(), 'f');
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return escapeText(shorten(String(value ?? ''), LONGEST_VALUE)) || 'none';
}

/** "Case 12 · ban", or "Role · permissions". */
function headingOf({ case_number, did, kind, field }: ChangeRow): string {
  if (case_number !== null) return `Case ${case_number} · ${did}`;
  if (kind === 'messages') return ['delete', 'purge'].includes(did) ? 'Purge' : `Message · ${did}`;
  const isEdit = field !== null && ['edit', 'set'].includes(did);
  const deed = isEdit ? field : did;
  const heading = `${kind.replace(/s$/, '')} · ${deed}`;
  return heading.replace(/^./, (it) => it.toUpperCase());
}

function colorOf({ did, reverses }: ChangeRow): number {
  if (reverses !== null || did === 'create' || did.startsWith('un')) return GREEN;
  return REMOVALS.includes(did) ? RED : AMBER;
}

/** The card of a case or a change. */
export async function cardOf(row: ChangeRow, call: Context): Promise<ItemCard> {
  const { kind, label, detail, field, target_id, channel_id, actor_id, origin, reason } = row;
  const by = [actor_id && `<@${actor_id}>`, origin && escapeText(origin)].filter(Boolean);
  const head = { author: { name: headingOf(row) }, color: colorOf(row) };
  const deed = {
    By: by.join(' · ') || 'unknown',
    When: timestamp(Number(row.made_at), 'f'),
    // Keeps `show` from adding that field, which would say the same as By.
    Actor: undefined,
  };
  if (channel_id && (await wasHidden(call, channel_id)))
    return {
      ...head,
      description: 'It concerns a channel that is gone, and may have been private.',
      facts: deed,
    };

  const isMember = kind === 'members' || kind === 'bots';
  const states = field !== null && !PLAIN_FIELDS.includes(field) && shownStates(row);
  const end = endOf(row);
  const marks = [
    isMember && `<@${target_id}>`,
    detail && escapeText(shorten(detail, LONGEST_VALUE)) + (row.did === 'purge' ? ' deleted' : ''),
    channel_id && channel_id !== target_id && !detail && `in <#${channel_id}>`,
    row.reverses !== null && 'takes back an earlier change',
    ...marksOf(row),
  ];
  return {
    ...head,
    title: escapeText(shorten(label, 100)),
    description: marks.filter(Boolean).join(' · '),
    facts: {
      Before: states && shown(states.before),
      After: states && shown(states.after),
      Reason: reason && shownReason(reason, 2 * LONGEST_VALUE),
      Until: end ? timestamp(end, 'f') : undefined,
      ...deed,
    },
    footer: { text: `ID ${target_id}` },
  };
}
