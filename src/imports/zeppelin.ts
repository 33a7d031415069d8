import { Refusal } from '../spell/syntax/errors.js';
import { parseDuration } from '../time/duration.js';
import type { Reading } from './case-row.js';
import { idOf, optionalId, quoted, recordOf, required, textOf } from './cells.js';
import { deedOf, notesOnDeed } from './deeds.js';
import { timeOf } from './times.js';

/** From type 1 on. */
const TYPES = 'ban unban note warn kick mute unmute deleted softban'.split(' ');
/** Such as `__[Banned for 2 days]__`, the only place where Zeppelin keeps a duration. */
const PREFIXES = /^(?:__\[.*?\]__\s*)+/;

export function zeppelinCase(entry: Readonly<Record<string, unknown>>): Reading {
  const type = TYPES[Number(required(entry.type, 'type')) - 1];
  if (type === 'deleted' || entry.user_id === '0') return 'of deleted cases or erased users';
  const did = type && deedOf(type);
  if (!did) throw new Refusal(`the type ${quoted(entry.type)} is none from 1 to 9.`);
  const number = required(textOf(entry.case_number, 'case_number'), 'case_number');
  const at = required(timeOf(entry.created_at, 'created_at'), 'created_at');

  const [first, ...later] = notesOf(entry.notes ?? [], at);
  const prefixes = PREFIXES.exec(first?.body ?? '')?.[0] ?? '';
  const [, span = ''] = /\bfor ([^\]]+)\]/.exec(prefixes) ?? [];
  const duration = parseDuration(span.replace(/,|\band\b/g, ' ').replace(/\s+/g, ' '));
  const proxy = textOf(entry.pp_name, 'pp_name') ?? optionalId(entry.pp_id, 'pp_id');
  const actorId = optionalId(entry.mod_id, 'mod_id');
  return {
    key: `zeppelin:${number}:${at}`,
    did,
    targetId: idOf(entry.user_id, 'user_id'),
    targetName: textOf(entry.user_name, 'user_name'),
    actorId: actorId && actorId !== '0' ? actorId : null,
    actorName: textOf(entry.mod_name, 'mod_name'),
    reason: first?.body.slice(prefixes.length) || null,
    at,
    endsAt: duration && at + duration,
    struck: entry.is_hidden === true || entry.is_hidden === '1' || entry.is_hidden === 'true',
    notes: [
      ...notesOnDeed(type),
      ...(proxy ? [`Done in the moderator's name by ${proxy}`] : []),
      ...later.map(({ author, body }) => (author ? `${author}: ${body}` : body)),
    ],
  };
}

/** Earliest first. */
function notesOf(notes: unknown, caseTime: number) {
  if (!Array.isArray(notes)) throw new Refusal('the notes are not a list.');
  return notes
    .map(recordOf)
    .map((note) => ({
      author: textOf(note.mod_name, "note's mod_name"),
      body: textOf(note.body, "note's body") ?? '',
      at: timeOf(note.created_at, "note's created_at") ?? caseTime,
    }))
    .sort((a, b) => a.at - b.at);
}
