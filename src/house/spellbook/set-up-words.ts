import type { Token } from '../../spell/read/spell.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { normalise } from '../../spell/syntax/scanner.js';
import { code, listed } from '../../spell/syntax/text.js';
import { SECTIONS } from './sections.js';

const WORDS = SECTIONS.flatMap(({ madeBy }) => madeBy);

/** Refuses a line that would do anything but set something up. */
export function checkSetsUp(
  [first, ...others]: readonly Token[],
  isHouse: (tome: string) => boolean,
): void {
  const [definition] = first?.definitions ?? [];
  if (!first || !definition || !WORDS.includes(first.name) || !isHouse(definition.tome)) {
    throw new Refusal(
      `A book only sets things up, so each line begins with ${listed(WORDS.map(code), 'or')}. A comment begins with \`//\`.`,
    );
  }
  const extra = others.find(({ name }) => name !== 'yes');
  if (extra) throw new Refusal(`A line of a book is one spell, with no ${code(extra.name)}.`);
  const verb = normalise(first.args?.verb?.[0]?.text ?? '');
  if (first.name === 'tome' && !['enable', 'disable'].includes(verb)) {
    throw new Refusal('A book can only enable or disable a tome.');
  }
}
