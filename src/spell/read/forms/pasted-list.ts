import type { Span } from '../../syntax/errors.js';

const TARGET = /<(?:@[!&]?|#)\d{15,20}>|\d{15,20}(?![\p{L}\p{N}])/uy;
const BULLET = String.raw`(?:[-*+>•◦‣·–—]|\d{1,4}[.)])`;
const SEPARATORS = String.raw`\s\u200b\u200e\u200f\u2060,;|/，、；`;
/** Code marks, quotes, brackets and emphasis. */
const MARKS = String.raw`\x60"'“”‘’[\](){}*_~`;

const ANY_GAP = new RegExp(String.raw`(?:\x60{3}\w*\n|${BULLET}|[${SEPARATORS}${MARKS}])*`, 'y');
const GAP = new RegExp(String.raw`(?:\n[ \t]*(?:${BULLET} *)+|[${SEPARATORS}])*`, 'y');
const ENDING = /(?:\s*[,;](?=\s|$)|,|[.:]?(?=[\s\u200b\u200e\u200f\u2060]|$))/y;
const MARKED_ENDING = new RegExp(
  String.raw`(?:[,;]?\s*(?:\x60{3}|[${MARKS}]*\s*[\]}]\s*\x60{3}|[${MARKS}]*\s*[\]}])|[${MARKS}]+)[,;.]?(?=\s|$)`,
  'y',
);
const OPENS_MARK = /[`"'“‘[({_~]|\*[*\d<]/;

const LEFT_OVER = new RegExp(
  [
    // A target that begins a line or follows `and`, or an id that follows a separator.
    String.raw`(?:\n[^\p{L}\n]{0,12}?|^(?:and|&|\+) *)(?:<[@#][!&]?)?\d{15}`,
    String.raw`(?:^[^\p{L}<]{0,24}?|[,;)] *)(?<!\d)\d{15}`,
    // A damaged id.
    String.raw`^[^\w<]*(?:\d{12}|\d[.,]\d+e\+1\d)`,
    // Mentions with no word among them, or several ids.
    String.raw`^[^\p{L}]*<[@#][!&]?\d{15}[^\p{L}]*$`,
    String.raw`(?:^|\s)\d{15,20}\s[^]*\s\d{15}`,
  ].join('|'),
  'iu',
);

/**
 * The ids and mentions that begin at `start`, with whatever separators, bullets and code marks came
 * along when they were pasted, and the place at which the list ends.
 */
export function pastedList(
  text: string,
  start: number,
): { targets: Span[]; end: number } | undefined {
  // Most tokens are words. And within a line, `-@x` may mean "except x".
  const lead = text.slice(start, start + 2);
  if (/^[a-z]/i.test(lead) || (/^-\S/.test(lead) && text[start - 1] !== '\n')) return undefined;
  const endOf = (pattern: RegExp, at: number) => {
    pattern.lastIndex = at;
    return pattern.test(text) ? pattern.lastIndex : undefined;
  };
  let at = endOf(ANY_GAP, start) ?? start;
  // `lock "#art is raided"` gives a reason, so a list that opens a mark must close it too.
  const isMarked = OPENS_MARK.test(text.slice(start, at + 1));
  const targets: Span[] = [];
  let list: ReturnType<typeof pastedList>;
  for (let end = endOf(TARGET, at); end !== undefined; end = endOf(TARGET, at)) {
    targets.push({ start: at, end });
    const listEnd = endOf(isMarked ? MARKED_ENDING : ENDING, end);
    if (listEnd !== undefined) list = { targets: [...targets], end: listEnd };
    at = endOf(isMarked ? ANY_GAP : GAP, end) ?? end;
  }
  return list;
}

/** Whether text that would be a reason looks like the rest of a list of targets. */
export function continuesList(text: string): boolean {
  return LEFT_OVER.test(text);
}
