/** Discord's markdown as a tree. It holds only text, so nothing that is typed can become HTML. */
export type Markup = string | Piece;

interface Piece {
  kind: keyof typeof RULES;
  /** The named groups of its rule. */
  found: Record<string, string | undefined>;
  children: Markup[];
}

/** Tried in order at each place. A group called `inner` is read for further markup. */
const RULES = {
  escape: /\\(?<text>[^\p{L}\p{N}\s])/uy,
  block: /```(?:[\w+-]*\n)?\n*(?<text>.+?)\n*```\n?/sy,
  code: /(?<ticks>``?)(?<text>.*?[^`])\k<ticks>(?!`)/sy,
  quote: /^(?:>>> (?<inner>[\s\S]+)|(?<lines>(?:>(?: .*)?\n)*> .*)\n?)/my,
  heading: /^(?<level>#{1,3}) +(?<inner>\S.*)\n?/my,
  subtext: /^-# +(?<inner>\S.*)\n?/my,
  item: /^(?<indent> *)(?<bullet>[-*]|\d{1,9}\.) +(?<inner>\S.*)\n?/my,
  mention: /<(?<sign>@[!&]?|#)(?<id>\d+)>/y,
  crowd: /(?<text>@everyone|@here)/y,
  command: /<(?<text>\/[\w -]+):\d+>/y,
  emoji: /<a?(?<text>:\w+:)\d+>/y,
  time: /<t:(?<seconds>-?\d{1,12})(?::(?<style>[tTdDfFsSR]))?>/y,
  masked: /\[(?<inner>(?:\\.|[^\\[\]])+)\]\(<?(?<url>https?:\/\/[^\s)>]+)>?(?: "[^"]*")?\)/y,
  link: /<(?<quiet>https?:\/\/[^\s>]+)>|(?<url>https?:\/\/[^\s<]*[^\s<.,:;"')\]])/y,
  spoiler: /\|\|(?<inner>(?:\\.|[^\\])+?)\|\|/sy,
  bold: /\*\*(?<inner>(?:\\.|[^\\])+?)\*\*(?!\*)/sy,
  underline: /__(?<inner>(?:\\.|[^\\])+?)__(?!_)/sy,
  strike: /~~(?<inner>(?:\\.|[^\\])+?)~~/sy,
  italic: /\*(?!\s)(?<inner>(?:\\.|\*\*|[^\\*])+?)(?<!\s)\*(?!\*)/sy,
  slanted: /(?<![\p{L}\p{N}])_(?<inner>(?:\\.|__|[^\\_])+?)_(?![\p{L}\p{N}_])/suy,
};

type Kind = Piece['kind'];

const KINDS = Object.keys(RULES) as Kind[];
const LINE_KINDS: Kind[] = ['quote', 'heading', 'subtext', 'item'];

/** Nothing stands inside its own kind, which bounds the depth. */
export function parse(text: string, kinds = KINDS): Markup[] {
  const result: Markup[] = [];
  let plainFrom = 0;
  let at = 0;
  while (at < text.length) {
    const [kind, match] = firstMatch(text, at, kinds) ?? [];
    if (!kind || !match) {
      at++;
      continue;
    }
    if (plainFrom < at) result.push(text.slice(plainFrom, at));
    const found = { ...match.groups };
    const inner = found.inner ?? found.lines?.replace(/^> ?/gm, '') ?? '';
    result.push({ kind, found, children: parse(inner, kindsInside(kind, kinds)) });
    at += match[0].length;
    plainFrom = at;
  }
  return plainFrom < at ? [...result, text.slice(plainFrom)] : result;
}

function firstMatch(text: string, at: number, kinds: Kind[]): [Kind, RegExpExecArray] | undefined {
  for (const kind of kinds) {
    RULES[kind].lastIndex = at;
    const match = RULES[kind].exec(text);
    if (match) return [kind, match];
  }
  return undefined;
}

function kindsInside(outer: Kind, kinds: Kind[]): Kind[] {
  const barred = outer === 'quote' ? [outer] : [outer, ...LINE_KINDS];
  if (outer === 'masked') barred.push('link', 'mention');
  return kinds.filter((kind) => !barred.includes(kind));
}
