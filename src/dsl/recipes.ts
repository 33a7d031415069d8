import { type Block, build } from './block.js';
import { Catalogue } from './catalogue.js';

type Step = (...args: never[]) => unknown;

/** Blocks that are kept now and performed later, against the steps of this instance alone. */
export class Recipes<Steps extends Record<keyof Steps, Step>, Args extends unknown[] = []> {
  readonly #steps: Steps;
  readonly #blocks: Catalogue<Block<Steps, Args>>;

  /** `owner` begins the error messages, and `steps` is a plain object of functions. */
  constructor(owner: string, steps: Steps) {
    this.#steps = steps;
    this.#blocks = new Catalogue(owner, 'recipe');
  }

  get names(): string[] {
    return this.#blocks.names;
  }

  define(name: string, block: Block<Steps, Args>): this {
    this.#blocks.add(name, block);
    return this;
  }

  /** Runs a recipe afresh, and returns the result of each step that it took, in order. */
  perform(name: string, ...args: Args): ReturnType<Steps[keyof Steps]>[] {
    const results: ReturnType<Steps[keyof Steps]>[] = [];
    const recorders = Object.entries<Step>(this.#steps).map(([stepName, step]) => [
      stepName,
      (...values: never[]) => {
        const result = step.apply(this.#steps, values) as ReturnType<Steps[keyof Steps]>;
        results.push(result);
        return result;
      },
    ]);
    build(Object.fromEntries(recorders) as Steps, this.#blocks.find(name), ...args);
    return results;
  }
}
