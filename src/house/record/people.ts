import { findMembers } from '../../discord/words/tome-helpers.js';
import type { Context } from '../../spell/words/context.js';
import type { FieldSpec } from '../../spell/words/field.js';
import type { ChangeRow } from '../../store/schema.js';

type Recorded = 'cases' | 'changes';
type PersonField = Pick<FieldSpec<ChangeRow>, 'open'> & { readonly kind: Recorded };

/** A field that names somebody. Charts, files and filled text would show a mention as its digits. */
export function personField(
  kind: Recorded,
  idOf: (row: ChangeRow) => string | null | undefined,
  otherwise: (row: ChangeRow) => string | null = () => null,
): PersonField {
  return {
    kind,
    open(call) {
      const names = new Map<string, Promise<string>>();
      return (row) => {
        const id = idOf(row);
        if (!id) return otherwise(row);
        if (!names.has(id)) names.set(id, nameOf(call, id));
        return names.get(id);
      };
    },
  };
}

export function actorField(kind: Recorded): PersonField {
  return personField(
    kind,
    (row) => row.actor_id,
    (row) => row.origin,
  );
}

async function nameOf(call: Context, id: string): Promise<string> {
  const [member] = await findMembers(call, [id]);
  return member?.user.username ?? id;
}
