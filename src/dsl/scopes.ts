import { type Block, runBlock } from './block.js';
import { DslError } from './error.js';

/** The methods that each scope's own builder supplies. */
type Vocabulary<Views> = { readonly [Scope in keyof Views]: readonly (keyof Views[Scope])[] };

/**
 * The nested scopes of one use of a language. `Views` maps each scope's name to the type that its
 * block sees: its own builder, and whichever outer methods the language wants to offer there.
 */
export class Scopes<Views> {
  readonly #vocabulary: Readonly<Record<string, readonly PropertyKey[]>>;
  #openBuilders: readonly object[] = [];

  constructor(vocabulary: Vocabulary<Views>) {
    this.#vocabulary = vocabulary;
  }

  /** Runs a block in a scope, inside whichever scopes are open, and returns the builder. */
  build<
    Scope extends keyof Views & string,
    Builder extends Partial<Views[Scope]> & object,
    Args extends unknown[],
  >(
    scope: Scope,
    builder: Builder,
    block: Block<Views[NoInfer<Scope>], Args>,
    ...args: Args
  ): Builder {
    this.evaluate(scope, builder, block, ...args);
    return builder;
  }

  /** Like `build`, but returns the block's value. */
  evaluate<Scope extends keyof Views & string, Args extends unknown[], Result>(
    scope: Scope,
    builder: Partial<Views[NoInfer<Scope>]> & object,
    block: Block<Views[NoInfer<Scope>], Args, Result>,
    ...args: Args
  ): Result {
    const lacking = this.#vocabulary[scope]?.find((name) => !(name in builder));
    if (lacking) throw new DslError(`The ${scope} builder lacks "${String(lacking)}".`);

    const outer = this.#openBuilders;
    const builders = [builder, ...outer] as const;
    const missing = (name: PropertyKey) => this.#refusal(name, scope);
    this.#openBuilders = builders;
    try {
      return runBlock({ title: `the ${scope} block`, builders, missing }, block, args);
    } finally {
      this.#openBuilders = outer;
    }
  }

  /** Throws on the call and not on the look-up, so that the stack points at the mistake. */
  #refusal(name: PropertyKey, scope: string): (() => never) | undefined {
    const homes = Object.entries(this.#vocabulary)
      .filter(([, names]) => names.includes(name))
      .map(([home]) => home);
    if (homes.length === 0) return undefined;
    return () => {
      throw new DslError(
        `"${String(name)}" is not allowed in the ${scope} block. ` +
          `Move it into the ${homes.join(' or ')} block.`,
      );
    };
  }
}
