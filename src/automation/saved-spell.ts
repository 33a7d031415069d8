import type { Outcome } from '../bot/model/request.js';
import type { ServerView } from '../bot/model/server-view.js';
import type { Services } from '../bot/run/services.js';
import { Refusal } from '../spell/syntax/errors.js';
import type { Ritual } from '../spell/syntax/ritual.js';
import { escapeText, shorten } from '../spell/syntax/text.js';

/** What schedules and wards share. */
export interface SavedSpell {
  readonly name: string;
  readonly spell: string;
  readonly authorId: string;
  readonly channelId: string;
  readonly savedAt: number;
  /** Its `{type.field}` places are filled. Not so in one that is older than they are. */
  readonly fills?: boolean | undefined;
  /** Other members' rituals through which it was saved. */
  readonly via?: readonly Ritual[] | undefined;
  /** What its names meant when it was saved. */
  readonly pins?: Readonly<Record<string, string>> | undefined;
  /** Why it does not run. */
  readonly paused?: string | undefined;
  readonly last?: { readonly at: number; readonly outcome: string } | undefined;
}

export const MOST_PER_SERVER = 100;

/** Refuses one more of these, unless it replaces the one of that name. */
export function checkRoom(stored: ReadonlyMap<string, unknown>, plural: string, name = ''): void {
  if (stored.size < MOST_PER_SERVER || stored.has(name)) return;
  throw new Refusal(`A server can have at most ${MOST_PER_SERVER} ${plural}.`);
}

export function pinsOf({ pins = {} }: Pick<SavedSpell, 'pins'>): Map<string, string> {
  return new Map(Object.entries(pins));
}

export function lastRun(at: number, { state, text }: Outcome): NonNullable<SavedSpell['last']> {
  // An answer may show things that not everyone who lists the schedule can see.
  if (state === 'watched') return { at, outcome: 'would have acted' };
  if (state === 'done' || state === 'repeated') return { at, outcome: 'done' };
  return { at, outcome: shorten(text.split('\n')[0] || state, 200) };
}

/** Why this caster can have nothing run unattended here, whatever the spell. */
export function whyUnfit({ trouble, caster }: ServerView): string | undefined {
  if (trouble) return trouble;
  const author = `Its author, ${escapeText(caster.name)},`;
  if (caster.timedOut) return `${author} is timed out.`;
  return caster.lacks(['ManageGuild']).length > 0 ? `${author} needs Manage Server.` : undefined;
}

/**
 * Changes a server's schedules and wards one at a time. Otherwise a run that stores its outcome
 * could bring back what someone has just paused or deleted.
 */
export function inTurn<T>(
  { locks }: Pick<Services, 'locks'>,
  serverId: string,
  change: () => Promise<T>,
): Promise<T> {
  return locks.hold([`saved-spells:${serverId}`], change);
}
