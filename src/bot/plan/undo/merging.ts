import type { ChangeRow } from '../../../store/schema.js';
import { changeKeyOf, toJson } from '../../model/journal/change.js';
import { isBitwise, masksOf, type Overwrite } from '../../model/journal/outside.js';

/** Several changes to one piece of state as one, from the state before the first to that after the last. */
export interface Merged {
  readonly row: ChangeRow;
  /** The later changes that `row` now includes. */
  readonly later: readonly ChangeRow[];
}

/**
 * Taking changes back one by one would pass through every state between them: a member who was
 * banned and unbanned would be banned again on the way. `inForce` are all the changes to one piece
 * of state, newest first, and `asked` has the keys of those to take back.
 */
export function merge(
  inForce: readonly ChangeRow[],
  asked: { has(key: string): boolean },
): Merged | undefined {
  const isAsked = (row: ChangeRow) => asked.has(changeKeyOf(row));
  const field = inForce[0]?.field ?? null;
  if (field === null) return undefined;
  return isBitwise(field) ? mergeBits(inForce, isAsked) : mergeValues(inForce, isAsked);
}

/** It goes down as far as each change begins where the one before it ended. */
function mergeValues(
  inForce: readonly ChangeRow[],
  isAsked: (row: ChangeRow) => boolean,
): Merged | undefined {
  const later: ChangeRow[] = [];
  for (const row of inForce) {
    if (!isAsked(row) || row.after !== (later.at(-1)?.before ?? row.after)) break;
    later.push(row);
  }
  const first = later.pop();
  return first && later[0] && { row: { ...first, after: later[0].after }, later };
}

/** Each bit is a piece of state of its own, and is left to whoever else has set it since. */
function mergeBits(
  inForce: readonly ChangeRow[],
  isAsked: (row: ChangeRow) => boolean,
): Merged | undefined {
  const later: ChangeRow[] = [];
  let [before, after] = [masksOf(null), masksOf(null)];
  let [ours, theirs] = [0n, 0n];
  for (const row of inForce) {
    const [was, made] = [masksOf(JSON.parse(row.before)), masksOf(JSON.parse(row.after))];
    const bits = ((was.allow ^ made.allow) | (was.deny ^ made.deny)) & ~theirs;
    if (isAsked(row)) {
      later.push(row);
      before = withBits(before, was, bits);
      after = withBits(after, made, bits & ~ours);
      ours |= bits;
    } else if (row.after === 'null') {
      break;
    } else {
      theirs |= bits;
    }
  }
  const last = later[0];
  const first = later.pop();
  if (!first || !last) return undefined;
  const states = { before: stateOf(first, 'before', before), after: stateOf(last, 'after', after) };
  return { row: { ...first, ...states }, later };
}

type Masks = ReturnType<typeof masksOf>;

function withBits(masks: Masks, from: Masks, bits: bigint): Masks {
  return {
    allow: (masks.allow & ~bits) | (from.allow & bits),
    deny: (masks.deny & ~bits) | (from.deny & bits),
  };
}

/** The masks, in the form that this side of the row has. */
function stateOf(row: ChangeRow, side: 'before' | 'after', { allow, deny }: Masks): string {
  if (row.field === 'permissions') return toJson(String(allow));
  if (row[side] === 'null' && (allow | deny) === 0n) return 'null';
  const [, , type]: Overwrite = JSON.parse(row.before) ?? JSON.parse(row.after);
  return toJson([String(allow), String(deny), type]);
}
