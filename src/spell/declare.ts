import { type Category, Definition } from './definition.js';
import { TomeError } from './errors.js';
import type { KindRef } from './kind.js';
import type { Needs } from './needs.js';
import { JOINTS } from './reader.js';
import { normalise } from './scanner.js';
import type { About, Spec } from './specs.js';
import { listed } from './text.js';
import { nearestOf } from './vocabulary.js';

type Form = Category | 'filter';

/** What a chapter hands down to its words. */
export type Shared = Needs & { readonly kind?: KindRef | readonly KindRef[] | undefined };

interface Declaration {
  readonly tome: string;
  readonly form: Form;
  readonly word: string;
  /** A function or a spec. From JavaScript it may be anything. */
  readonly body: unknown;
  readonly about: { description: string | undefined; examples: string[]; aliases: string[] };
  readonly shared: Shared;
}

const fields = (names: string): string[] => names.trim().split(/\s+/);

const COMMON_FIELDS = fields(`
  description examples aliases synonyms value default kind
  permission botPermission intent guards anywhere`);

const FIELDS: Record<Form, readonly string[]> = {
  type: fields('get scope pointed standsFor'),
  filter: fields('prepare test recent'),
  selector: fields('select gives newest'),
  refinement: fields('fits floats'),
  action: fields(`
    with refinements params done harmless confirm reachesAbsent reveals withOne repeatable stacks
    alwaysEnds endsItself freeText implied undoes check skip read want write state already
    remember apply reverse transcript batch answer run shows`),
};

/** A word has exactly one of these. */
const BODIES: Record<Form, readonly (keyof Spec)[]> = {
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
  ['reverse', 'apply'],
  ['remember', 'reverse'],
  ['shows', 'run'],
  ['default', 'value'],
];

export function checkName(what: string, name: unknown): void {
  const isName = typeof name === 'string' && /^\p{L}[\p{L}\p{M}\p{N}_-]*$/u.test(name);
  if (!isName || name !== normalise(name)) {
    throw new TomeError(
      `"${name}" cannot name a ${what}. Use lower-case letters, digits and hyphens, a letter first.`,
    );
  }
  if (JOINTS.includes(name)) throw new TomeError(`"${name}" is part of the grammar. Rename it.`);
}

/** Makes a definition of what an author wrote, or says what is wrong with it. */
export function declare({ tome, form, word, body, about, shared }: Declaration): Definition {
  const declaredAt = new Error();
  const isFunction = typeof body === 'function';
  if (!isFunction && (typeof body !== 'object' || body === null)) {
    throw new TomeError(`The ${form} "${word}" needs a function or an object after its name.`);
  }
  const plain = isFunction && form !== 'filter';
  const own = (isFunction ? (plain ? {} : { test: body }) : body) as Spec & Shared & About;
  if (!plain) checkSpec(form, word, own);

  const { kind, ...needs } = form === 'refinement' ? { ...shared, kind: undefined } : shared;
  const guards = [...(needs.guards ?? []), ...(own.guards ?? [])];
  const spec: Spec = {
    ...own,
    ...(guards.length > 0 && { guards }),
    gives: nameOf(own.gives),
    with: nameOf(own.with),
    refinements: own.refinements?.map((each: string | { word: string }) =>
      typeof each === 'string' ? each : each.word,
    ),
  };
  const aliases = [...(own.aliases ?? []), ...about.aliases];
  for (const name of [word, ...aliases]) checkName('word', name);
  const examples = [...(own.examples ?? []), ...about.examples];
  const kinds = own.params ? [] : [own.kind ?? kind ?? []].flat().map((ref) => nameOf(ref) ?? '');
  if (kinds.length === 0 && (own.write ?? own.reverse)) {
    throw new TomeError(`"${word}" can be undone, so it needs a \`kind\` to find its targets by.`);
  }
  const lambda = plain ? body : BODIES[form].map((name) => own[name]).find(Boolean);
  return new Definition(
    word,
    form === 'filter' ? 'selector' : form,
    (lambda ?? (() => {})) as Definition['lambda'],
    about.description ?? own.description,
    {
      tome,
      kinds,
      spec: plain ? undefined : spec,
      about: { examples, aliases, synonyms: own.synonyms ?? [] },
      needs,
      declaredAt,
    },
  );
}

function checkSpec(form: Form, word: string, spec: Spec): void {
  const known = [...COMMON_FIELDS, ...FIELDS[form]];
  const stray = Object.keys(spec).find((field) => !known.includes(field));
  if (stray) {
    const [near] = nearestOf(stray, known);
    const remedy = near ? `Did you mean \`${near}\`?` : `It can have: ${known.join(', ')}.`;
    throw new TomeError(`The ${form} "${word}" cannot have \`${stray}\`. ${remedy}`);
  }
  const bodies = BODIES[form].filter((name) => typeof spec[name] === 'function');
  if (form !== 'refinement' && bodies.length !== 1) {
    const names = BODIES[form].map((name) => `\`${name}\``);
    throw new TomeError(`The ${form} "${word}" needs one function: ${listed(names, 'or')}.`);
  }
  for (const [field, companion] of COMPANIONS) {
    if (spec[field] !== undefined && spec[companion] === undefined) {
      throw new TomeError(`"${word}" has \`${field}\`, so it needs \`${companion}\` too.`);
    }
  }
  if (spec.params && (spec.write ?? spec.apply)) {
    throw new TomeError(`"${word}" has \`params\` and so no targets. Use \`run\` or \`answer\`.`);
  }
}

function nameOf(ref: KindRef | undefined): string | undefined {
  return typeof ref === 'object' ? ref.name : ref;
}
