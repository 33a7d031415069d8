/** Up to this many strings, looking for each in turn is quicker than walking a table. */
const FEW = 8;

type Accept = (needle: string, end: number) => boolean;

/** Tells whether a text holds one of some strings, at a place that `accept` agrees to. */
export type Finder = (text: string, accept?: Accept) => boolean;

export function finderOf(needles: readonly string[]): Finder {
  if (needles.length > FEW) {
    const automaton = new Automaton(needles);
    return (text, accept) => automaton.finds(text, accept);
  }
  return (text, accept) => {
    for (const needle of needles) {
      for (let at = text.indexOf(needle); at >= 0; at = text.indexOf(needle, at + 1)) {
        if (!accept || accept(needle, at + needle.length)) return true;
      }
    }
    return false;
  };
}

/**
 * Aho and Corasick's search, which reads each character once however many needles there are.
 * A state is a number that stands for the beginning of some needle; 0 is the empty beginning.
 */
class Automaton {
  /** A hash table of steps, three numbers each: from which state, on which character, to which. */
  readonly #steps: Int32Array;
  readonly #shift: number;
  /** For each state, the state for its longest ending. */
  readonly #fallback: Int32Array;
  /** For each state, itself or else the nearest fallback at which a needle is complete. */
  readonly #complete: Int32Array;
  readonly #needles = new Map<number, string>();

  constructor(needles: readonly string[]) {
    const most = needles.reduce((sum, { length }) => sum + length, 1);
    this.#shift = Math.clz32(most) - 1;
    this.#steps = new Int32Array(3 * 2 ** (32 - this.#shift));
    this.#fallback = new Int32Array(most);
    this.#complete = new Int32Array(most);
    // All needles grow a character at a time, so that every fallback exists when it is needed.
    let growing = needles.map((needle) => ({ needle, state: 0 }));
    for (let depth = 0, states = 0; growing.length > 0; depth++) {
      for (const each of growing) {
        const code = each.needle.charCodeAt(depth);
        const slot = this.#slot(each.state, code);
        if (!this.#steps[slot + 2]) {
          const fallback = depth === 0 ? 0 : this.#next(this.#fallback[each.state] ?? 0, code);
          this.#steps.set([each.state, code, ++states], slot);
          this.#fallback[states] = fallback;
          this.#complete[states] = this.#complete[fallback] ?? 0;
        }
        each.state = this.#steps[slot + 2] ?? 0;
        if (each.needle.length === depth + 1) {
          this.#complete[each.state] = each.state;
          this.#needles.set(each.state, each.needle);
        }
      }
      growing = growing.filter(({ needle }) => needle.length > depth + 1);
    }
  }

  finds(text: string, accept?: Accept): boolean {
    for (let at = 0, state = 0; at < text.length; at++) {
      state = this.#next(state, text.charCodeAt(at));
      for (let hit = this.#complete[state]; hit; hit = this.#complete[this.#fallback[hit] ?? 0]) {
        if (!accept || accept(this.#needles.get(hit) ?? '', at + 1)) return true;
      }
    }
    return false;
  }

  /** Where a step is in the table, or the free place where it would go. */
  #slot(state: number, code: number): number {
    const steps = this.#steps;
    let slot = 3 * (Math.imul(Math.imul(state, 0x85ebca6b) ^ code, 0x9e3779b1) >>> this.#shift);
    while (steps[slot + 2] && (steps[slot] !== state || steps[slot + 1] !== code)) {
      slot = (slot + 3) % steps.length;
    }
    return slot;
  }

  #next(from: number, code: number): number {
    for (let state = from; ; state = this.#fallback[state] ?? 0) {
      const next = this.#steps[this.#slot(state, code) + 2] ?? 0;
      if (next !== 0 || state === 0) return next;
    }
  }
}
