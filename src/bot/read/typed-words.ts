import { RUN } from '../../spell/hints/edits/index.js';
import { actionsAskedAbout } from '../../spell/hints/edits/questions.js';
import { nameOf, Scanner } from '../../spell/syntax/scanner.js';
import { nearestOf, slipsBetween } from '../../spell/syntax/spelling.js';
import type { Definition } from '../../spell/words/definition.js';
import type { Vocabulary } from '../../spell/words/vocabulary.js';
import { FROM_LIST } from '../../spell/words/vocabulary.js';

const NEGATION = /^(?:(?:not|no|non|without|except)(?:-|$)|[!-][\p{L}<@#])/u;
/** As in `members with timeout`, or `who is ban`. */
const DESCRIBES = /^(who|that|which|with|where|is|are|any|a|an)$/;

/** The words of a text that may be no spell, as far as they show what its writer wanted. */
export class TypedWords {
  readonly runs: readonly string[];
  /** What each run begins with, without punctuation or a value. */
  readonly names: readonly string[];

  constructor(
    text: string,
    private readonly vocabulary: Vocabulary,
  ) {
    this.runs = text.match(RUN) ?? [];
    this.names = this.runs.map((run) => nameOf(run).replace(/^[-!/]+|=.*|[.,;?!]+$/g, ''));
  }

  count(name: string): number {
    return this.names.filter((it) => it === name).length;
  }

  /** The meanings of the words that are spelt right. */
  get known(): Definition[] {
    return this.names.flatMap((name) => this.vocabulary.lookUp(name));
  }

  get negations(): number {
    const isOption = (at: number) => this.#meaning(at)?.category === 'refinement';
    return this.runs.filter((run, at) => NEGATION.test(nameOf(run)) && !isOption(at)).length;
  }

  get mayAsk(): boolean {
    return (
      this.names.some(
        (name, at) =>
          (name !== '' &&
            nameOf(this.runs[at] ?? '').endsWith('?') &&
            this.#near(name).length > 0) ||
          (DESCRIBES.test(name) && this.#near(this.names[at + 1] ?? '')[0]?.category === 'action'),
      ) || /^[^:]*\?$/.test(this.runs.at(-1) ?? '')
    );
  }

  get mayPreview(): boolean {
    // "Pending review" is a reason that moderators do give.
    return this.names.some((name) => name !== 'review' && this.#near(name)[0]?.spec.floats);
  }

  /** Whether the word was typed: as it is, by a synonym, or with a slip that fits nothing else. */
  says(word: Definition): boolean {
    const spellings = spellingsOf(word);
    return this.names.some((name, at) => {
      const later = this.names.slice(at + 1);
      // `no avatar`, `role add`
      const joined = [`${name}-${later[0]}`, ...later.map((half) => half + name)];
      return [name, ...joined].some((it) => spellings.includes(it)) || this.#isSlip(name, word);
    });
  }

  /** What follows the word's colon, wherever it was typed. */
  valuesOf(word: Definition): string[] {
    return this.runs
      .filter((_, at) => this.#meaning(at) === word)
      .map((run) => run.replace(/^[^:：=]*./, ''))
      .map((value) => new Scanner(value).soleQuote() ?? value);
  }

  #isSlip(name: string, word: Definition): boolean {
    const { vocabulary } = this;
    if (vocabulary.lookUp(name).length > 0) return false;
    if (name.endsWith(FROM_LIST)) return this.#isSlip(name.slice(0, -FROM_LIST.length), word);
    const [meant] = nearestOf(name, [word.word, ...word.aliases]);
    if (!meant) return false;
    const slips = slipsBetween(name, meant);
    // `undelete` and `unpinned` are two slips from their opposites.
    if (slips > 1 && name[0] !== meant[0]) return false;
    const isAction = word.category === 'action';
    if (isAction && actionsAskedAbout(name, vocabulary).length > 0) return false;
    return !vocabulary.definitions.some(
      (rival) =>
        rival.word !== word.word &&
        (isAction || rival.category === word.category) &&
        spellingsOf(rival).some((it) => it !== meant && slipsBetween(name, it) <= slips),
    );
  }

  #meaning(at: number): Definition | undefined {
    return this.#near(this.names[at] ?? '')[0];
  }

  #near(name: string): readonly Definition[] {
    const { vocabulary } = this;
    const exact = vocabulary.lookUp(name);
    return exact.length > 0 ? exact : vocabulary.lookUp(vocabulary.nearest(name)[0] ?? '');
  }
}

function spellingsOf({ word, aliases, synonyms }: Definition): string[] {
  return [word, ...aliases, ...synonyms];
}
