import { compareIds } from './snowflakes.js';

/** Things in the order of their ids. A page costs the same however long the list is. */
export class IdList<T extends { readonly id: string }> {
  readonly #byId = new Map<string, T>();
  readonly #items: T[] = [];
  #sorted = true;

  get size(): number {
    return this.#byId.size;
  }

  /** Oldest first. */
  get all(): readonly T[] {
    if (!this.#sorted) this.#items.sort((a, b) => compareIds(a.id, b.id));
    this.#sorted = true;
    return this.#items;
  }

  get(id: string): T | undefined {
    return this.#byId.get(id);
  }

  add(item: T): void {
    this.delete(item.id);
    const last = this.#items.at(-1);
    if (last && compareIds(last.id, item.id) > 0) this.#sorted = false;
    this.#items.push(item);
    this.#byId.set(item.id, item);
  }

  delete(id: string): void {
    if (this.#byId.delete(id)) this.#items.splice(this.#countBelow(id), 1);
  }

  /** The items nearest above `id`, oldest first. */
  after(id: string, limit: number): T[] {
    const start = this.#countBelow(id) + (this.#byId.has(id) ? 1 : 0);
    return this.all.slice(start, start + limit);
  }

  /** The items nearest below `id`, or the newest of all, oldest first. */
  before(id: string | undefined, limit: number): T[] {
    const end = id === undefined ? this.size : this.#countBelow(id);
    return this.all.slice(Math.max(0, end - limit), end);
  }

  #countBelow(id: string): number {
    const items = this.all;
    let low = 0;
    let high = items.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (compareIds((items[middle] as T).id, id) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
