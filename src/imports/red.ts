import { DAY } from '../time/duration.js';
import type { CaseRow, Reading } from './case-row.js';
import { idOf, optionalId, required, textOf } from './cells.js';
import { deedOf, notesOnDeed } from './deeds.js';
import { DISCORD_EPOCH, timeOf } from './times.js';

type Entry = Readonly<Record<string, unknown>>;

export const RED_WARNINGS = "Red's Warnings";

const ERASED_USER = '3553';
/** A warning may be in both files. Its key is the id of its command, which both of them hold. */
const WARNING = 'red:warning:';
/** The line that Red adds to a warning's reason, on how to withdraw it. */
const HOW_TO_WITHDRAW = /\s*^.*unwarn \S+ (\d+)`.*$/m;

export function redCase(number: string, entry: Entry): Reading {
  const targetId = idOf(entry.user, 'user');
  if (targetId === ERASED_USER) return 'of deleted cases or erased users';
  const type = required(textOf(entry.action_type, 'action_type'), 'action_type');
  const at = required(timeOf(entry.created_at, 'created_at'), 'created_at');
  const reason = textOf(entry.reason, 'reason') ?? '';
  const commandId = type === 'warning' ? commandIn(reason, at) : undefined;
  return {
    // Red can start its numbers again from 1.
    key: commandId ? `${WARNING}${targetId}:${commandId}` : `red:${number}:${at}`,
    // Any cog may add types of its own.
    did: deedOf(type) ?? 'note',
    targetId,
    targetName: textOf(entry.last_known_username, 'last_known_username'),
    actorId: moderatorOf(entry.moderator, 'moderator'),
    reason: (commandId ? reason.replace(HOW_TO_WITHDRAW, '') : reason) || null,
    at,
    endsAt: timeOf(entry.until, 'until'),
    struck: false,
    notes: notesOnDeed(type),
  };
}

export function redWarning(userId: string, commandId: string, entry: Entry): Reading {
  if (userId === ERASED_USER) return 'of deleted cases or erased users';
  const points = textOf(entry.points, 'points');
  return {
    key: `${WARNING}${userId}:${commandId}`,
    did: 'warn',
    targetId: idOf(userId, 'user'),
    actorId: moderatorOf(entry.mod, 'mod'),
    reason: textOf(entry.description, 'description') ?? null,
    at: timeIn(idOf(commandId, 'key')),
    struck: false,
    notes: points && points !== '1' ? [`${points} points`] : [],
  };
}

/** ModLog keeps a warning that was withdrawn, so only the Warnings file can tell. */
export function isWithdrawn({ key }: CaseRow, standing: ReadonlySet<string>): boolean {
  return key.startsWith(WARNING) && !standing.has(key);
}

function moderatorOf(value: unknown, field: string): string | null {
  const id = optionalId(value, field);
  return id && id !== ERASED_USER ? id : null;
}

/** In an amended or translated reason, it is the id that was made at the time of the case. */
function commandIn(reason: string, at: number): string | undefined {
  const ids = reason.match(/(?<![\d/@#])\d{17,20}/g) ?? [];
  return (
    /unwarn \S+ (\d+)/.exec(reason)?.[1] ?? ids.findLast((id) => Math.abs(timeIn(id) - at) < DAY)
  );
}

function timeIn(id: string): number {
  return DISCORD_EPOCH + Number(BigInt(id) >> 22n);
}
