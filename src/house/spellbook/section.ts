import type { Cast } from '../../bot/run/cast.js';
import type { Objection } from '../../spell/words/action-spec.js';
import type { Call } from '../../spell/words/call.js';
import type { Awaitable } from '../../spell/words/context.js';
import type { Line } from './book-text.js';
import type { Names } from './names.js';

export interface Writing {
  readonly call: Call;
  /** It reads the entries that are being written: the server's, or a draft's. */
  readonly cast: Cast;
  readonly names: Names;
}

type Written = Omit<Line, 'number'>;

/** One sort of stored thing, which can say the spells that make it. */
export interface Section<Value = unknown> {
  /** Its section of the store's entries. */
  readonly name: string;
  /** The comment above its lines. */
  readonly heading: string;
  /** The words that make one. */
  readonly madeBy: readonly string[];
  /** The words that remove one. Whoever is denied any of them cannot remove one by an import. */
  readonly removedBy: readonly string[];
  /** The most that a server may have. */
  readonly most?: number;
  /** What it is known by, where that is not its key. Undefined for what no book holds. */
  idOf?(value: Value): string | undefined;
  /** False for one that is stored and yet has no effect. */
  holds?(value: Value, cast: Cast): boolean;
  /** Those of one rank stand in the order of their text. */
  rankOf?(value: Value, cast: Cast): number;
  labelOf(value: Value, key: string, cast: Cast): string;
  /** None for what this caster's book leaves out, which an import never removes. */
  write(value: Value, key: string, writing: Writing): Awaitable<readonly Written[]>;
  /** Whether two that are written alike differ all the same. */
  differs?(stored: Value, drafted: Value, cast: Cast): boolean;
  objectionToRemoving?(value: Value, key: string, cast: Cast): Awaitable<Objection>;
}
