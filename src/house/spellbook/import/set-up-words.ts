import { read } from '../../../spell/read/reader.js';
import { Refusal } from '../../../spell/syntax/errors.js';
import { nameOf, normalise, Scanner } from '../../../spell/syntax/scanner.js';
import { code, listed } from '../../../spell/syntax/text.js';
import type { Vocabulary } from '../../../spell/words/vocabulary.js';
import { SECTIONS } from '../sections.js';

const WORDS = SECTIONS.flatMap(({ madeBy }) => madeBy);

/** Refuses a line that would do anything but set something up. */
export function checkSetsUp(
  spell: string,
  vocabulary: Vocabulary,
  isHouse: (tome: string) => boolean,
): void {
  const word = nameOf(new Scanner(spell).take());
  const [definition] = vocabulary.lookUp(word);
  if (!definition || !WORDS.includes(word) || !isHouse(definition.tome)) {
    throw new Refusal(
      `A book only sets things up, so each line begins with ${listed(WORDS.map(code), 'or')}. An indented line continues the one before, and a comment begins with \`//\`.`,
    );
  }
  const [first, extra] = read(spell, { vocabulary, chat: true }).tokens;
  if (extra) throw new Refusal(`A line of a book is one spell, with no ${code(extra.name)}.`);
  const verb = normalise(first?.args?.verb?.[0]?.text ?? '');
  if (word === 'tome' && !['enable', 'disable'].includes(verb)) {
    throw new Refusal('A book can only enable or disable a tome.');
  }
}
