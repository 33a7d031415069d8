import { readObject } from '../../spell/read/objects.js';
import type { Clause, Spell, SpellObject, Use } from '../../spell/read/spell.js';
import type { Host } from '../../spell/read/values/bind.js';
import { fieldNamed, fieldsOf } from '../../spell/run/fields.js';
import { Refusal, SpellError } from '../../spell/syntax/errors.js';
import { replacePlaces } from '../../spell/syntax/places.js';
import type { Part } from '../../spell/syntax/scanner.js';
import { code } from '../../spell/syntax/text.js';
import type { Kind } from '../../spell/words/kind.js';
import type { WordHost } from '../model/cast-facts.js';
import type { WardEvent } from '../model/ward/happening.js';

/** One `{type.field}` of a clause. */
export interface Place {
  /** As it is typed, without the braces. */
  readonly name: string;
  readonly type: string;
  readonly field: string;
  /** What the type stands for. Absent for `each` and `them`, which have been selected already. */
  readonly object: SpellObject | undefined;
  /** Absent where only the run will tell. */
  readonly kind: Kind | undefined;
  /** The field is one of the members that the things stand for, as with a message's `name`. */
  readonly ofMembers: boolean;
}

/** What a spell's places are read against. */
export interface Scene {
  readonly host: WordHost;
  /** The kind of `this`. */
  readonly subject: string | undefined;
  readonly event: WardEvent | undefined;
}

/** Every set has these, beside the fields of its kind. */
export const COUNT = 'count';
export const UNTIL = 'until';

/** The words of a clause that have a place in their value. */
export function wordsWithPlaces({ action, refinements }: Clause, host: Host): Use[] {
  return [action, ...refinements].filter(
    ({ parts, definition: { spec } }) =>
      parts?.some(({ text }) => text.includes('{')) &&
      (spec.value === 'text' || spec.plainText) &&
      replacePlaces(textOf(parts), (type) => (isKnown(host, type) ? '' : undefined)) !==
        textOf(parts),
  );
}

export function textOf(parts: readonly Part[] | undefined): string {
  return parts?.map(({ text }) => text).join(',') ?? '';
}

/** Whether the place tells of the event, and not of its subject. */
export function isOfEvent(
  { type, field }: Pick<Place, 'type' | 'field'>,
  { host, event }: Scene,
): boolean {
  const changes = event && host.vocabulary.events.get(event.name)?.changes;
  return Boolean(changes) && type === 'this' && (field === 'before' || field === 'after');
}

/** Throws a `SpellError` for a field that the type does not have, or that the caster may not read. */
export function placesOf(use: Use, clause: Clause, earlier: Spell, scene: Scene): Place[] {
  const places = new Map<string, Place>();
  replacePlaces(textOf(use.parts), (type, field) => {
    if (!isKnown(scene.host, type)) return undefined;
    const name = `${type}.${field}`;
    try {
      const source = sourceOf({ type, field }, use, clause, earlier, scene);
      const isOwn = field === COUNT || isOfEvent({ type, field }, scene);
      const ofMembers = !isOwn && checkField(scene.host, source.kind, type, field);
      places.set(name, { name, type, field, ...source, ofMembers });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const message = `I cannot fill ${code(`{${name}}`)}. ${error.message}`;
      throw new SpellError('value', use, message, 'In backticks it stays as it is typed.');
    }
    return undefined;
  });
  return [...places.values()];
}

function isKnown({ vocabulary }: Host, type: string): boolean {
  const [definition] = vocabulary.lookUp(type);
  if (definition?.category !== 'type') return type === 'each';
  return !definition.spec.value || definition.spec.default !== undefined;
}

function sourceOf(
  { type, field }: Pick<Place, 'type' | 'field'>,
  use: Use,
  clause: Clause,
  earlier: Spell,
  { host, subject }: Scene,
): Pick<Place, 'object' | 'kind'> {
  const { vocabulary, server } = host;
  const previous = earlier.at(-1);
  const [definition] = vocabulary.lookUp(type);
  if (definition?.category !== 'type') {
    if (clause.objects[0]?.maker) throw new Refusal('Of a thing that is being made, say `{it.…}`.');
    return { object: undefined, kind: clause.objects[0]?.kind };
  }
  if (definition.spec.standsFor === 'previous') {
    if (!previous?.objects[0]) throw new Refusal('No clause with an object comes before it.');
    return { object: undefined, kind: previous.objects[0].kind };
  }
  const token = { start: use.start, end: use.end, name: type, mention: false };
  const tokens = [{ ...token, definitions: [definition], parts: undefined, args: undefined }];
  const makers = makersOf(host, earlier, field);
  const situation = { vocabulary, chat: true, subject, place: server.hereKind };
  const object = readObject({ tokens, situation, at: 0, previous, makers }, []);
  return { object, kind: object.kind };
}

/** Newest first, but those come first whose things have the field: a post has no name. */
function makersOf(host: Host, earlier: Spell, field: string): Use[] {
  const makers = earlier
    .map(({ action }) => action)
    .filter((it) => it.definition.spec.makes)
    .reverse();
  const fitting = makers.filter(({ definition }) => {
    const kind = host.vocabulary.kind(definition.spec.makes);
    return kind && hasOwnField(host, kind, field);
  });
  return [...fitting, ...makers];
}

function hasOwnField(host: Host, kind: Kind, field: string): boolean {
  return fieldsOf(host, kind).has(field) && !(kind.name === 'messages' && field === 'name');
}

/** Returns whether the field is one of the members that things of the kind stand for. */
function checkField(host: Host, kind: Kind | undefined, type: string, field: string): boolean {
  if (!kind || (field === UNTIL && type === 'them' && !fieldsOf(host, kind).has(field)))
    return false;
  const members = host.vocabulary.kind('members') as Kind;
  const isOwn = hasOwnField(host, kind, field);
  const standsForMembers = kind.name === 'messages' || kind.standsFor?.kind === members.name;
  const ofMembers = !isOwn && standsForMembers && fieldsOf(host, members).has(field);
  fieldNamed(host, ofMembers ? members : kind, field);
  return ofMembers;
}
