import type { Definition } from '../../spell/words/definition.js';
import type { Vocabulary } from '../../spell/words/vocabulary.js';
import type { Change } from '../model/journal/change.js';
import { toJson } from '../model/journal/change.js';
import type { Task } from '../model/task.js';
import type { Rights } from './rights.js';
import { Forbidden } from './rights.js';

// Several words can lead to one result, and a rule about one of them is about that result.

/** The other actions that set the same piece of state, or that take this one back. */
export function oppositesOf(vocabulary: Vocabulary, action: Definition): Definition[] {
  const { state, opposite } = action.spec;
  if (opposite) return vocabulary.lookUp(opposite).filter(({ category }) => category === 'action');
  if (state === undefined) return [];
  const sharesKind = ({ kinds }: Definition) => kinds.some((kind) => action.kinds.includes(kind));
  return vocabulary.definitions.filter(
    (other) =>
      other !== action && !other.spec.toggles && other.spec.state === state && sharesKind(other),
  );
}

/** Those of the words that would make this very change if they were typed. */
export async function wordsThatMake(
  words: readonly Definition[],
  task: Task,
  change: Change,
): Promise<Definition[]> {
  const call = { ...task.call(change.other), options: {}, note() {} };
  const makers: Definition[] = [];
  for (const word of words) {
    const { spec, tome } = word;
    // What a word with a value wants depends on that value, and one of another tome on its settings.
    const isKnown = !spec.value && spec.want && (tome === task.definition.tome || !spec.endsItself);
    if (isKnown && toJson(await spec.want?.(change.target, call)) === change.after)
      makers.push(word);
  }
  return makers;
}

/** Why the caster may not have the effect of these words, whose own rules and permissions count. */
export function objectionToEffect(
  rights: Rights,
  words: readonly Definition[],
  channelId?: string,
): string | undefined {
  return words.map((word) => rights.objection(word, word.permissions, channelId)).find(Boolean);
}

/** The rule that withholds another word whose effect this use has, as a sentence. */
export function furtherDenial(rights: Rights, task: Task, channelId?: string): string | undefined {
  for (const word of task.definition.spec.alsoDoes?.(task.call()) ?? []) {
    const meanings = word ? rights.facts.vocabulary.lookUp(word) : [];
    const denial = meanings.map((it) => rights.denial(it, channelId)).find(Boolean);
    if (denial) return `This would have the same effect as a word that is withheld. ${denial}`;
  }
  return undefined;
}

export function checkFurtherEffects(rights: Rights, task: Task): void {
  const denial = furtherDenial(rights, task);
  if (denial) throw new Forbidden(denial);
}
