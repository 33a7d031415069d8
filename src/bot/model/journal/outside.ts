import type { Json } from '../../../spell/words/context.js';
import type { Definition } from '../../../spell/words/definition.js';
import type { Kind } from '../../../spell/words/kind.js';
import type { ChangeKey } from '../../../store/journal.js';

/** Takes back what no word can do, such as an edit of a role's permissions. Nobody can type it. */
export interface OutsideAction {
  readonly definition: Definition;
  readonly kind: Kind;
  readonly wording?: Wording;
}

/** How a preview and a report put a reversal, where "undo create" would hide that it removes. */
export interface Wording {
  readonly would: string;
  readonly did: string;
}

/** What a channel allows and denies to one role (type 0) or member (type 1). */
export type Overwrite = readonly [allow: string, deny: string, type: number];

/** What is kept of a deleted role or channel. It is the state before its deletion. */
export interface Remains {
  /** Under the names that changes to them have as their `field`. */
  settings: Record<string, Json>;
  /** By `overwriteId`. Null if they are unknown. */
  overwrites: Record<string, Overwrite> | null;
  /** Of a role: who held it, and the roles that stood above it, the nearest first. */
  holders?: string[];
  above?: string[];
  /** Of a category. */
  children?: string[];
  /** What could not be kept of it, in words. */
  lost?: string;
  /** The earlier changes that are taken back by making it again like this. */
  folded?: ChangeKey[];
}

export function overwriteId(channelId: string, holderId: string): string {
  return `${channelId}/${holderId}`;
}

/** Whether a change to this field sets some bits, and so leaves others' changes to the rest alone. */
export function isBitwise(field: string | null): boolean {
  return field === 'permissions' || field === 'overwrite';
}

/** What `current` becomes when the change from `before` to `after` is taken back. */
export function takenBack(field: string | null, current: Json, before: Json, after: Json): Json {
  if (!isBitwise(field))
    return JSON.stringify(current) === JSON.stringify(after) ? before : current;
  if (current === null && after !== null) return null;
  const [now, was, made] = [masksOf(current), masksOf(before), masksOf(after)];
  const changed = (was.allow ^ made.allow) | (was.deny ^ made.deny);
  const bits = changed & ~((now.allow ^ made.allow) | (now.deny ^ made.deny));
  const allow = (now.allow & ~bits) | (was.allow & bits);
  const deny = (now.deny & ~bits) | (was.deny & bits);
  if (field === 'permissions') return String(allow);
  if (before === null && (allow | deny) === 0n) return null;
  return [String(allow), String(deny), ((before ?? after) as Overwrite)[2]];
}

/** Of an overwrite, of none, or of a role's permissions. */
export function masksOf(state: Json | undefined): { allow: bigint; deny: bigint } {
  const [allow = '0', deny = '0'] = [state ?? []].flat() as string[];
  return { allow: BigInt(allow), deny: BigInt(deny) };
}
