import type { Json } from '../../../spell/words/context.js';
import type { FieldValue } from '../../../spell/words/kind.js';
import type { ChangeRow } from '../../../store/schema.js';

/** The state before and after a change, as a reader would put it. */
export function statesOf(row: ChangeRow): { before: FieldValue; after: FieldValue } {
  return {
    before: readable(row, JSON.parse(row.before)),
    after: readable(row, JSON.parse(row.after)),
  };
}

function readable({ field, detail }: ChangeRow, state: Json): FieldValue {
  if (field === null || state === null) return null;
  if (field === 'role') return state ? detail : null;
  if (field === 'timeout' || field === 'invites') return new Date(state as number);
  return typeof state === 'object' ? JSON.stringify(state) : state;
}
