import { TomeError } from '../syntax/errors.js';
import type { Spec } from '../words/definition.js';
import { Definition } from '../words/definition.js';
import type { KindRef } from '../words/kind.js';
import type { Needs } from '../words/needs.js';
import { BODIES, checkName, checkSpec, type Form } from './field-checks.js';

/** What a chapter hands down to its words. */
export type Shared = Needs & { readonly kind?: KindRef | readonly KindRef[] | undefined };

/** What follows a word's function: a description, or what its block has said. */
export interface Notes {
  description: string | undefined;
  readonly examples: string[];
  readonly aliases: string[];
}

interface Declaration {
  readonly tome: string;
  readonly form: Form;
  readonly word: string;
  /** A function or a spec. From JavaScript it may be anything. */
  readonly body: unknown;
  readonly notes: Notes;
  readonly shared: Shared;
}

/** Makes a definition of what an author wrote, or says what is wrong with it. */
export function declare({ tome, form, word, body, notes, shared }: Declaration): Definition {
  const plain = typeof body === 'function' && form !== 'filter';
  const own = plain ? {} : specIn(form, word, body);
  const aliases = [...(own.aliases ?? []), ...notes.aliases];
  for (const name of [word, ...aliases]) checkName('word', name);

  const { kind: sharedKind, ...needs } = shared;
  const kind = own.kind ?? (form === 'refinement' ? undefined : sharedKind);
  const kinds = (own.params && !own.targets) || !kind ? [] : [kind].flat().map(nameOf);
  // An empty list of kinds says that any will do.
  if (!kind && (own.write ?? own.reverse)) {
    throw new TomeError(`"${word}" can be undone, so it needs a \`kind\` to find its targets by.`);
  }

  const lambda = plain ? body : BODIES[form].map((name) => own[name]).find(Boolean);
  const examples = [...(own.examples ?? []), ...notes.examples];
  return new Definition(
    word,
    form === 'filter' ? 'selector' : form,
    (lambda ?? (() => {})) as Definition['lambda'],
    notes.description ?? own.description,
    {
      tome,
      kinds,
      spec: plain ? undefined : byName(within(needs, own)),
      about: { examples, aliases, synonyms: own.synonyms ?? [] },
      needs,
      declaredAt: new Error(),
    },
  );
}

/** The inner fields replace the outer ones, except that guards add up. */
export function within<Inner extends Needs>(outer: Needs, inner: Inner): Inner {
  const guards = [...(outer.guards ?? []), ...(inner.guards ?? [])];
  return { ...outer, ...inner, ...(guards.length > 0 && { guards }) };
}

function specIn(form: Form, word: string, body: unknown): Spec & Shared {
  const spec = typeof body === 'function' ? { test: body } : body;
  if (typeof spec !== 'object' || spec === null) {
    throw new TomeError(`The ${form} "${word}" needs a function or an object after its name.`);
  }
  checkSpec(form, word, spec);
  return spec;
}

/** An author may point at a kind or a refinement by what its declaration returned. */
function byName(spec: Spec): Spec {
  const refinements: readonly (string | { word: string })[] | undefined = spec.refinements;
  return {
    ...spec,
    gives: spec.gives && nameOf(spec.gives),
    with: spec.with && nameOf(spec.with),
    refinements: refinements?.map((each) => (typeof each === 'string' ? each : each.word)),
  };
}

function nameOf(ref: KindRef): string {
  return typeof ref === 'object' ? ref.name : ref;
}
