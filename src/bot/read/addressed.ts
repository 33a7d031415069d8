import { actionsAskedAbout } from '../../spell/hints/edits/questions.js';
import { pastedList } from '../../spell/read/forms/pasted-list.js';
import { isMention, nameOf, Scanner } from '../../spell/syntax/scanner.js';
import { nearestOf } from '../../spell/syntax/spelling.js';
import type { Definition } from '../../spell/words/definition.js';
import type { Vocabulary } from '../../spell/words/vocabulary.js';

/** Other bots share the prefix, so a first word must be ours, or nearly, to get an answer. */
export function isMeantForUs(
  text: string,
  vocabulary: Vocabulary,
  rituals: ReadonlyMap<string, unknown>,
): boolean {
  const scanner = new Scanner(text);
  const first = scanner.take();
  const name = nameOf(first);
  if (vocabulary.lookUp(name).length > 0 || isMention(first.replace(/,$/, ''))) return true;
  if (pastedList(text, 0)) return true;
  if (rituals.has(name) || vocabulary.ritual(name)) return true;

  const next = scanner.take();
  const meant = vocabulary.meantBy(name);
  // `mute @x` is a try at a spell. A bare `stats` or `clear` is more likely another bot's.
  if (meant.length > 0) return next !== '' || meant.some(standsAlone);
  if (name === 'not') return vocabulary.lookUp(nameOf(next)).length > 0;
  if (isMention(next) && actionsAskedAbout(name, vocabulary).length > 0) return true;
  if (name.length < 3 || name.length > 40) return false;
  const near = [
    ...vocabulary.nearest(name, ['type', 'action']),
    ...nearestOf(name, rituals.keys()),
  ];
  // Many short commands are one letter from a short word, as `ping` is from `pin`.
  return near.some((word) => word.length > 3 || isAnagram(word, name) || isMention(next));
}

function standsAlone({ category, spec }: Definition): boolean {
  return category === 'type' || Boolean(spec.params) || typeof spec.implied === 'string';
}

function isAnagram(one: string, other: string): boolean {
  return [...one].sort().join('') === [...other].sort().join('');
}
