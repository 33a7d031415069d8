import { DslError } from './error.js';

/** Code that drives a builder, which it may take as a parameter, destructure, or use as `this`. */
export type Block<Builder, Args extends unknown[] = [], Result = unknown> = (
  this: Builder,
  builder: Builder,
  ...args: Args
) => Result;

/** What a block can reach. */
export interface Reach {
  /** The block as errors name it, such as "the tome block". */
  title: string;
  /** Innermost first: a name belongs to the first builder that has it. */
  builders: readonly [object, ...object[]];
  /** What stands in for a name that no builder has. */
  missing?(name: PropertyKey): unknown;
}

/** Runs a block against a builder and returns the builder. */
export function build<Builder extends object, Args extends unknown[]>(
  builder: Builder,
  block: Block<Builder, Args>,
  ...args: Args
): Builder {
  evaluate(builder, block, ...args);
  return builder;
}

/** Runs a block against a builder and returns the block's value. */
export function evaluate<Builder extends object, Args extends unknown[], Result>(
  builder: Builder,
  block: Block<Builder, Args, Result>,
  ...args: Args
): Result {
  return runBlock({ title: 'its block', builders: [builder] }, block, args);
}

/**
 * The block gets a view and not the builder itself, so that methods survive destructuring and
 * stop working when the block ends.
 */
export function runBlock<View, Args extends unknown[], Result>(
  { title, builders, missing }: Reach,
  block: Block<View, Args, Result>,
  args: Args,
): Result {
  if (typeof block !== 'function') throw new DslError('A block must be a function.');

  let ended = false;
  const refuseIfEnded = (name: PropertyKey) => {
    if (!ended) return;
    throw new DslError(`"${String(name)}" was used after ${title} ended. Move it into the block.`);
  };
  const ownerOf = (name: PropertyKey) => builders.find((builder) => name in builder);

  // The target is empty because a proxy may not wrap the methods of a frozen target.
  const view: View = new Proxy(Object.create(null), {
    has: (_, name) => ownerOf(name) !== undefined,
    get(_, name) {
      const owner = ownerOf(name);
      if (!owner) return missing?.(name);
      const member: unknown = Reflect.get(owner, name);
      if (typeof member !== 'function') return member;
      return (...values: unknown[]) => {
        refuseIfEnded(name);
        const result: unknown = member.apply(owner, values);
        // A fluent method must not leak the bare builder, which obeys no scope rules.
        return result === owner ? view : result;
      };
    },
    set(_, name, value) {
      refuseIfEnded(name);
      return Reflect.set(ownerOf(name) ?? builders[0], name, value);
    },
  });

  try {
    return refuseIfAsync(block.call(view, view, ...args));
  } finally {
    ended = true;
  }
}

function refuseIfAsync<Result>(result: Result): Result {
  if (!(result instanceof Promise)) return result;
  // The rest of the block will fail on its ended builder, and must not take the process with it.
  result.catch(() => {});
  throw new DslError('A block cannot be async or return a promise. Await before the block.');
}
