import { fold as foldAny } from '../spell/syntax/text.js';

const ASCII = /^[\n -~]*$/;
const UNSEEN = String.raw`[\p{Default_Ignorable_Code_Point}\0-\x08\x0b-\x1f\x7f-\x9f]`;
const INVISIBLE = new RegExp(UNSEEN, 'gu');

const TRIMMINGS = String.raw`[\ufe0f\p{Emoji_Modifier}]{0,2}`;
const PICTURE = String.raw`\p{Extended_Pictographic}${TRIMMINGS}`;
/** Only these begin a joined emoji. Others stay several, whatever is put between them. */
const JOINABLE = String.raw`[\p{Emoji_Modifier_Base}🏳🏴❤🐕🐈🐻🐦😶😮😵👁🙂🍋🍄⛓🧞🧟]`;
const ANY_EMOJI = [
  String.raw`\p{Regional_Indicator}{1,2}`,
  String.raw`[#*\d]\ufe0f?\u20e3`,
  String.raw`🏴[\u{e0061}-\u{e007a}]{4,6}\u{e007f}`,
  String.raw`${JOINABLE}${TRIMMINGS}(?:\u200d${PICTURE}){1,3}`,
  String.raw`(?![©®™](?!\ufe0f))${PICTURE}`,
].join('|');
const EMOJI = new RegExp(ANY_EMOJI, 'gu');

const SHAPED = String.raw`[\u0600-\u0dff][\u200c\u200d]`;
const IDLE = new RegExp(`(${ANY_EMOJI}|${SHAPED})|${UNSEEN}`, 'gu');

export const isAscii = (text: string): boolean => ASCII.test(text);

/** Text without the characters that Unicode says to ignore in display. */
export function visible(text: string): string {
  return isAscii(text) ? text : text.replace(INVISIBLE, '');
}

/** Like `visible`, but keeps what holds an emoji together or shapes Persian and Indic letters. */
export function legible(text: string): string {
  return isAscii(text) ? text : text.replace(IDLE, '$1');
}

/** Normalising takes quadratic time on a pile of marks, and no language piles them this high. */
export function unpiled(text: string): string {
  return text.replace(/([\p{M}\uff9e\uff9f]{30})[\p{M}\uff9e\uff9f]+/gu, '$1');
}

/** The language's `fold`, for texts that may be long and hostile. */
export function fold(text: string): string {
  return isAscii(text) ? text.toLowerCase() : foldAny(unpiled(text));
}

export function countEmoji(text: string): number {
  return isAscii(text) ? 0 : (text.match(EMOJI)?.length ?? 0);
}

/** An emoji is one character, and so is a letter with its marks. */
export function countCharacters(text: string): number {
  if (isAscii(text)) return text.length;
  return [...visible(text.replace(EMOJI, '.')).replace(/\p{M}/gu, '').normalize()].length;
}

/** The percentage of capitals among the letters that have a case. */
export function percentCapitals(text: string): number {
  const ascii = isAscii(text);
  const capitals = text.replace(ascii ? /[^A-Z]+/g : /\P{Lu}+/gu, '');
  if (capitals === '') return 0;
  const small = text.replace(ascii ? /[^a-z]+/g : /\P{Ll}+/gu, '');
  const count = countCharacters(capitals);
  return Math.round((100 * count) / (count + countCharacters(small)));
}

/** The most times that one character, or one word, stands in a row. */
export function countRepeats(text: string): number {
  const words = visible(text).toLowerCase().match(/\S+/g) ?? [];
  return words.reduce((most, word) => Math.max(most, longestRun(word)), longestRun(words));
}

function longestRun(things: Iterable<string>): number {
  let [longest, run, last] = [0, 0, ''];
  for (const thing of things) {
    run = thing === last ? run + 1 : 1;
    longest = Math.max(longest, run);
    last = thing;
  }
  return longest;
}
