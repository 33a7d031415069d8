import { Refusal } from '../spell/syntax/errors.js';
import { quoted, ROUNDED } from './cells.js';

const DIGITS_KEPT = 15;
const LEAST_CHANCE = 0.02;

/**
 * Finds ids whose last digits a spreadsheet has turned into zeros. One real id in a thousand ends
 * so too, so it refuses only when there are more of them than chance explains.
 */
export class RoundingCheck {
  readonly #seen = new Set<string>();
  #byChance = 0;
  #suspects = 0;
  #first = { id: '', line: 0 };

  see(id: string, line: number): void {
    if (!/^\d{17,20}$/.test(id) || this.#seen.has(id)) return;
    this.#seen.add(id);
    this.#byChance += 10 ** (DIGITS_KEPT - id.length);
    if (Number(id.slice(DIGITS_KEPT)) === 0 && this.#suspects++ === 0) this.#first = { id, line };
  }

  conclude(): void {
    const [found, expected] = [this.#suspects, this.#byChance];
    if (found <= expected) return;
    // Chernoff's bound on the chance of finding so many.
    const chance = Math.exp(found * (1 + Math.log(expected / found)) - expected);
    if (chance >= LEAST_CHANCE) return;
    const { id, line } = this.#first;
    throw new Refusal(
      `Line ${line}: the id ${quoted(id)} seems to have been rounded. ${ROUNDED} If it is right, put an apostrophe before it.`,
    );
  }
}
