/** Where a word stands in the spell, in UTF-16 offsets. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export type SpellErrorCode =
  | 'empty'
  | 'limit'
  | 'open-quote'
  | 'unknown-word'
  | 'ambiguous'
  | 'order'
  | 'value'
  | 'kind'
  | 'objects'
  | 'refinement'
  | 'refused';

/** A spell that cannot be cast. When it is thrown, no word has run. */
export class SpellError extends Error {
  override readonly name = 'SpellError';
  readonly start: number;
  readonly end: number;

  constructor(
    readonly code: SpellErrorCode,
    span: Span,
    message: string,
    /** A way on: the nearest word, the valid values or an example. */
    readonly suggestion: string,
  ) {
    super(message);
    this.start = span.start;
    this.end = span.end;
  }
}

/** Thrown by a word to decline with a sentence for the caster. It is not logged as a fault. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
}

/** A tome author's mistake. Its stack holds the declaration at fault. */
export class TomeError extends Error {
  override readonly name = 'TomeError';

  constructor(message: string, declaredAt?: Error) {
    super(message);
    const frames = declaredAt?.stack?.replace(/^.*\n/, '');
    if (frames) this.stack = `TomeError: ${message}\n${frames}`;
  }
}

/** For a `catch` that takes a refusal for "nothing", and lets any other error through. */
export function unlessRefused(error: unknown): undefined {
  if (error instanceof Refusal) return undefined;
  throw error;
}
