import { Refusal, type Span, SpellError } from '../syntax/errors.js';
import { expand, type Ritual } from '../syntax/ritual.js';
import { normalise, type Part } from '../syntax/scanner.js';
import { JOINTS, nearestOf } from '../syntax/spelling.js';
import { code, exampleOf, listed, shorten } from '../syntax/text.js';
import type { Definition } from '../words/definition.js';
import { Shorthand } from './forms/shorthand.js';
import { missingValue } from './meaning.js';
import { readParams } from './params.js';
import type { Dialect, Reading } from './token-writer.js';
import { TokenWriter } from './token-writer.js';

const MOST_CHARACTERS = 4000;
const DEEPEST_RITUAL = 8;

/** Splits a spell into known words, their values, and mentions. */
export function read(text: string, dialect: Dialect): Reading {
  if (text.length > MOST_CHARACTERS) {
    const span = { start: MOST_CHARACTERS, end: text.length };
    const message = 'A spell can have at most 4,000 characters.';
    throw new SpellError('limit', span, message, 'Cast it in parts.');
  }
  const reading: Reading = { tokens: [], rituals: [] };
  new Reader(text, dialect, reading).readAll();
  return reading;
}

class Reader extends TokenWriter {
  constructor(
    text: string,
    dialect: Dialect,
    reading: Reading,
    origin?: Span,
    /** The rituals whose text this is, outermost first. */
    private readonly within: readonly string[] = [],
  ) {
    super(text, dialect, reading, origin);
  }

  readAll(): void {
    while (this.scanner.more()) this.readToken();
  }

  readToken(): void {
    const { scanner, dialect } = this;
    const start = scanner.at;
    if (dialect.chat && this.readTargets()) return;

    let name = scanner.name();
    let definitions = dialect.vocabulary.lookUp(name);
    // Most words are typed as they are defined.
    if (definitions.length === 0) {
      name = normalise(name);
      definitions = dialect.vocabulary.lookUp(name);
    }
    const definition = definitions[0];
    if (!definition) {
      this.#readOther(name, start);
    } else if (definition.spec.params) {
      readParams(this, this.add(name, start), definition);
    } else {
      const opens = dialect.chat && definition.category === 'action' && this.#atClauseStart();
      const parts = scanner.colon() ? this.#readValue(definitions) : undefined;
      const token = this.add(name, start, parts, definitions);
      if (opens) new Shorthand(this, token).read();
    }
  }

  include(text: string, origin: Span, within = this.within): void {
    new Reader(text, this.dialect, this.reading, this.origin ?? origin, within).readAll();
  }

  #atClauseStart(): boolean {
    const last = this.reading.tokens.findLast((token) => !token.definitions[0]?.spec.floats);
    return !last || last.name === 'then';
  }

  /** After `word: `, a known word is the next word and not the value, unless the value can be it. */
  #readValue(definitions: readonly Definition[]): Part[] {
    const { scanner, dialect } = this;
    if (!scanner.atSpace) return scanner.parts();
    const colonEnd = scanner.at;
    const next = scanner.peek();
    const isKeyword = definitions.some((definition) => {
      const type = dialect.vocabulary.valueTypeOf(definition);
      return type?.keywords?.includes(normalise(next));
    });
    if (next && (isKeyword || !this.knows(next))) return scanner.parts();
    scanner.at = colonEnd;
    return [{ text: '', quoted: false }];
  }

  #readOther(name: string, start: number): void {
    if (JOINTS.includes(name)) {
      this.add(name, start);
      return;
    }
    const ritual = this.ritualNamed(name);
    if (ritual) {
      this.#readRitual(ritual, start);
      return;
    }
    throw this.#lostColon() ?? this.#unknown(name, start);
  }

  /** In `joined 10m` the fault lies with `joined`. */
  #lostColon(): SpellError | undefined {
    const last = this.reading.tokens.at(-1);
    const [definition] = last?.definitions ?? [];
    if (!last || !definition || last.parts) return undefined;
    const needsValue = ({ spec }: Definition) => spec.value && spec.default === undefined;
    if (!last.definitions.every(needsValue)) return undefined;
    return missingValue(definition, last, this.dialect.vocabulary);
  }

  #unknown(name: string, start: number): SpellError {
    const { vocabulary } = this.dialect;
    const bare = name.replace(/^-+/, '');
    const near = [...vocabulary.nearest(bare), ...nearestOf(bare, JOINTS)].slice(0, 3);
    const opener = this.reading.tokens[0]?.definitions[0];
    const example = opener?.category === 'action' && exampleOf(opener);
    return new SpellError(
      'unknown-word',
      this.span(start),
      `I don't know the word ${code(shorten(name, 40))}.`,
      near.length > 0
        ? `Did you mean ${listed(near.map(code), 'or')}?`
        : example || 'The grimoire lists every word. Text with spaces goes in quotes.',
    );
  }

  #readRitual(ritual: Ritual, start: number): void {
    const { scanner } = this;
    const { name, params } = ritual;
    const within = [...this.within, name];
    const span = this.span(start);
    if (this.within.includes(name)) {
      const message = `A ritual cannot call itself: ${within.join(' → ')}.`;
      throw new SpellError('limit', span, message, 'Write out the words of one of them.');
    }
    if (within.length > DEEPEST_RITUAL) {
      const message = `Rituals can call each other at most ${DEEPEST_RITUAL} deep.`;
      throw new SpellError('limit', span, message, 'Write out the words of one of them.');
    }
    if (params.length > 0) scanner.colon();
    const usage = `Cast it as ${code([name, ...params.map((it) => it.toUpperCase())].join(' '))}.`;
    const args = params.map((param) => {
      // A `preview` that became an argument would let the spell act.
      if (scanner.more() && !this.floats(scanner.peek())) return scanner.parts();
      throw new SpellError('value', span, `${code(name)} needs a value for ${param}.`, usage);
    });
    this.reading.rituals.push(ritual);
    try {
      this.include(expand(ritual, args), this.span(start), within);
    } catch (error) {
      if (error instanceof Refusal) throw new SpellError('value', span, error.message, usage);
      if (!(error instanceof SpellError)) throw error;
      throw new SpellError(error.code, this.span(start), error.message, error.suggestion);
    }
  }
}
