import type { Named } from '../../spell/read/spell.js';
import type { CastFacts } from '../model/cast-facts.js';
import type { Prepared, SpellSource } from '../model/request.js';
import { type ReadOptions, readAndCheck } from './prepare.js';
import { withoutActor } from './without-actor.js';

const MARK = 'mention ';

type Kinds = Pick<ReadOptions, 'subject' | 'place'>;

/** Reads a cast's spell. In a stored one, `@Name` and `#name` keep meaning what they first meant. */
export async function readKeepingNames(
  cast: CastFacts & SpellSource,
  kinds: Kinds = {},
): Promise<Prepared> {
  const prepared = await readWithPins(cast, kinds);
  return cast.event && !cast.event.actorId ? withoutActor(prepared, cast.vocabulary) : prepared;
}

async function readWithPins(
  cast: CastFacts & SpellSource,
  { subject, place }: Kinds,
): Promise<Prepared> {
  const { pins, text } = cast;
  if (!pins) return readAndCheck(cast, text, { subject, place });
  const named = new Map<string, Named>();
  for (const [key, value] of pins) {
    const [kind = '', id = ''] = value.split(' ');
    if (key.startsWith(MARK)) named.set(key.slice(MARK.length), { kind, id });
  }
  const prepared = await readAndCheck(cast, text, { subject, place, named });
  for (const [name, { kind, id }] of named)
    if (/^[@#]/.test(name)) pins.set(MARK + name, `${kind} ${id}`);
  return prepared;
}
