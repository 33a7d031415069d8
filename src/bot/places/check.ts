import { type Spell, type Use, usesIn } from '../../spell/read/spell.js';
import type { Host } from '../../spell/read/values/bind.js';
import { SpellError } from '../../spell/syntax/errors.js';
import { replacePlaces } from '../../spell/syntax/places.js';
import { checkAvailable } from '../permit/availability.js';
import type { Rights } from '../permit/rights.js';
import { placesOf, type Scene, wordsWithPlaces } from './find.js';

/** Refuses a place that cannot be filled, or whose type the caster may not use. */
export function checkPlaces(scene: Scene, rights: Rights | undefined, spell: Spell): void {
  for (const [at, clause] of spell.entries()) {
    for (const use of wordsWithPlaces(clause, scene.host)) {
      const places = placesOf(use, clause, spell.slice(0, at), scene);
      if (!rights) continue;
      const types = places.flatMap(({ object }) => (object ? usesIn(object) : []));
      checkAvailable(scene.host, types);
      for (const type of types) {
        const objection = rights.objectionTo(type, type.definition.permissions);
        if (objection) throw new SpellError('refused', use, objection, '');
      }
    }
  }
}

/** The spell with a short stand-in for each place, so that its actions can check the rest. */
export function withStandIns(host: Host, spell: Spell): Spell {
  return spell.map((clause) => {
    const words = wordsWithPlaces(clause, host);
    if (words.length === 0) return clause;
    const standIn = (use: Use): Use =>
      words.includes(use) && typeof use.values[0] === 'string'
        ? { ...use, values: [replacePlaces(use.values[0], () => 'x')] }
        : use;
    return {
      ...clause,
      action: standIn(clause.action),
      refinements: clause.refinements.map(standIn),
    };
  });
}
