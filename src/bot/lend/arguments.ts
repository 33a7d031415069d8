import type { Clause, Spell, Use } from '../../spell/read/spell.js';
import { usesOf } from '../../spell/read/spell.js';
import { withPlainBraces } from '../../spell/syntax/places.js';
import { fillParams, placesIn } from '../../spell/syntax/ritual.js';
import type { Part } from '../../spell/syntax/scanner.js';
import { escapeText } from '../../spell/syntax/text.js';
import { isModerator } from '../model/moderators.js';
import type { Loan } from '../model/offer.js';
import type { ServerView } from '../model/server-view.js';
import { textOf } from '../places/find.js';
import { posts } from './reach.js';

/** The words whose text a member may supply, beside those that name a new thing. */
const OPEN_TEXTS = ['say', 'title', 'reason', 'note'];
/** Places that show what a member wrote. `them` and `each` do only in a spell about messages. */
const MESSAGE_TEXT = /\{(this|messages)\.(text|content)\}/i;
const ANY_TEXT = /\{[\w-]+\.(text|content)\}/i;
const MENTION = /(<(?:@[!&]?|#)\d+>)/;

/** A value of a word, and what a parameter that stands in it may be. */
export interface Opening {
  readonly use: Use;
  readonly parts: readonly Part[];
  /** Its name, if it is one of an action's positional values. */
  readonly param?: string;
  readonly takes: 'text' | 'duration' | 'spell' | undefined;
}

export function takesText({ definition: { word, spec } }: Use): boolean {
  return spec.value === 'text' && (OPEN_TEXTS.includes(word) || spec.site !== undefined);
}

export function openingsIn(spell: Spell): Opening[] {
  return usesOf(spell).flatMap((use): Opening[] => {
    const { value, params } = use.definition.spec;
    const ofParams = Object.entries(use.argParts ?? {}).map(([name, parts]): Opening => {
      const isDuration = params?.[name]?.value === 'duration';
      const takes = name === 'spell' ? name : isDuration ? 'duration' : undefined;
      return { use, parts, param: name, takes };
    });
    const takes = takesText(use) ? 'text' : value === 'duration' ? value : undefined;
    return use.parts ? [{ use, parts: use.parts, takes }, ...ofParams] : ofParams;
  });
}

export function paramsIn(parts: readonly Part[] | undefined, params: readonly string[]): string[] {
  return placesIn(textOf(parts)).filter((name) => params.includes(name));
}

/** Puts the member's arguments into a spell that has been read, where they can only be values. */
export function fillArguments(spell: Spell, { args }: Loan, server: ServerView): void {
  const params = Object.keys(args);
  const hasMessages = spell.some(({ objects }) => objects.some(({ kind }) => kind?.written));
  const toSign = spell.filter((clause) => carriesMembersText(clause, params, hasMessages));
  for (const { use, parts, param, takes } of openingsIn(spell)) {
    // A spell for later keeps its `$name`s, and is filled when it runs.
    if (takes === 'spell' || paramsIn(parts, params).length === 0) continue;
    const isMarkdown = takes === 'text' && !use.definition.spec.plainText;
    const text = fillParams(textOf(parts), (name) => {
      const given = params.includes(name) ? args[name] : undefined;
      return given && withPlainBraces(isMarkdown ? escaped(given) : given);
    });
    const filled = [{ text, quoted: true }];
    if (param) use.argParts = { ...use.argParts, [param]: filled };
    else use.parts = filled;
  }
  for (const clause of toSign) sign(clause, server);
}

/** A mention pings nobody, and a report is of little use without it. */
function escaped(text: string): string {
  const escapeLine = (line: string) =>
    line.split(MENTION).map((piece, at) => (at % 2 ? piece : escapeText(piece)));
  return text
    .split('\n')
    .map((line) => escapeLine(line.trim()).join(''))
    .join('\n');
}

function textsOf({ action, refinements }: Clause): Use[] {
  return [action, ...refinements].filter((it) => takesText(it) && it.definition.word !== 'reason');
}

function carriesMembersText(
  clause: Clause,
  params: readonly string[],
  hasMessages: boolean,
): boolean {
  const shown = hasMessages ? ANY_TEXT : MESSAGE_TEXT;
  const isTheirs = ({ parts }: Use) =>
    paramsIn(parts, params).length > 0 || shown.test(textOf(parts));
  return posts(clause) && textsOf(clause).some(isTheirs);
}

/** Without a name on it, a member's text would pass for the staff's. */
function sign(clause: Clause, { borrower, channelId }: ServerView): void {
  const [text] = textsOf(clause);
  if (!borrower || !text || isModerator(borrower, channelId)) return;
  const name = withPlainBraces(escapeText(borrower.name));
  const from = text === clause.action ? `\n-# From ${name} (<@${borrower.id}>)` : ` (from ${name})`;
  text.parts = [{ text: textOf(text.parts) + from, quoted: true }];
}
