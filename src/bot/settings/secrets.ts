import { normalise } from '../../spell/syntax/scanner.js';
import { nearestOf } from '../../spell/syntax/spelling.js';
import type { Vocabulary } from '../../spell/words/vocabulary.js';
import type { Post, Posted } from '../model/outlet.js';
import type { Request } from '../model/request.js';

/** Stands wherever a secret was typed. */
export const HIDDEN = '[hidden]';

const OPENERS = ['config', 'settings'];
const NAME = /[\p{L}\p{M}\p{N}_\p{Pd}]+/gu;
/** A lone word after the tome is a mistyped setting if it is shorter, and else perhaps a key. */
const SHORTEST_KEY = 12;

export interface Concealed {
  /** The spell with `HIDDEN` in place of the value. */
  readonly text: string;
  /** The value as it was typed, if the spell is just that one `config`. */
  readonly secret: string | undefined;
}

/**
 * Takes the value of a secret setting out of a spell before anything reads it, so that no error,
 * hint, preview, journal row or log line can hold it. It errs towards hiding: a mistyped spell is
 * the very one that would be quoted back.
 */
export function concealSecret(text: string, vocabulary: Vocabulary): Concealed | undefined {
  if (vocabulary.tomesWithSecrets.length === 0) return undefined;
  const words = [...text.matchAll(NAME)];
  for (const [at, word] of words.entries()) {
    if (!isNear(normalise(word[0]), OPENERS)) continue;
    const start = startOfValue(text, words.slice(at + 1, at + 3), vocabulary);
    if (start === undefined) continue;
    const isAlone = text.slice(0, word.index).trim() === '';
    // Within a longer text, such as a spellbook, the value ends with its line.
    const rest = (isAlone ? /^.*/s : /^.*/).exec(text.slice(start))?.[0] ?? '';
    const value = rest.trimEnd().replace(/(^|\s+)preview$/i, '');
    if (['', 'reset', HIDDEN].includes(normalise(value))) continue;
    const after = text.slice(start + value.length);
    const hidden =
      text.slice(0, start) + HIDDEN + (concealSecret(after, vocabulary)?.text ?? after);
    return { text: hidden, secret: isAlone ? value : undefined };
  }
  return undefined;
}

/** The two words should be a tome and a setting, but either may be misspelt or left out. */
function startOfValue(
  text: string,
  [first, second]: readonly RegExpExecArray[],
  vocabulary: Vocabulary,
): number | undefined {
  if (!first || !second) return undefined;
  const after = ({ index, 0: word }: RegExpExecArray) =>
    index + word.length + (/^\s*[:：=]?\s*/.exec(text.slice(index + word.length))?.[0].length ?? 0);
  const [one, two] = [normalise(first[0]), normalise(second[0])];
  const tome = vocabulary.tomes.find(({ name }) => normalise(name) === one);
  const known = tome && Object.hasOwn(tome.settings, two) ? tome.settings[two] : undefined;
  if (known) return known.secret ? after(second) : undefined;

  const secrets = vocabulary.tomesWithSecrets.flatMap(({ settings }) =>
    Object.keys(settings).filter((name) => settings[name]?.secret),
  );
  if (isNear(two, secrets)) return after(second);
  if (isNear(one, secrets)) return after(first);
  if (!tome || !vocabulary.tomesWithSecrets.includes(tome)) return undefined;
  if (two.length >= SHORTEST_KEY && !isNear(two, Object.keys(tome.settings))) return after(first);
  return after(second);
}

function isNear(name: string, names: readonly string[]): boolean {
  return nearestOf(name, names).length > 0;
}

/** Discord shows a slash command's text to whoever sees its answer, so that is made private. */
export function answeredPrivately(request: Request): Request {
  const { outlet } = request;
  if (!outlet.canWhisper) return request;
  const whispered = (post: Post): Post => ({ ...post, private: true });
  const send = async (post: Post): Promise<Posted> => {
    const posted = await outlet.send(whispered(post));
    return { edit: (next) => posted.edit(whispered(next)) };
  };
  return { ...request, outlet: { canWhisper: true, send } };
}
