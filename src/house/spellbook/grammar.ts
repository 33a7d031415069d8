import { faultInExample, faultInRitual } from '../../spell/hints/examples.js';
import { Refusal, SpellError } from '../../spell/syntax/errors.js';
import type { Ritual } from '../../spell/syntax/ritual.js';
import { normalise, unwrap } from '../../spell/syntax/scanner.js';
import { code, fold, shorten } from '../../spell/syntax/text.js';
import type { Vocabulary } from '../../spell/words/vocabulary.js';
import type { Line } from './book-text.js';
import { checkSetsUp } from './import/set-up-words.js';
import { withAnyMentions } from './names.js';

const NAME = /(?<=^|\s)@(?:["“”][^"“”]+["“”]|[^\s,"“”]+)/g;
const MOST_GUESSED = 4;

/** The lines that could be imported into no server, as far as can be told without one. */
export async function faultsInBook(
  lines: readonly Line[],
  vocabulary: Vocabulary,
): Promise<{ number: number; fault: string }[]> {
  const rituals = new Map<string, Ritual>();
  for (const { spell } of lines) {
    const ritual = ritualIn(await withAnyMentions(spell));
    if (ritual) rituals.set(ritual.name, ritual);
  }
  const faults: { number: number; fault: string }[] = [];
  for (const { number, spell } of lines) {
    const found: (string | undefined)[] = [];
    for (const guess of guessesAt(await withAnyMentions(spell))) {
      if (!found.includes(undefined)) found.push(await faultIn(guess, vocabulary, rituals));
    }
    if (!found.includes(undefined)) faults.push({ number, fault: found[0] as string });
  }
  return faults;
}

async function faultIn(
  spell: string,
  vocabulary: Vocabulary,
  rituals: ReadonlyMap<string, Ritual>,
): Promise<string | undefined> {
  try {
    checkSetsUp(spell, vocabulary, () => true);
  } catch (error) {
    if (error instanceof SpellError) return `${error.message} ${error.suggestion}`.trim();
    if (error instanceof Refusal) return error.message;
    throw error;
  }
  const saved = (name: string) => rituals.get(name);
  const [word = '', ...rest] = spell.split(/\s+/);
  if (normalise(word) === 'config') return faultInSetting(rest, vocabulary);
  if (normalise(word) !== 'ritual') return faultInExample(spell, vocabulary, saved);
  const ritual = ritualIn(spell);
  return ritual
    ? faultInRitual(ritual, vocabulary, saved)
    : 'It goes `ritual NAME [PARAM…] = SPELL`.';
}

function faultInSetting([tome = '', name = '', value]: string[], { tomes }: Vocabulary) {
  const settings = tomes.find((it) => fold(it.name) === fold(tome))?.settings ?? {};
  if (!Object.hasOwn(settings, normalise(name))) {
    return `There is no setting ${code(shorten(`${tome} ${name}`, 60))}.`;
  }
  if (settings[normalise(name)]?.secret) return 'A book cannot hold a secret setting.';
  return value ? undefined : 'The setting needs a value.';
}

function ritualIn(text: string): Ritual | undefined {
  const [, head, spell] = /^ritual\s+([^=]+)=\s*(.+)/is.exec(text) ?? [];
  const [name, ...params] =
    head
      ?.trim()
      .split(/\s+\$?/)
      .map(normalise) ?? [];
  return name && spell ? { name, params, spell: unwrap(spell), fills: true } : undefined;
}

/** Only a server can tell whether a name is a role's or a member's, so each is tried as both. */
function guessesAt(spell: string): string[] {
  const names = [...new Set(spell.match(NAME))];
  const guesses = Array.from({ length: 2 ** Math.min(names.length, MOST_GUESSED) }, (_, bits) =>
    spell.replace(NAME, (name) =>
      (bits >> (names.indexOf(name) % MOST_GUESSED)) & 1 ? '@R' : '@m',
    ),
  );
  return [spell, ...guesses];
}
