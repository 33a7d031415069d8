import type { ActionBody, ActionTraits, Param } from './action-spec.js';
import type { Awaitable, Json } from './context.js';
import type { Permission } from './needs.js';
import type { StandsFor, TypeSpec, WordSpec } from './specs.js';
import type { ValueRef } from './values.js';

export type Category = 'type' | 'selector' | 'action' | 'refinement';

export interface RefinementSpec<V> extends WordSpec<V> {
  /** Which actions take it without listing it. */
  fits?(action: Definition): boolean;
  /** It may stand anywhere in its clause. */
  readonly floats?: boolean;
}

/** Every category's fields, as the core reads them. */
export interface Spec
  extends WordSpec<ValueRef>,
    ActionTraits,
    ActionBody<unknown, unknown, Json>,
    Pick<TypeSpec<unknown, unknown, unknown>, 'scope' | 'pointed'>,
    Pick<RefinementSpec<unknown>, 'fits' | 'floats'> {
  get?(call: unknown): unknown;
  prepare?(call: unknown): unknown;
  test?(item: unknown, call: unknown, prepared: unknown): unknown;
  anyOf?(values: readonly unknown[], call: unknown): Awaitable<(item: unknown) => unknown>;
  select?(items: unknown, call: unknown): unknown;
  readonly standsFor?: StandsFor;
  readonly value?: ValueRef;
  readonly recent?: boolean;
  readonly searches?: boolean;
  readonly newest?: boolean;
  readonly gives?: string | undefined;
  readonly with?: string | undefined;
  readonly refinements?: readonly string[] | undefined;
  readonly params?: Readonly<Record<string, Param>>;
}

type Lambda = (...args: never[]) => unknown;

/** Where a definition comes from, and what its fuller form declares. */
export interface Details {
  readonly tome: string;
  readonly kinds: readonly string[];
  /** Absent for a plain function. */
  readonly spec: Spec | undefined;
  readonly about: Pick<Spec, 'examples' | 'aliases' | 'synonyms'>;
  readonly needs: Spec;
  readonly declaredAt: Error | undefined;
}

/** One meaning of one word. */
export class Definition {
  readonly tome: string;
  /** The kinds that it serves; none means any. For a type, the kind that it yields. */
  readonly kinds: readonly string[];
  readonly examples: readonly string[];
  readonly aliases: readonly string[];
  /** @internal */
  readonly synonyms: readonly string[];
  /** @internal Whether it was declared as a bare function. */
  readonly plain: boolean;
  /** @internal */
  readonly spec: Spec;
  /** @internal */
  readonly permissions: readonly Permission[];
  /** @internal */
  readonly botPermissions: readonly Permission[];
  /** @internal */
  readonly declaredAt: Error | undefined;

  constructor(word: string, category: Category, lambda: Lambda, description?: string);
  /** @internal */
  constructor(
    word: string,
    category: Category,
    lambda: Lambda,
    description: string | undefined,
    details: Details,
  );
  constructor(
    readonly word: string,
    readonly category: Category,
    readonly lambda: Lambda,
    readonly description?: string,
    details?: Details,
  ) {
    this.tome = details?.tome ?? '';
    this.kinds = details?.kinds ?? [];
    this.examples = details?.about.examples ?? [];
    this.aliases = details?.about.aliases ?? [];
    this.synonyms = details?.about.synonyms ?? [];
    this.plain = !details?.spec;
    this.spec = { ...details?.needs, ...details?.spec };
    this.permissions = real(this.spec.permission);
    this.botPermissions = real(this.spec.botPermission ?? this.spec.permission);
    this.declaredAt = details?.declaredAt;
  }

  /** Whether `!undo` and `for:` work on it. */
  get reversible(): boolean {
    return Boolean(this.spec.write ?? this.spec.reverse);
  }

  /**
   * @internal Whether it may be cast with no object: it serves no kind, and its function takes no
   * items, or marks them as unused by a leading underscore.
   */
  get ignoresItems(): boolean {
    const body = this.spec.answer ?? this.spec.run;
    if (!body || this.kinds.length > 0 || this.spec.with) return false;
    return body.length === 0 || /^(async\s*)?(\w*\s*\w*\s*\(\s*)?_/.test(String(body));
  }

  toString(): string {
    const heading = `${this.word} (${this.category})`;
    return this.description ? `${heading}: ${this.description}` : heading;
  }
}

function real(permission: Spec['permission']): Permission[] {
  return [permission ?? []].flat().filter((name) => name !== 'none');
}
