import { SpellError, type SpellErrorCode } from '../../syntax/errors.js';
import { isMention, nameOf, type Part, Scanner } from '../../syntax/scanner.js';
import { code } from '../../syntax/text.js';
import type { Definition } from '../../words/definition.js';
import type { Token } from '../spell.js';
import type { TokenWriter } from '../token-writer.js';
import { continuesList } from './pasted-list.js';

/** After these, "3 days" tells a story and sets no length. */
const NARRATIVE = /^(of|in|ago|old)$/i;
/** After `preview`, these leave it as good as the last word. */
const AFTERTHOUGHT = /^(please|pls|plz|first|only|thanks|thx|it|\P{L}+)\P{L}*$/iu;
const EVERYTHING = /^(all|everything)$/i;
const USE_QUOTES = 'If it is part of the text, put the text in quotes.';

/** An action that came first in its clause, with its targets read. */
export interface ShortForm {
  readonly reader: TokenWriter;
  readonly action: Token;
  /** One of the action's meanings. They agree on how they are typed. */
  readonly definition: Definition;
  /** Whether any target was typed. */
  readonly isPointed: boolean;
  /** Whether the free text is the action's own value, as for `say`, and no reason. */
  readonly wantsText: boolean;
  /** Whether the run is `name:value`, for a refinement that the action takes. */
  isOwnRefinement(run: string): boolean;
  takes(word: string): boolean;
}

/**
 * Reads what follows the targets of a shorthand: a duration, then a reason or the action's text.
 * Whatever looks like a failed attempt to hold the action back is refused, never taken as text.
 */
export function readFreeText(form: ShortForm): void {
  const { reader, action } = form;
  if (!form.wantsText) readDuration(form);
  if (!form.isPointed && goesOnInWords(form)) return;

  reader.scanner.more();
  const start = reader.scanner.at;
  const text = readText(form);
  if (text === '') return;
  if (form.isPointed && !form.wantsText) refuseRestOfList(form, start, text);
  const parts: Part[] = [{ text: new Scanner(text).soleQuote() ?? text, quoted: true }];
  if (form.wantsText) {
    action.parts = parts;
    return;
  }
  const reason = reader.add('reason', start, parts);
  if (!form.isPointed && parts[0]?.text === text) reader.reading.looseReason = reason;
}

/** Lines of `ID (spam)` must not ban the first alone, with the others as the reason. */
function refuseRestOfList({ reader }: ShortForm, start: number, text: string): void {
  const opensLine = reader.scanner.text[start - 1] === '\n';
  if (/^["“']/.test(text) || !(continuesList(text) || (opensLine && continuesList(`\n${text}`))))
    return;
  const message = 'I cannot tell whether this holds more targets or is the reason.';
  const wayOn = 'Put all the targets first and one reason after them, or the reason in quotes.';
  throw new SpellError('ambiguous', reader.span(start), message, wayOn);
}

/** `10m`, `10 m`, `"2 hours"` or `for 10m`. */
function readDuration(form: ShortForm): void {
  const { reader, definition } = form;
  const { scanner } = reader;
  scanner.more();
  const ahead = scanner.fork();
  if (/^for$/i.test(ahead.peek())) ahead.take();
  const text = ahead.duration();
  if (text === undefined) {
    refuseBareNumber(form);
    return;
  }
  const end = ahead.at;
  const isProse = /^[^"“”]+\s/.test(scanner.text.slice(scanner.at, end));
  if (isProse && (!definition.reversible || NARRATIVE.test(ahead.peek()))) return;
  const start = scanner.at;
  scanner.at = end;
  reader.add('for', start, [{ text, quoted: true }]);
}

/** `timeout @x 5` would last as long as one with no duration. */
function refuseBareNumber(form: ShortForm): void {
  const run = form.reader.scanner.peek();
  if (!form.definition.reversible || !/^\d{1,5}$/.test(run) || !isLastOfText(form)) return;
  const wayOn = `Write ${code(`${run}m`)}, ${code(`${run}h`)} or ${code(`${run}d`)}.`;
  throw refusal(form, 'ambiguous', `${code(run)} needs a unit.`, wayOn);
}

/** With no target typed, `lock text` or `lock 10m #general` must not lock this channel. */
function goesOnInWords(form: ShortForm): boolean {
  const run = form.reader.scanner.peek();
  const category = form.reader.meaningOf(run)?.category;
  if (nameOf(run) === 'then') return true;
  if (category === 'refinement' && !form.wantsText && !/[:：]/.test(run)) return true;
  const isAll = EVERYTHING.test(run) && !form.wantsText;
  if (!isAll && !isMention(run) && category !== 'selector' && category !== 'type') return false;
  const message = `I cannot tell whether ${code(run)} picks the targets or is just text.`;
  const wayOn = 'Put the targets straight after the action, or the text in quotes.';
  throw refusal(form, 'ambiguous', message, wayOn);
}

/** The rest of the spell as it was typed, less the words among it. */
function readText(form: ShortForm): string {
  const { reader } = form;
  const { scanner } = reader;
  let text = '';
  let end = scanner.at;
  while (scanner.more()) {
    const run = scanner.peek();
    const gap = scanner.text.slice(end, scanner.at);
    if (form.isOwnRefinement(run) || (reader.floats(run) && isLastOfText(form))) {
      reader.readToken();
    } else if (text === '' && scanner.fork().quoted() !== undefined) {
      // Quotes keep whatever is in them from being read as a word.
      const start = scanner.at;
      scanner.quoted();
      text = scanner.text.slice(start, scanner.at);
    } else {
      refuseFlag(form, run);
      refuseMisspeltRefinement(form, run);
      refuseStrayPreview(form, run, text === '');
      text += gap + scanner.take();
    }
    end = scanner.at;
  }
  return text.trim();
}

/** Whether only refinements follow the next run, or runs that are `negligible`. */
function isLastOfText(form: ShortForm, negligible?: RegExp): boolean {
  const ahead = form.reader.scanner.fork();
  ahead.take();
  // The bound keeps a long run of afterthoughts from being read over and over.
  for (let looked = 0; looked < 8 && ahead.more(); looked++) {
    const run = ahead.peek();
    if (form.isOwnRefinement(run)) ahead.skipWord();
    else if (form.reader.floats(run)) ahead.take();
    else if (negligible && (negligible.test(run) || form.takes(nameOf(run)))) ahead.take();
    else return false;
  }
  return !ahead.more();
}

/** `--force`, or `—preview` as a phone writes it. */
function refuseFlag(form: ShortForm, run: string): void {
  const [, dashes, name] = /^(-+)(\p{L}[\p{L}-]*)/u.exec(nameOf(run)) ?? [];
  if (!name) return;
  const meant = refinementNear(form, name);
  if (!meant && (dashes === '-' || form.wantsText)) return;
  const wayOn = meant ? `Did you mean ${code(meant)}? ${USE_QUOTES}` : USE_QUOTES;
  throw refusal(form, 'unknown-word', `I don't know the word ${code(run)}.`, wayOn);
}

/** `fro:1d` or `for=1d` would make a ban last for ever. */
function refuseMisspeltRefinement(form: ShortForm, run: string): void {
  const name = /^([\p{L}-]+)[:：=][^\s/]/u.exec(run)?.[1];
  const meant = name && !form.wantsText && refinementNear(form, nameOf(name));
  if (!meant || !form.takes(meant)) return;
  const wayOn = `Did you mean ${code(`${meant}:`)}? ${USE_QUOTES}`;
  throw refusal(form, 'unknown-word', `I don't know the word ${code(run)}.`, wayOn);
}

/** `preveiw` or `preview please` must not become the reason of a real ban. */
function refuseStrayPreview(form: ShortForm, run: string, opensText: boolean): void {
  const lastWord = run
    .slice(-40)
    .match(/\p{L}[\p{L}\p{Pd}]*/gu)
    ?.at(-1);
  if (!lastWord || run.includes('://')) return;
  if (!(opensText && form.reader.floats(run)) && !isLastOfText(form, AFTERTHOUGHT)) return;
  const name = nameOf(lastWord);
  const meant = refinementNear(form, name);
  // "Pending review" is a reason that moderators do give.
  if (!meant || !form.reader.floats(meant) || name === 'review') return;
  const message = `I cannot tell whether ${code(run)} asks for a ${meant} or is just text.`;
  throw refusal(form, 'ambiguous', message, `End the spell with ${code(meant)}. ${USE_QUOTES}`);
}

function refinementNear({ reader }: ShortForm, name: string): string | undefined {
  return reader.dialect.vocabulary.nearest(name, ['refinement'])[0];
}

/** An error that marks the next run of text. */
function refusal(form: ShortForm, why: SpellErrorCode, message: string, wayOn: string): SpellError {
  const { reader } = form;
  const { length } = reader.scanner.peek();
  const { at } = reader.scanner;
  return new SpellError(why, reader.span(at, at + length), message, wayOn);
}
