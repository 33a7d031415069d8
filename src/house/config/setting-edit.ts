import { parseValue, split } from '../../spell/read/values/bind.js';
import { Refusal, SpellError } from '../../spell/syntax/errors.js';
import { normalise, type Part, Scanner } from '../../spell/syntax/scanner.js';
import { code, fold, shorten } from '../../spell/syntax/text.js';
import type { AnyCall, Call } from '../../spell/words/call.js';
import type { Setting } from '../../spell/words/setting.js';
import type { ValueType } from '../../spell/words/values.js';

const MOST_VALUES = 200;

/** What a setting holds after the edit that was typed, or undefined for its default. */
export async function textsToStore(
  call: Call,
  setting: Setting,
  name: string,
  stored: readonly string[] | undefined,
  typed: string,
): Promise<string[] | undefined> {
  if (normalise(typed.trim()) === 'reset') return undefined;
  const type = call.cast.vocabulary.valueType(setting.value) as ValueType;
  const lasting = async (part: Part) => {
    const value = await parseValue(part, type, call as AnyCall);
    return type.store?.(value) ?? part.text;
  };

  const scanner = new Scanner(typed);
  const verb = normalise(scanner.take());
  const edits = verb === 'add' || verb === 'remove';
  if (!setting.many) {
    // Free text may well begin with "add".
    if (!edits || setting.value === 'text') return [await lasting(whole(typed))];
    throw new Refusal(`${code(name)} holds one value, so it cannot ${verb}. Just give the value.`);
  }

  let texts = edits ? [...(stored ?? [setting.default ?? []].flat())] : [];
  for (const part of several(edits ? scanner.rest() : typed, type)) {
    // A value that no longer fits can still be removed by its text.
    const text = verb === 'remove' && texts.includes(part.text) ? part.text : await lasting(part);
    const others = texts.filter((each) => fold(each) !== fold(text));
    if (verb === 'remove' && others.length === texts.length) {
      throw new Refusal(`${code(name)} does not hold ${code(shorten(part.text, 60))}.`);
    }
    texts = verb === 'remove' ? others : [...others, text];
    if (texts.length > MOST_VALUES) {
      throw new Refusal(`A setting holds at most ${MOST_VALUES} values.`);
    }
  }
  return texts;
}

/** One value needs no quotes. */
function whole(text: string): Part {
  return { text: new Scanner(text).soleQuote() ?? text, quoted: true };
}

/** Values are separated by commas, or by spaces if they are mentions. */
function several(text: string, type: ValueType): Part[] {
  if (text === '') return [whole(text)];
  const scanner = new Scanner(text.replace(/>\s+</g, '>,<'));
  try {
    const parts = split(scanner.parts(), { ...type, keepsCommas: false });
    if (!scanner.more()) return parts;
  } catch (error) {
    throw error instanceof SpellError ? new Refusal(error.message) : error;
  }
  return text.split(',').map((each) => whole(each.trim()));
}
