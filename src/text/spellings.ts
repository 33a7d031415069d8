import { fold, isAscii } from './characters.js';
import { isSimple, LETTER, latinFor, latinized, UNSPACED, unadorned } from './look-alikes.js';

/** Single letters set apart, joined up. */
export interface SpelledOut {
  readonly letters: string;
  /** The places in `letters` where a word may begin or end. */
  readonly breaks: ReadonlySet<number>;
}

/** The ways to read some texts, in the form in which words are looked for. */
export interface Spellings {
  /** One reading a line, each as `tokens` gives it. */
  readonly lines: string;
  readonly spelledOut: readonly SpelledOut[];
}

const TOKEN = new RegExp(String.raw`${LETTER}+|\p{sc=Hangul}+|\S\p{M}*`, 'gu');

/**
 * Folded text with one space round every word and symbol, so that a whole word is a substring.
 * In a script without spaces, each letter is a word.
 */
export function tokens(text: string): string {
  const spaced = isSimple(text)
    ? ` ${text} `
        .toLowerCase()
        .replace(/[^a-zа-ї\d ]/gu, ' $& ')
        .replace(/\s{2,}/g, ' ')
    : ` ${fold(text).match(TOKEN)?.join(' ') ?? ''} `;
  return spaced.includes("'") ? spaced.replaceAll("n ' t ", "n't ") : spaced;
}

/** Replaces each character of `from` with the one at its place in `to`. */
function swapping(from: string, to: string): (text: string) => string {
  const pattern = new RegExp(`[${from}]`, 'g');
  return (text) => text.replace(pattern, (character) => to.charAt(from.indexOf(character)));
}

const digitsAsLetters = swapping('0345789@$€£¢©®', 'oeastbgaselccr');
const asCyrillic = swapping('aAbBcCeEHkKmMnoOpPrtTuxXyY0346@', 'аАьВсСеЕНкКмМпоОрРгтТихХуУозчба');
const asGreek = swapping('aABeEHiIkKMnNoOpPtTuvxXyYZ0', 'αΑΒεΕΗιΙκΚΜηΝοΟρΡτΤυνχΧγΥΖο');

const SIGN = '[@$€£¢©®]';
const LOOSE_WORD = new RegExp(`(?:${LETTER}|${SIGN}|(?<=${LETTER})[!|](?=${LETTER}))+`, 'gu');
/** Words that hold nothing to guess at. */
const PLAIN_WORD = /^(?:[A-Z]?[a-z]*|[\u0400-\u04ff]+|[\u0590-\u0dff]+)$/;
const LONE_FOREIGNER = new RegExp(
  String.raw`(?<=[a-z])[${UNSPACED}\p{sc=Hangul}\p{So}\p{Sm}](?=[a-z])`,
  'giu',
);
const PARTICLE =
  /(?<=[가-힣])(?:에서|에게|으로|이야|이다|입니다|[은는이가을를의에도만와과로야아들])(?![가-힣])/g;
/** In simple text, what there is to guess at. */
const MAYBE_LOOSE =
  /[a-zA-ZЁ-ї](?:[\d@$]|[-_!|\u2600-\u2775\ud800-\udfff]{1,2}[a-zA-ZЁ-ї])|[\d@$][a-zA-ZЁ-ї]|[a-z]I/;

/** Reads digits and signs as letters. A long number is a number, also beside a letter. */
function lettered(word: string, stroke: string): string {
  if (/\d{4}|^\d{3}/.test(word)) return word;
  return digitsAsLetters(word).replace(/[1!|]/g, stroke);
}

/** Some characters stand for either of two letters, so a word has two bolder readings. */
const GUESSES: readonly ((word: string) => string)[] = [
  (word) => guessLatin(word, 'i'),
  (word) => {
    if (/\p{sc=Cyrillic}/u.test(word)) return asCyrillic(word);
    if (/\p{sc=Greek}/u.test(word)) return asGreek(word);
    const [, sign = '', rest = ''] = /^([@$]?)(.*)/.exec(word) ?? [];
    return (
      sign +
      guessLatin(
        rest.replace(/(?<=[a-z])I+/g, (run) => 'l'.repeat(run.length)),
        'l',
      )
    );
  },
];

function guessLatin(word: string, stroke: string): string {
  const latin = latinized(word);
  return /[a-z]/i.test(latin) ? lettered(latin, stroke) : latin;
}

const ALONE = String.raw`[\p{L}\p{N}@$]`;
/** The s of "it's" and the m of "I'm" are not single letters. */
const SINGLE = String.raw`(?<![\p{L}\p{N}\p{M}]|(?:\p{L}{2}|(?<![\p{L}'])[iI])')${ALONE}(?![\p{L}\p{N}\p{M}])`;
const SINGLES = new RegExp(String.raw`${SINGLE}(?:[^\p{L}\p{N}\p{M}@$]{1,8}${SINGLE})+`, 'gu');
/** In simple text, three single letters in a row. */
const MAYBE_SINGLES =
  /(?<![a-zа-ї\d])[a-zа-ї\d@$](?:[^a-zа-ї\d]{1,16}[a-zа-ї\d@$]){2}(?![a-zа-ї\d])/i;
const ONE_LETTER_WORD = /^[aeiouyавикосуя]$/i;

/** Two single letters are common in any text, except where each is a whole syllable. */
const isSpelledOut = (letters: string) => letters.length > 2 || /^[぀-힣]+$/.test(letters);
const joined = (singles: string) => singles.replace(/[^\p{L}\p{N}@$]/gu, '');

/** A word may end where the gap is unusual, or beside a word of one letter at either end. */
function breaksOf(singles: string, letters: string): Set<number> {
  const gaps = singles.split(/[\p{L}\p{N}@$]/u).slice(0, -1);
  const usual = gaps.toSorted()[gaps.length >> 1];
  const breaks = new Set([0, letters.length]);
  for (const [at, gap] of gaps.entries()) if (gap !== usual) breaks.add(at);
  const isWord = (at: number) => ONE_LETTER_WORD.test(letters.charAt(at));
  for (let at = 0; at < 2 && isWord(at); at++) breaks.add(at + 1);
  if (isWord(letters.length - 1) && gaps.at(-1) === ' ') breaks.add(letters.length - 1);
  return breaks;
}

function spelledOutIn(singles: string): SpelledOut[] {
  const word = joined(singles);
  if (!isSpelledOut(word)) return [];
  const breaks = breaksOf(singles, word);
  return [...new Set([latinized(word), ...GUESSES.map((guess) => guess(word))])].map((reading) => {
    const letters = fold(reading);
    return { letters, breaks: breaks.add(letters.length) };
  });
}

/** Takes apart what is only joined by a hyphen or by Korean grammar, and joins single letters. */
function regrouped(text: string): string {
  return text
    .replace(SINGLES, (singles) => (isSpelledOut(joined(singles)) ? joined(singles) : singles))
    .replace(/(?<=[\p{L}\p{N}])[-_](?=[\p{L}\p{N}])/gu, ' ')
    .replace(PARTICLE, ' $&')
    .replace(LONE_FOREIGNER, (character) => (isAscii(character) ? character : latinFor(character)));
}

export function spellingsOf(texts: readonly string[]): Spellings {
  let lines = '';
  const spelledOut: SpelledOut[] = [];
  for (const written of texts) {
    const text = unadorned(written);
    const plain = latinized(text);
    lines += lines ? `\n${tokens(plain)}` : tokens(plain);
    const simple = isSimple(text);
    const singles = !simple || MAYBE_SINGLES.test(text) ? text.match(SINGLES) : null;
    if (simple && !singles && !MAYBE_LOOSE.test(text)) continue;
    for (const each of new Set(singles)) spelledOut.push(...spelledOutIn(each));
    const loose = regrouped(text);
    const guessed = GUESSES.map((guess) =>
      loose.replace(LOOSE_WORD, (word) => (PLAIN_WORD.test(word) ? word : guess(word))),
    );
    for (const each of new Set(guessed)) if (each !== plain) lines += `\n${tokens(each)}`;
  }
  return { lines, spelledOut };
}
