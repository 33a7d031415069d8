import { TomeError } from '../syntax/errors.js';
import { quote } from '../syntax/scanner.js';

type Value = string | number;

/** A spell put together in code. Each call returns a new one, and leaves this one as it is. */
export class Selection {
  constructor(private readonly words: readonly string[]) {}

  /** Adds a selector. Several values mean any of them. */
  where(selector: string, ...values: Value[]): Selection {
    return new Selection([...this.words, written(selector, values)]);
  }

  not(filter: string, ...values: Value[]): Selection {
    return new Selection([...this.words, 'not', written(filter, values)]);
  }

  or(filter: string, ...values: Value[]): Selection {
    return new Selection([...this.words, 'or', written(filter, values)]);
  }

  toString(): string {
    return this.words.join(' ');
  }
}

/** Begins a selection with a type: `selection('members').where('joined', '10m').not('bots')`. */
export function selection(type: string, ...values: Value[]): Selection {
  return new Selection([written(type, values)]);
}

/** A word with values that can only be read as values. */
function written(word: string, values: readonly Value[]): string {
  const texts = values.map(String).map((text) => {
    const isBare = values.length === 1 && /^[\w$.<@#&!>-]+$/.test(text);
    const spelled = isBare ? text : quote(text);
    if (spelled === undefined) throw new TomeError(`No quote marks can hold the value ${text}.`);
    return spelled;
  });
  return texts.length > 0 ? `${word}:${texts.join(',')}` : word;
}
