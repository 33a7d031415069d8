import { Refusal } from '../../spell/syntax/errors.js';
import type { Context } from '../../spell/words/context.js';
import { Definition } from '../../spell/words/definition.js';
import type { Kind } from '../../spell/words/kind.js';
import type { CastFacts } from '../model/cast-facts.js';
import type { AttachedList } from '../model/server-view.js';

const MOST_MEMBERS = 10_000;
/** Finding a message or a thread by its id takes a request. */
const MOST_OTHERS = 100;

/**
 * A type that yields what the attached files list. As a type it is read only once the caster's
 * rights are checked, and its items do not count as named one by one, so a ban of them asks first.
 */
export function attachedType(
  facts: CastFacts,
  list: AttachedList,
  action: readonly Definition[],
): Definition | undefined {
  const { vocabulary, server } = facts;
  const servesMembers = action.some(({ kinds }) => kinds.length === 0 || kinds.includes('members'));
  const usual = action.find(({ spec }) => spec.implied) ?? action[0];
  const kind = vocabulary.kind(servesMembers ? 'members' : usual?.kinds[0]);
  if (!kind?.find || !server.isDiscord(kind, undefined)) return undefined;
  const get = async (call: Context) => {
    const ids = servesMembers ? await list.ids(MOST_MEMBERS) : await idsOfKind(facts, list, kind);
    return kind.find?.(ids, call);
  };
  return new Definition('attachment', 'type', get, 'What the attached file lists', {
    tome: vocabulary.tomeOf(kind),
    kinds: [kind.name],
    spec: { get },
    about: {},
    needs: {},
    declaredAt: undefined,
  });
}

async function idsOfKind({ server }: CastFacts, list: AttachedList, kind: Kind): Promise<string[]> {
  const ids = await list.ids(MOST_OTHERS);
  const found = await server.resolve(ids, new Set([kind.name]));
  return found.map((named, at) => {
    if (typeof named === 'object' && named.kind === kind.name) return named.id;
    throw new Refusal(`The file lists ${ids[at]}, which is no ${kind.singular} that I find here.`);
  });
}
