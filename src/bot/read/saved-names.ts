import type { Named } from '../../spell/read/spell.js';
import type { CastFacts } from '../model/cast-facts.js';
import type { Prepared, SpellSource } from '../model/request.js';
import { readAndCheck } from './prepare.js';
import { withoutActor } from './without-actor.js';

const MARK = 'mention ';

/** Reads a cast's spell. In a stored one, `@Name` and `#name` keep meaning what they first meant. */
export async function readKeepingNames(
  cast: CastFacts & SpellSource,
  subject?: string,
): Promise<Prepared> {
  const prepared = await readWithPins(cast, subject);
  return cast.event && !cast.event.actorId ? withoutActor(prepared, cast.vocabulary) : prepared;
}

async function readWithPins(cast: CastFacts & SpellSource, subject?: string): Promise<Prepared> {
  const { pins, text } = cast;
  if (!pins) return readAndCheck(cast, text, { subject });
  const named = new Map<string, Named>();
  for (const [key, value] of pins) {
    const [kind = '', id = ''] = value.split(' ');
    if (key.startsWith(MARK)) named.set(key.slice(MARK.length), { kind, id });
  }
  const prepared = await readAndCheck(cast, text, { subject, named });
  for (const [name, { kind, id }] of named)
    if (/^[@#]/.test(name)) pins.set(MARK + name, `${kind} ${id}`);
  return prepared;
}
