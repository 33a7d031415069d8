import { TomeError } from '../syntax/errors.js';
import { normalise } from '../syntax/scanner.js';
import { JOINTS, nearestOf } from '../syntax/spelling.js';
import { listed } from '../syntax/text.js';
import type { Spec } from '../words/definition.js';

// What the compiler would refuse, for tomes that nothing has type-checked.

export type Form = 'type' | 'filter' | 'selector' | 'action' | 'refinement';

const names = (text: string): string[] => text.trim().split(/\s+/);

const NEEDS = names('permission botPermission intent guards anywhere');
const WORD = [
  ...NEEDS,
  ...names('description examples aliases synonyms value default plainText readsThis kind'),
];

/** The fields that each sort of declaration can have. */
export const FIELDS = {
  tome: names('description settings'),
  setting: names('value description default many secret'),
  field: names('kind names madeBy permission read open set'),
  event: names('description kind of intent permission changes chains past comparesMembers'),
  chapter: [...NEEDS, 'kind'],
  kind: names(
    'id label names wholeNames line listedWith card weight fields find singular channel tellsOf written confidential intent is value standsFor',
  ),
  'value type': names('description parse store keywords suggest keepsCommas kind'),
  parameter: names('value optional named rest verbatim phrase'),
  type: [...WORD, ...names('get scope pointed standsFor')],
  filter: [...WORD, ...names('prepare test anyOf recent searches')],
  selector: [...WORD, ...names('select gives newest searches')],
  refinement: [...WORD, ...names('fits floats')],
  action: [
    ...WORD,
    ...names(`
      with refinements params done harmless confirm most opposite makes replaces site endsQuietly toggles asks reachesAbsent reveals passesHidden withOne repeatable stacks addsUp alwaysEnds endsItself freeText topic implied undoes condition check skip needs alsoDoes obstacle outlastsLeaving tells read want write state already
      remember apply reverse transcript batch targets answer run shows`),
  ],
};

const FUNCTIONS = names(`
  id label names line card find channel is parse store suggest get prepare test anyOf select fits check skip alsoDoes obstacle outlastsLeaving tells read want write remember apply reverse transcript answer run shows`);
const LISTS = names('examples aliases synonyms guards refinements keywords');
const INTENTS = names('GuildMembers MessageContent none');

/** A word has exactly one of these. */
export const BODIES: Record<Form, readonly (keyof Spec)[]> = {
  type: ['get'],
  filter: ['test'],
  selector: ['select'],
  action: ['write', 'apply', 'answer', 'run'],
  refinement: [],
};

const COMPANIONS: readonly (readonly [keyof Spec, keyof Spec])[] = [
  ['write', 'read'],
  ['write', 'want'],
  ['read', 'write'],
  ['want', 'write'],
  ['obstacle', 'write'],
  ['reverse', 'apply'],
  ['remember', 'reverse'],
  ['shows', 'run'],
  ['default', 'value'],
];

/** What to do about a name that is not among those known. */
export function remedyFor(name: unknown, known: readonly string[]): string {
  const bare = (text: string) => text.replace(/[\s_-]/g, '').toLowerCase();
  const [nearest] = nearestOf(bare(String(name)), known.map(bare));
  const meant = known.find((each) => bare(each) === nearest);
  return meant ? `Did you mean \`${meant}\`?` : `Use one of: ${known.join(', ')}.`;
}

export function checkName(what: string, name: unknown): void {
  const isName = typeof name === 'string' && /^\p{L}[\p{L}\p{M}\p{N}_-]*$/u.test(name);
  if (!isName || name !== normalise(name)) {
    throw new TomeError(
      `"${name}" cannot name a ${what}. Use lower-case letters, digits and hyphens, a letter first.`,
    );
  }
  if (JOINTS.includes(name)) throw new TomeError(`"${name}" is part of the grammar. Rename it.`);
}

/** Refuses a field that does not belong in the declaration, or holds the wrong sort of thing. */
export function checkFields(what: keyof typeof FIELDS, name: string, declaration: unknown): void {
  const subject = `${what} "${name}"`;
  if (typeof declaration !== 'object' || declaration === null) {
    throw new TomeError(
      `Declare the ${subject} with an object. Its fields: ${FIELDS[what].join(', ')}.`,
    );
  }
  for (const [field, value] of Object.entries(declaration)) {
    if (!FIELDS[what].includes(field)) {
      const remedy = remedyFor(field, FIELDS[what]);
      throw new TomeError(`The ${subject} cannot have \`${field}\`. ${remedy}`);
    }
    const wanted = value !== undefined && wantedInstead(field, value);
    if (wanted) throw new TomeError(`In the ${subject}, make \`${field}\` ${wanted}.`);
    if (field === 'value' && typeof value === 'object' && !Array.isArray(value)) {
      checkValueType(name, value);
    }
  }
}

function wantedInstead(field: string, value: unknown): string | false {
  if (FUNCTIONS.includes(field)) return typeof value !== 'function' && 'a function';
  if (LISTS.includes(field) && !Array.isArray(value)) return 'an array';
  if (field === 'intent') return !INTENTS.includes(value as string) && listed(INTENTS, 'or');
  if (field === 'default') {
    const isText = [value].flat().every((each) => typeof each === 'string');
    return !isText && `text as it is typed in chat, such as '${value}'`;
  }
  if (field === 'guards') {
    const areGuards = (value as { test?: unknown }[]).every((it) => typeof it?.test === 'function');
    return !areGuards && 'an array of what t.guard(refusal, test) returns';
  }
  return false;
}

export function checkValueType(
  name: string,
  type: { parse?: unknown; description?: unknown },
): void {
  checkFields('value type', name, type);
  if (!type.parse || !type.description) {
    throw new TomeError(`The value type "${name}" needs a \`description\` and \`parse\`.`);
  }
}

export function checkSpec(form: Form, word: string, spec: Spec): void {
  checkFields(form, word, spec);
  // A word with `targets` may have a use that only shows them, which is its `run`.
  const isBody = (body: keyof Spec) => spec[body] && !(body === 'run' && spec.targets);
  if (form !== 'refinement' && BODIES[form].filter(isBody).length !== 1) {
    const bodies = BODIES[form].map((body) => `\`${body}\``);
    throw new TomeError(`The ${form} "${word}" needs one function: ${listed(bodies, 'or')}.`);
  }
  for (const [field, companion] of COMPANIONS) {
    if (spec[field] !== undefined && spec[companion] === undefined) {
      throw new TomeError(`"${word}" has \`${field}\`, so it needs \`${companion}\` too.`);
    }
  }
  if (spec.params && !spec.targets && (spec.write ?? spec.apply)) {
    throw new TomeError(`"${word}" has \`params\` and so no targets. Use \`run\` or \`answer\`.`);
  }
  for (const [name, param] of Object.entries(spec.params ?? {})) {
    checkFields('parameter', name, param);
    if (!param.value) throw new TomeError(`Give the parameter "${name}" a \`value\` type.`);
  }
}
