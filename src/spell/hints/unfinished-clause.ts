import type { Situation } from '../read/cursor.js';
import type { Token } from '../read/spell.js';
import type { Definition } from '../words/definition.js';
import type { Kind } from '../words/kind.js';
import { serves } from '../words/vocabulary.js';

/** How far the last clause of an unfinished spell has come. It refuses nothing. */
export class UnfinishedClause {
  /** The kind of the clause before. */
  previous: Kind | undefined;
  kind: Kind | undefined;
  hasObject = false;
  /** The meanings that the clause's action may still have. */
  actions: readonly Definition[] = [];
  refinements: Definition[] = [];
  /** The meaning of the last token, if that is a word. */
  last: Definition | undefined;
  /** The kind of `it`. */
  #made: string | undefined;

  constructor(
    tokens: readonly Token[],
    private readonly situation: Situation,
  ) {
    for (const token of tokens) this.#take(token);
  }

  kindOfType({ spec: { standsFor }, kinds }: Definition): Kind | undefined {
    const { vocabulary, subject, place } = this.situation;
    const pointed = { subject, place, previous: this.previous?.name, made: this.#made };
    return vocabulary.kind(standsFor ? pointed[standsFor] : kinds[0]);
  }

  #take({ name, mention, definitions }: Token): void {
    const { vocabulary } = this.situation;
    const word = definitions.find((it) => serves(it, this.kind ?? this.previous)) ?? definitions[0];
    this.last = word;
    if (name === 'then') this.#beginClause();
    else if (mention) this.#beginObject(vocabulary.kind(kindOfMention(name)));
    else if (word?.category === 'type') this.#beginObject(this.kindOfType(word));
    else if (word?.category === 'action') this.actions = this.hasObject ? [word] : definitions;
    else if (word?.category === 'refinement') this.refinements.push(word);
    else this.kind = vocabulary.kind(word?.spec.gives) ?? this.kind;
  }

  #beginClause(): void {
    this.#made = this.actions[0]?.spec.makes ?? this.#made;
    this.previous = this.kind ?? this.previous;
    this.kind = undefined;
    this.hasObject = false;
    this.actions = [];
    this.refinements = [];
  }

  #beginObject(kind: Kind | undefined): void {
    this.kind = kind;
    this.hasObject = true;
  }
}

/** The kind that a mention has, as far as its spelling tells. */
export function kindOfMention(text: string): string {
  if (text.startsWith('<@&')) return 'roles';
  if (/^<?#/.test(text)) return 'channels';
  return text.includes('/') ? 'messages' : 'members';
}
