import { callOf } from '../spell/bind.js';
import type { Definition } from '../spell/definition.js';
import { expect } from '../spell/expect.js';
import type { Kind } from '../spell/kind.js';
import type { Ritual } from '../spell/ritual.js';
import { nameOf, normalise, quote } from '../spell/scanner.js';
import { useOf } from '../spell/spell.js';
import { fold } from '../spell/text.js';
import type { ValueType } from '../spell/values.js';
import { type Cast, RITUALS } from './cast.js';
import { unavailable } from './permit.js';
import { neededFor, Rights } from './rights.js';

const MOST_CHOICES = 25;
/** The last token, which may be a value whose quote is still open. */
const LAST_TOKEN = /(?:[\w-]+:["“][^"”]*|\S*)$/;

export interface Completion {
  /** What replaces the last token. */
  readonly token: string;
  readonly description?: string | undefined;
}

/** What can come next in a spell, of the things that this caster may use and see. */
export async function complete(cast: Cast, text: string) {
  const typed = LAST_TOKEN.exec(text.slice(-200))?.[0] ?? '';
  const head = text.slice(0, text.length - typed.length);
  const { vocabulary, scene } = cast;
  const expected = expect(head, {
    vocabulary,
    chat: true,
    ritual: cast.ritual,
    place: scene.place,
  });
  const rights = await Rights.of(cast, [scene.caster]);
  const mayUse = (definition: Definition) => {
    const kind = kindFor(cast, definition, expected.kind);
    const needed = definition.spec.shows ? [] : neededFor(definition, scene.isDiscord(kind, null));
    return (
      !unavailable(cast, { definition, kind }) && !rights.objectionTo({ definition, kind }, needed)
    );
  };

  const choices: Completion[] = [];
  if (expected.param) {
    const { definition, name, type, named } = expected.param;
    const lead = named ? `${name}:` : '';
    const start = named && !typed.includes(':') ? '' : typed.slice(lead.length);
    if (mayUse(definition))
      choices.push(...valuesOf(cast, definition, undefined, type, lead, start));
  } else if (typed.includes(':')) {
    const definition = vocabulary.lookUp(nameOf(typed)).find((it) => expected.words.includes(it));
    const type = definition && vocabulary.valueTypeOf(definition);
    const cut = Math.max(typed.indexOf(':'), type?.keepsCommas ? 0 : typed.lastIndexOf(',')) + 1;
    if (definition && type && mayUse(definition)) {
      choices.push(
        ...valuesOf(cast, definition, expected.kind, type, typed.slice(0, cut), typed.slice(cut)),
      );
    }
  } else {
    const start = normalise(typed);
    for (const definition of expected.words) {
      const name = [definition.word, ...(start ? definition.aliases : [])].find((it) =>
        it.startsWith(start),
      );
      if (!name || choices.length >= 4 * MOST_CHOICES || !mayUse(definition)) continue;
      const needsValue = definition.spec.value && definition.spec.default === undefined;
      choices.push({ token: needsValue ? `${name}:` : name, description: definition.description });
    }
    const others = [...expected.joints, ...(expected.opens ? ritualsOf(cast) : [])];
    choices.push(...others.filter(({ token }) => token.startsWith(start)));
  }
  const unique = new Map(
    choices.map((choice) => [choice.token, choice]).reverse() as [string, Completion][],
  );
  return {
    head,
    choices: choices.filter((it) => unique.get(it.token) === it).slice(0, MOST_CHOICES),
  };
}

function kindFor({ vocabulary }: Cast, definition: Definition, current: Kind | undefined) {
  const own = vocabulary.kind(definition.kinds[0]);
  return definition.category === 'type' || definition.spec.params ? own : (current ?? own);
}

function ritualsOf({ services, serverId, vocabulary }: Cast): Completion[] {
  const shipped = vocabulary.tomes.filter(
    ({ name }) => !services.settings.isDisabled(serverId, name),
  );
  const saved = services.store.entries.section<Ritual>(serverId, RITUALS).values();
  return [...saved, ...shipped.flatMap((tome) => tome.rituals)].map((ritual) => ({
    token: ritual.name,
    description: ritual.description ?? ritual.spell,
  }));
}

function valuesOf(
  cast: Cast,
  definition: Definition,
  kind: Kind | undefined,
  type: ValueType,
  lead: string,
  typed: string,
): Completion[] {
  const call = callOf(useOf(definition, { start: 0, end: 0 }, kind), cast);
  const start = fold(typed.replace(/^["“@#]+/, ''));
  const choices: Completion[] = [];
  for (const values of [type.keywords ?? [], type.suggest?.(call, start) ?? []]) {
    for (const value of values) {
      if (choices.length >= MOST_CHOICES) break;
      if (!fold(value).startsWith(start)) continue;
      const written = /[\s,]|^["'`]/.test(value) ? quote(value) : value;
      if (written) choices.push({ token: lead + written, description: definition.description });
    }
  }
  return choices;
}
