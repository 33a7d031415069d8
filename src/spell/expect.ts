import type { Situation } from './check.js';
import type { Category, Definition } from './definition.js';
import { SpellError } from './errors.js';
import type { Kind } from './kind.js';
import { read } from './reader.js';
import { nameOf } from './scanner.js';
import type { Token } from './spell.js';
import type { ValueType } from './values.js';
import { serves, takes } from './vocabulary.js';

/** What may follow the start of a spell. */
export interface Expected {
  readonly words: readonly Definition[];
  readonly joints: readonly { token: string; description: string }[];
  readonly kind?: Kind | undefined;
  /** An object may begin here, and so may a ritual. */
  readonly opens?: boolean;
  /** The positional value that is due. */
  readonly param?: { definition: Definition; name: string; type: ValueType; named: boolean };
}

const NOTHING: Expected = { words: [], joints: [] };
const THEN = { token: 'then', description: 'Begins another clause' };
const NOT = { token: 'not', description: 'Turns the next selector round' };
const OR = { token: 'or', description: 'Either the last selector or the next' };

export function expect(head: string, situation: Situation): Expected {
  const [first = '', ...given] = head.match(/(?:[^\s"]|"[^"]*")+/g) ?? [];
  const [opener] = situation.vocabulary.lookUp(nameOf(first));
  if (opener?.spec.params) return afterParams(opener, given, situation);
  try {
    // Read strictly, an action that stands alone is not given its implied object.
    const alone = opener?.category === 'action' && given.length === 0;
    const tokens = read(head, { ...situation, chat: !alone }).tokens;
    return afterTokens(tokens, situation);
  } catch (error) {
    if (error instanceof SpellError) return NOTHING;
    throw error;
  }
}

function afterParams(definition: Definition, given: string[], situation: Situation): Expected {
  const params = Object.entries(definition.spec.params ?? {}).filter(
    ([, it]) => !it.named || !it.optional,
  );
  const [name, param] = params[Math.min(given.length, params.length - 1)] ?? [];
  if (!name || !param) return NOTHING;
  if (param.rest && name === 'spell') {
    const inner = given.slice(params.length - 1).join(' ');
    return expect(inner, { ...situation, subject: situation.subject ?? 'messages' });
  }
  const type = situation.vocabulary.valueType(param.value);
  if (!type || given.length >= params.length) return NOTHING;
  return { ...NOTHING, param: { definition, name, type, named: Boolean(param.named) } };
}

function afterTokens(tokens: readonly Token[], situation: Situation): Expected {
  const { vocabulary, subject, place } = situation;
  const kindOfType = ({ spec: { standsFor }, kinds }: Definition) =>
    vocabulary.kind(standsFor ? { subject, place, previous: previous?.name }[standsFor] : kinds[0]);
  let previous: Kind | undefined;
  let kind: Kind | undefined;
  let hasObject = false;
  let actions: readonly Definition[] = [];
  let used: Definition[] = [];
  let last: Definition | undefined;
  for (const token of tokens) {
    last = token.definitions.find((definition) => serves(definition, kind)) ?? token.definitions[0];
    if (token.name === 'then') {
      [previous, kind, hasObject, actions, used] = [kind ?? previous, undefined, false, [], []];
    } else if (token.mention || last?.category === 'type') {
      kind = last ? kindOfType(last) : vocabulary.kind(kindOfMention(token.name));
      hasObject = true;
    } else if (last?.category === 'action') actions = hasObject ? [last] : token.definitions;
    else if (last?.category === 'refinement') used.push(last);
    else kind = vocabulary.kind(last?.spec.gives) ?? kind;
  }

  const all = (category: Category, fits: (definition: Definition) => unknown) =>
    vocabulary.definitions.filter((it) => it.category === category && fits(it));
  // Words made for this kind come before those that fit anything.
  const fitting = (category: Category, to = kind) =>
    all(category, (it) => serves(it, to) && !it.spec.params).sort(
      (a, b) => Number(b.kinds.length > 0) - Number(a.kinds.length > 0),
    );
  const types = (fits: (kind: Kind | undefined) => boolean) =>
    all('type', (it) => (kindOfType(it) || !it.spec.standsFor) && fits(kindOfType(it))).sort(
      (a, b) => Number(b.kinds[0] === b.word) - Number(a.kinds[0] === a.word),
    );
  const refinements = all(
    'refinement',
    (it) => !used.includes(it) && actions.some((a) => takes(a, it)),
  );

  const joint = tokens.at(-1)?.name;
  if (joint === 'not' || joint === 'or') {
    const filters = fitting('selector').filter(({ spec }) => spec.test);
    return { words: filters, joints: joint === 'or' ? [NOT] : [], kind };
  }
  const inObject =
    tokens.at(-1)?.mention || last?.category === 'type' || last?.category === 'selector';
  if (inObject) {
    const words = interleave(
      fitting('selector'),
      actions.length > 0 ? refinements : fitting('action'),
    );
    return { words, joints: last?.spec.test ? [NOT, OR] : [NOT], kind };
  }
  if (actions.length === 0) {
    const verbs = previous
      ? fitting('action', previous)
      : all('action', ({ spec }) => spec.params ?? spec.implied ?? spec.freeText);
    return {
      words: interleave(
        types(() => true),
        verbs,
      ),
      joints: [],
      kind: previous,
      opens: true,
    };
  }
  if (hasObject || previous) return { words: refinements, joints: [THEN], kind };
  const objects = types((its) => actions.some((action) => serves(action, its)));
  return { words: [...objects, ...refinements], joints: [], opens: true };
}

/** Only the first choices are shown, so both lists get a share of them. */
function interleave(most: Definition[], others: Definition[]): Definition[] {
  return [...most.slice(0, 15), ...others.slice(0, 10), ...most.slice(15), ...others.slice(10)];
}

/** The kind that a mention has, as far as its spelling tells. */
export function kindOfMention(text: string): string {
  if (text.startsWith('<@&')) return 'roles';
  if (/^<?#/.test(text)) return 'channels';
  return text.includes('/') ? 'messages' : 'members';
}
