import { DslError } from './error.js';

/** Named things of one owner. A name is given once, and a miss lists the names there are. */
export class Catalogue<Item> {
  readonly #items = new Map<string, Item>();
  readonly #owner: string;
  readonly #noun: string;

  constructor(owner: string, noun: string) {
    this.#owner = owner;
    this.#noun = noun;
  }

  get names(): string[] {
    return [...this.#items.keys()];
  }

  add(name: string, item: Item): void {
    if (this.#items.has(name)) {
      throw new DslError(`${this.#owner} already has a ${this.#noun} "${name}". Rename one.`);
    }
    this.#items.set(name, item);
  }

  find(name: string): Item {
    const item = this.#items.get(name);
    if (item) return item;
    const known = this.names.join(', ') || 'none';
    throw new DslError(`${this.#owner} has no ${this.#noun} "${name}". Known: ${known}.`);
  }
}
