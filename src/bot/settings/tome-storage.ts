import type { Json } from '../../spell/words/context.js';
import type { Entries } from '../../store/entries.js';

/** A tome's own JSON values for one server. Reads come from memory, and are frozen. */
export interface Storage {
  get<Value = Json>(key: string): Value | undefined;
  /** The keys that begin with the prefix, with their values, in the order of the keys. */
  entries<Value = Json>(prefix?: string): [key: string, value: Value][];
  /** Resolves when the value is on disk. */
  set(key: string, value: unknown): Promise<void>;
  delete(key: string): Promise<void>;
}

export class TomeStorage implements Storage {
  readonly #entries: Entries;
  readonly #serverId: string;
  readonly #section: string;

  constructor(entries: Entries, serverId: string, tome: string) {
    this.#entries = entries;
    this.#serverId = serverId;
    this.#section = `tome:${tome}`;
  }

  // Arrow functions, so that they may be destructured.
  get = <Value>(key: string) => this.#entries.get<Value>(this.#serverId, this.#section, key);

  entries = <Value>(prefix = '') =>
    [...this.#entries.section<Value>(this.#serverId, this.#section)]
      .filter(([key]) => key.startsWith(prefix))
      .sort(([a], [b]) => (a < b ? -1 : 1));

  set = (key: string, value: unknown) =>
    this.#entries.set(this.#serverId, this.#section, key, value);

  delete = (key: string) => this.#entries.delete(this.#serverId, this.#section, key);
}
