import type { Span } from '../syntax/errors.js';
import type { Part } from '../syntax/scanner.js';
import type { Definition } from '../words/definition.js';
import type { Kind } from '../words/kind.js';

/** What a mention, id or link points at. */
export interface Named {
  readonly kind: string;
  readonly id: string;
}

/** A word, a mention, or one of `then`, `not` and `or`. */
export interface Token extends Span {
  /** For a mention, its text. */
  readonly name: string;
  readonly mention: boolean;
  /** Every meaning of the word. The kind of its object chooses among them. */
  readonly definitions: readonly Definition[];
  parts: readonly Part[] | undefined;
  args: Record<string, readonly Part[]> | undefined;
}

/** One meaning of a word at one place in a spell. Binding fills in its values. */
export interface Use extends Span {
  readonly definition: Definition;
  readonly kind: Kind | undefined;
  parts: readonly Part[] | undefined;
  argParts: Readonly<Record<string, readonly Part[]>> | undefined;
  values: readonly unknown[];
  args: Record<string, unknown> | undefined;
  /** It was typed with `-in`, so its parts name lists. */
  fromLists?: boolean;
  /** In an offer: what this action changes depends on what the member points at. */
  followsThis?: boolean;
}

export interface Test {
  readonly use: Use;
  readonly negated: boolean;
  /** The kind that is tested, where the word serves only what its items stand for. */
  readonly through?: Kind | undefined;
}

/** A selector, or filters joined by `or`. */
export type Step = Use | readonly Test[];

export interface SpellObject extends Span {
  /** A type, or the ids of neighbouring mentions. */
  readonly source: Use | string[];
  readonly sourceKind: Kind | undefined;
  readonly steps: Step[];
  /** The kind after the last step. */
  kind: Kind | undefined;
  /** For `it`, the action that will have made the things. */
  readonly maker?: Use | undefined;
}

export interface Clause {
  /** In the order that the action declares. A clause with none shares those of the one before. */
  readonly objects: readonly SpellObject[];
  readonly action: Use;
  readonly refinements: Use[];
  /** Its type only said what to make, as in `roles create:x`. */
  readonly isDescribed?: boolean;
}

export type Spell = readonly Clause[];

const NO_VALUE: readonly unknown[] = [undefined];

export function useOf(
  definition: Definition,
  token: Span & Partial<Pick<Token, 'parts' | 'args'>>,
  kind?: Kind,
): Use {
  const fallback = definition.spec.default;
  return {
    definition,
    kind,
    start: token.start,
    end: token.end,
    parts: token.parts ?? (fallback === undefined ? undefined : [{ text: fallback, quoted: true }]),
    argParts: token.args,
    values: NO_VALUE,
    args: undefined,
  };
}

export function isTests(step: Step): step is readonly Test[] {
  return Array.isArray(step);
}

export function typeOf({ source }: SpellObject): Use | undefined {
  return Array.isArray(source) ? undefined : source;
}

export function usesIn(object: SpellObject): Use[] {
  const type = typeOf(object);
  const uses = type ? [type] : [];
  for (const step of object.steps) {
    if (isTests(step)) for (const { use } of step) uses.push(use);
    else uses.push(step);
  }
  return uses;
}

/** Every word of the spell, once. */
export function usesOf(spell: Spell): Use[] {
  const uses: Use[] = [];
  const seen = new Set<SpellObject>();
  for (const { objects, action, refinements } of spell) {
    for (const object of objects) {
      if (!seen.has(object)) uses.push(...usesIn(object));
      seen.add(object);
    }
    uses.push(action, ...refinements);
  }
  return uses;
}
