import { fold, visible } from './characters.js';
import { type Finder, finderOf } from './finder.js';
import type { Reading } from './reading.js';

/**
 * Literal texts, found apart from case, markup and invisible characters. A search costs about the
 * same however many entries there are.
 */
export class Phrases {
  readonly #find: Finder;

  constructor(entries: Iterable<string>) {
    // What shows has lost its invisible characters, even those inside an emoji.
    const needles = new Set([...entries].map(fold).flatMap((entry) => [entry, visible(entry)]));
    needles.delete('');
    this.#find = finderOf([...needles]);
  }

  foundIn(reading: Reading): boolean {
    for (const text of reading.searched) if (this.#find(text)) return true;
    return false;
  }
}
