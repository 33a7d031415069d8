import {
  type Clause,
  type Spell,
  type SpellObject,
  typeOf,
  type Use,
  usesIn,
} from '../../spell/read/spell.js';
import { pointsAt } from '../read/pointers.js';

/** What a member chooses by where they cast and by what they point at. */
export type Pointer = 'this' | 'here';

/** For each clause, the pointers that decide what it acts on. */
export function reachOf(spell: Spell): Map<Clause, Set<Pointer>> {
  const ofObjects = new Map<SpellObject, readonly Pointer[]>();
  const reach = new Map<Clause, Set<Pointer>>();
  for (const [at, clause] of spell.entries()) {
    const previous = spell[at - 1]?.objects[0];
    for (const object of clause.objects) {
      if (ofObjects.has(object)) continue;
      const isThem = typeOf(object)?.definition.spec.standsFor === 'previous';
      const inherited = (isThem && previous && ofObjects.get(previous)) || [];
      ofObjects.set(object, [...inherited, ...pointersOfObject(object)]);
    }
    const ofTargets = clause.objects.flatMap((object) => ofObjects.get(object) ?? []);
    // In `it add:this` the value is acted on too. A text is only a text.
    const ofValue = clause.action.definition.spec.with ? pointersOfWord(clause.action) : [];
    reach.set(clause, new Set([...ofTargets, ...ofValue]));
  }
  return reach;
}

export function pointersOfWord(use: Use): Pointer[] {
  const { standsFor, readsThis, value, with: second } = use.definition.spec;
  if (standsFor === 'subject' || readsThis) return ['this'];
  if (standsFor === 'place') return ['here'];
  if (value === 'text') return [];
  // Where a channel is wanted, `this` means `here`.
  if (value === 'channel' || second === 'channels')
    return pointsAt(use, /^(here|this)$/i) ? ['here'] : [];
  if (pointsAt(use, /^here$/i)) return ['here'];
  return pointsAt(use, /^this$/i) ? ['this'] : [];
}

function pointersOfObject(object: SpellObject): Pointer[] {
  const uses = usesIn(object);
  const scope = typeOf(object)?.definition.spec.scope;
  const looksHere = scope?.widest && !uses.some((it) => scope.words.includes(it.definition.word));
  return [...uses.flatMap(pointersOfWord), ...(looksHere ? (['here'] as const) : [])];
}

export function posts({ action }: Pick<Clause, 'action'>): boolean {
  return action.definition.spec.makes === 'messages';
}

export function onlyLooks({ action: { definition } }: Clause): boolean {
  return definition.spec.answer !== undefined || definition.spec.condition !== undefined;
}
