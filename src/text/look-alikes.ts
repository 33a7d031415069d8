import { createRequire } from 'node:module';

import { isAscii, unpiled, visible } from './characters.js';

const scripts = (names: string) => names.replace(/(\w+) ?/g, String.raw`\p{sc=$1}`);

/** The letters of scripts that put no spaces between words, for use inside `[]`. */
export const UNSPACED = `${scripts('Han Hiragana Katakana Bopomofo Thai Lao Khmer Myanmar Tibetan')}ー`;
/** A letter or digit of a script whose words end where these characters end. */
export const LETTER = String.raw`(?:(?![${UNSPACED}\p{sc=Hangul}])[\p{L}\p{N}\p{M}])`;

const WORD = new RegExp(`${LETTER}+`, 'gu');
/** The scripts that are mixed with each other to imitate Latin letters. */
const DONORS = ['Cyrillic', 'Greek', 'Armenian', 'Cherokee', 'Lisu', 'Coptic'].map(
  (name) => new RegExp(scripts(name), 'u'),
);
// biome-ignore lint/complexity/useRegexLiterals: the compiler's target has no literal with this flag
const FLAGS = new RegExp(String.raw`^\p{RGI_Emoji_Flag_Sequence}+$`, 'v');
/** Letters in circles, squares and brackets, and those that flags are made of. */
const FRAMED = /[⒜-⒵🄐-🄩🅐-🅩🅰-🆉]|\p{Regional_Indicator}+/gu;
const FRAMED_ALPHABETS = [0x1f1e6, 0x1f170, 0x1f150, 0x1f110, 0x249c];
/** Marks that belong to no script, and the optional vowels of Hebrew and Arabic. */
const ADDED_MARKS = /[\p{sc=Inherited}\u0591-\u05bd\u05c1\u05c2\u0640\u0488\u0489]/gu;
/** What the table of `confusables` lacks, and where a reader sees another letter than it gives. */
const SEEN_AS = new Map(
  'ıi ɩi ιi іi ßß þp θo δd дd μu ɔc ꜰf \u110bo ㄖo 卂a 丅t'
    .split(' ')
    .map((pair) => [pair[0], pair[1]]),
);

let confusables: ReadonlyMap<string, string> | undefined;

/** The ASCII letter that a character looks like, or else the character. */
export function latinFor(character: string): string {
  // Loaded here, as many servers never see a word in mixed scripts.
  confusables ??= createRequire(import.meta.url)('confusables').confusablesMap;
  const small = character.toLowerCase();
  const letter = SEEN_AS.get(small) ?? confusables?.get(character);
  if (!letter?.trim()) return character;
  return character === small ? letter.toLowerCase() : letter.toUpperCase();
}

function unframed(letters: string): string {
  if (FLAGS.test(letters)) return letters;
  return letters.replace(/./gu, (letter) => {
    const code = letter.codePointAt(0) ?? 0;
    return String.fromCharCode(65 + code - (FRAMED_ALPHABETS.find((first) => first <= code) ?? 0));
  });
}

const unaccented = (letters: string) => letters.normalize('NFD').replace(/\p{M}/gu, '');

const COMMON_EMOJI = String.raw`\u2600-\u2775\u{1f300}-\u{1faff}`;
const SIMPLE = new RegExp(
  String.raw`^[\n -~${COMMON_EMOJI}]*$|^[\n -@[-\x60{-~а-яА-ЯёЁіІїЇєЄ${COMMON_EMOJI}]*$`,
  'u',
);

/** Plain Latin or plain Cyrillic letters, with emoji: most chat, and nothing in it is in disguise. */
export const isSimple = (text: string): boolean => SIMPLE.test(text);

/** Text without invisible characters, fancy alphabets and added marks. Scripts stay as they are. */
export function unadorned(text: string): string {
  if (isSimple(text)) return text;
  const plain = visible(text)
    .replace(/[‘’‛ʼʹ´′]/g, "'")
    .replace(/[“”„]/g, '"')
    .replace(/[‐-―−]/g, '-')
    // Normalising would spell these out, the last two as whole phrases.
    .replace(/[\u2800™℠\ufdfa\ufdfb]/g, ' ')
    .replace(FRAMED, unframed);
  // Composing comes first, so that a mark which makes another letter (й, ぎ) is part of it.
  return unpiled(plain)
    .normalize('NFKC')
    .replace(ADDED_MARKS, '')
    .replace(/[À-ɏḀ-ỿ\p{sc=Greek}ѐѝЀЍ]+/gu, unaccented)
    .replace(/(?<=[ -~])\p{M}+/gu, '');
}

function isMixed(word: string): boolean {
  return /\p{sc=Latin}/u.test(word) || DONORS.filter((script) => script.test(word)).length > 1;
}

/** Reads look-alikes as Latin letters, but leaves a word that is wholly in another script. */
export function latinized(text: string): string {
  if (isSimple(text)) return text;
  return text.replace(WORD, (word) =>
    !isAscii(word) && isMixed(word) ? word.replace(/[^ -~]/gu, latinFor) : word,
  );
}

/** Text in plain letters, in its own case: `𝓢ám` is `Sam`, and `Саша` stays `Саша`. */
export function undisguised(text: string): string {
  return latinized(unadorned(text));
}

/** The accented and special letters that names in Latin scripts really have. */
const ORDINARY = /[À-ɏḀ-ỿəɛɔ]/g;
const SCRAWL = /[\u0300-\u036f]{3}|[\u0332-\u0338\u0488\u0489]/;

/** Whether text has fancy letters, look-alikes or scrawl. Accents and other scripts are no disguise. */
export function isDisguised(text: string): boolean {
  if (isSimple(text)) return false;
  const bare = unpiled(text).normalize().replace(ORDINARY, 'a');
  const latinIn = (letters: string) => letters.replace(/[^a-z]/gi, '');
  return SCRAWL.test(bare) || latinIn(undisguised(bare)) !== latinIn(bare);
}
