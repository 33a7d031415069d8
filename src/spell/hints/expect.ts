import type { Situation } from '../read/cursor.js';
import { read } from '../read/reader.js';
import type { Token } from '../read/spell.js';
import { SpellError } from '../syntax/errors.js';
import { nameOf, normalise } from '../syntax/scanner.js';
import type { Category, Definition } from '../words/definition.js';
import type { Kind } from '../words/kind.js';
import type { ValueType } from '../words/values.js';
import { serves, takes, type Vocabulary } from '../words/vocabulary.js';
import { UnfinishedClause } from './unfinished-clause.js';

/** A positional value that is due. */
export interface ExpectedParam {
  readonly definition: Definition;
  readonly type: ValueType;
  /** What is typed before the value, such as `on:`. */
  readonly lead: string;
}

/** What may follow the start of a spell. */
export interface Expected {
  readonly words: readonly Definition[];
  /** Words of a second sort, such as the actions that may come in place of a selector. */
  readonly verbs?: readonly Definition[];
  readonly joints: readonly { token: string; description: string }[];
  readonly kind?: Kind | undefined;
  /** An object may begin here, and so may a ritual. */
  readonly opens?: boolean;
  readonly param?: ExpectedParam;
}

const NOTHING: Expected = { words: [], joints: [] };
const THEN = { token: 'then', description: 'Begins another clause' };
const NOT = { token: 'not', description: 'Turns the next selector round' };
const OR = { token: 'or', description: 'Either the last selector or the next' };
const RUN = /(?:[^\s"]|"[^"]*")+/g;

export function expect(head: string, situation: Situation): Expected {
  const [first = '', ...given] = head.match(RUN) ?? [];
  const [opener] = situation.vocabulary.lookUp(nameOf(first));
  if (opener?.spec.params) return afterParams(opener, given, situation);
  try {
    // Read strictly, an action that stands alone is not given its implied object.
    const alone = opener?.category === 'action' && given.length === 0;
    return afterTokens(read(head, { ...situation, chat: !alone }).tokens, situation);
  } catch (error) {
    if (error instanceof SpellError) return NOTHING;
    throw error;
  }
}

function afterParams(
  definition: Definition,
  runs: readonly string[],
  situation: Situation,
): Expected {
  const params = Object.entries(definition.spec.params ?? {});
  const extras = params.filter(([, { named, optional }]) => named && optional).map(([it]) => it);
  const given = runs.filter((run, at) => at >= params.length || !extras.includes(nameOf(run)));
  const due = params.filter(([, { named, optional }]) => !(named && optional));
  const [name, param] = due[Math.min(given.length, due.length - 1)] ?? [];
  if (!param) return NOTHING;
  if (param.rest && name === 'spell') {
    const values = given.slice(0, due.length - 1);
    const inner = given.slice(values.length).join(' ');
    return expect(inner, { ...situation, subject: subjectAmong(values, situation) });
  }
  const type = situation.vocabulary.valueType(param.value);
  if (!type || given.length >= due.length) return NOTHING;
  return { ...NOTHING, param: { definition, type, lead: param.named ? `${name}:` : '' } };
}

/** The kind that `this` has in a stored spell, by the event that is named before it. */
function subjectAmong(runs: readonly string[], { vocabulary }: Situation): string | undefined {
  const values = runs.map((run) => normalise(run).split(/[:,]/)[1]);
  return [...vocabulary.events.values()].find(({ name }) => values.includes(name))?.kind;
}

function afterTokens(tokens: readonly Token[], situation: Situation): Expected {
  const { vocabulary } = situation;
  const clause = new UnfinishedClause(tokens, situation);
  const { kind, previous, actions, last } = clause;
  const token = tokens.at(-1);

  if (token?.name === 'not' || token?.name === 'or') {
    const filters = serving(vocabulary, 'selector', kind).filter(({ spec }) => spec.test);
    return { words: filters, joints: token.name === 'or' ? [NOT] : [], kind };
  }
  if (token?.mention || last?.category === 'type' || last?.category === 'selector') {
    const verbs =
      actions.length > 0 ? refinementsOf(vocabulary, clause) : serving(vocabulary, 'action', kind);
    const words = serving(vocabulary, 'selector', kind);
    return { words, verbs, joints: last?.spec.test ? [NOT, OR] : [NOT], kind };
  }
  if (actions.length === 0) {
    const verbs = previous ? serving(vocabulary, 'action', previous) : openers(vocabulary);
    return { words: typesOf(vocabulary, clause), verbs, joints: [], kind: previous, opens: true };
  }
  const refinements = refinementsOf(vocabulary, clause);
  if (clause.hasObject || previous) return { words: refinements, joints: [THEN], kind };
  const objects = typesOf(vocabulary, clause).filter((type) =>
    actions.some((action) => serves(action, clause.kindOfType(type))),
  );
  return { words: [...objects, ...refinements], joints: [], opens: true };
}

/** Words made for this kind come before those that fit anything. */
export function serving(
  { definitions }: Pick<Vocabulary, 'definitions'>,
  category: Category,
  kind: Kind | undefined,
): Definition[] {
  const meant = kind?.standsFor?.onlyAsThis ? undefined : kind?.standsFor?.kind;
  const words = definitions.filter(
    (it) =>
      it.category === category &&
      !it.spec.params &&
      (serves(it, kind) || it.kinds.includes(meant ?? '')),
  );
  return putFirst(words, ({ kinds }) => kinds.length > 0);
}

/** Those that have something to stand for, and first those that yield a whole kind. */
function typesOf({ definitions }: Vocabulary, clause: UnfinishedClause): Definition[] {
  const types = definitions.filter(
    (it) => it.category === 'type' && (!it.spec.standsFor || clause.kindOfType(it)),
  );
  return putFirst(types, ({ word, kinds }) => kinds[0] === word);
}

/** The actions that a spell often begins with. */
function openers({ definitions }: Vocabulary): Definition[] {
  return definitions.filter(({ spec }) => spec.params ?? spec.implied ?? spec.freeText);
}

function refinementsOf({ definitions }: Vocabulary, clause: UnfinishedClause): Definition[] {
  return definitions
    .filter((it) => it.category === 'refinement' && !clause.refinements.includes(it))
    .filter((refinement) => clause.actions.some((action) => takes(action, refinement)));
}

function putFirst<T>(items: readonly T[], isFirst: (item: T) => boolean): T[] {
  return [...items.filter(isFirst), ...items.filter((item) => !isFirst(item))];
}
