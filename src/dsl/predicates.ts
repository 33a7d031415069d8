import { Catalogue } from './catalogue.js';

/** Named tests of this instance alone. `Verdict` lets a test be async, or give its reason. */
export class Predicates<Args extends unknown[], Verdict = boolean> {
  readonly #tests: Catalogue<(...args: Args) => Verdict>;

  /** `owner` begins the error messages. */
  constructor(owner: string) {
    this.#tests = new Catalogue(owner, 'test');
  }

  get names(): string[] {
    return this.#tests.names;
  }

  define(name: string, test: (...args: Args) => Verdict): this {
    this.#tests.add(name, test);
    return this;
  }

  /** An unknown name throws, so that a misspelt test can never pass for a verdict. */
  test(name: string, ...args: Args): Verdict {
    return this.#tests.find(name)(...args);
  }
}
