import { addressOf, withoutTail } from './links.js';

/** A stretch of text as Discord shows it. */
export interface Run {
  /** A `name` stands for a mention or a time, so the author did not write its words. */
  readonly kind: 'text' | 'address' | 'name' | 'emoji' | 'target';
  /** What shows. For a masked link's `target` that is nothing. */
  readonly text: string;
  /** The address of a link, or a mention as `@id`, `@&id` or `#id`. */
  readonly to?: string;
  readonly spoiler: boolean;
}

/** Gives the name that a mention shows. */
export type Namer = (sign: string, id: string) => string;

interface Scan {
  readonly runs: Run[];
  readonly nameOf: Namer;
  readonly spoiler: boolean;
}

/** Adds what its match shows, and tells how much it used up: nothing, if it is no markup. */
type Rule = readonly [RegExp, (match: RegExpExecArray, scan: Scan) => number];

const MAYBE_MARKUP = /[\\`*_~|<[]|https?:\/\/|^ *(?:[>#-])/im;
const OPENER = /[\\`*_~|<[\n]|https?:\/\//gi;
/** Quotes, headings, small text and bullets. The number of a numbered list shows, so it stays. */
const LINE_MARKS = /(?: *(?:>>> |> |#{1,3} +(?=\S)|-# +(?=\S)|[*-] +(?=\S)))+/y;

function add(scan: Scan, kind: Run['kind'], text: string, to?: string): void {
  scan.runs.push({ kind, text, to, spoiler: scan.spoiler });
}

/** A rule whose match is always markup. */
function rule(pattern: RegExp, show: (match: RegExpExecArray, scan: Scan) => void): Rule {
  return [
    pattern,
    (match, scan) => {
      show(match, scan);
      return match[0].length;
    },
  ];
}

const literal = (pattern: RegExp) => rule(pattern, ([, text = ''], to) => add(to, 'text', text));
const styled = (pattern: RegExp) => rule(pattern, ([, inner = ''], scan) => walk(inner, scan));

function timeOf(seconds: string): string {
  return `${new Date(Number(seconds) * 1000).toISOString().slice(0, -8).replace('T', ' ')} UTC`;
}

const maskedLink: Rule = [
  /\[((?:\\.|[^[\]\\]|\[[^[\]]*\])*)\]\(((?:[^()]|\([^()]*\))+)\)/sy,
  ([whole, label = '', inside = ''], scan) => {
    const [written = ''] = inside.trim().split(/\s["']/, 1);
    const target = written.trim().replace(/^<|>$|\\(?=[^\w\s\\])/g, '');
    if (!addressOf(target)) return 0;
    walk(label, scan);
    add(scan, 'target', '', target);
    return whole.length;
  },
];

const bracketedLink: Rule = [
  /<([^<> ]+)>/y,
  ([whole, address = ''], scan) => {
    if (!addressOf(address)) return 0;
    add(scan, 'address', address.replace(/[\t\n\r]/g, ''), address);
    return whole.length;
  },
];

const bareLink: Rule = [
  /https?:\/\/[^\s<]+/iy,
  ([whole], scan) => {
    const address = withoutTail(whole);
    add(scan, 'address', address, address);
    return address.length;
  },
];

/**
 * Discord's markup, by the character that opens it. As in Discord, the leftmost opener wins.
 * Each pattern either uses up what it reads or gives up at the next opener of its kind.
 */
const RULES: Record<string, readonly Rule[]> = {
  '\\': [literal(/\\([^\p{L}\p{N}\s])/uy)],
  '`': [
    rule(/```(?:[\w+.#-]+\n(?!```))?(.+?)```/sy, ([, code = ''], scan) =>
      add(scan, 'text', code.replace(/^\n|\n$/g, '')),
    ),
    literal(/``(.*?[^`])``(?!`)/sy),
    literal(/`([^`]+)`/y),
  ],
  '*': [
    styled(/\*\*(.+?)\*\*(?!\*)/sy),
    styled(/\*(?=[^\s*])((?:\\.|\*\*|[^\\*])+?)(?<!\s)\*(?!\*)/sy),
  ],
  _: [styled(/__(.+?)__(?!_)/sy), styled(/_(?!_)((?:\\.|__|[^\\_])+?)_(?!\w)/sy)],
  '~': [styled(/~~(.+?)~~/sy)],
  '|': [rule(/\|\|(.+?)\|\|/sy, ([, inner = ''], scan) => walk(inner, { ...scan, spoiler: true }))],
  '[': [maskedLink],
  '<': [
    rule(/<(@&|@|#)!?(\d{1,20})>/y, ([, sign = '', id = ''], scan) =>
      add(scan, 'name', sign.charAt(0) + scan.nameOf(sign, id), sign + id),
    ),
    rule(/<a?(:\w{1,32}:)\d{1,20}>/y, ([, name = ''], scan) => add(scan, 'emoji', name)),
    literal(/<(\/[-\p{L}\p{N}_ ]{1,100}):\d{1,20}>/uy),
    rule(/<t:(-?\d{1,12})(?::[tTdDfFsSR])?>/y, ([, seconds = ''], scan) =>
      add(scan, 'name', timeOf(seconds)),
    ),
    bracketedLink,
  ],
  h: [bareLink],
  H: [bareLink],
};

function applyRule(source: string, at: number, scan: Scan): number {
  for (const [pattern, show] of RULES[source.charAt(at)] ?? []) {
    pattern.lastIndex = at;
    const match = pattern.exec(source);
    const used = match ? show(match, scan) : 0;
    if (used > 0) return used;
  }
  return 0;
}

function afterLineMarks(source: string, at: number): number {
  LINE_MARKS.lastIndex = at;
  return LINE_MARKS.test(source) ? LINE_MARKS.lastIndex : at;
}

function walk(source: string, scan: Scan): void {
  const startsLine = scan.runs.at(-1)?.text.endsWith('\n') ?? true;
  let at = startsLine ? afterLineMarks(source, 0) : 0;
  while (at < source.length) {
    OPENER.lastIndex = at;
    const next = OPENER.exec(source)?.index ?? source.length;
    if (next > at) add(scan, 'text', source.slice(at, next));
    if (next === source.length) return;
    const used = applyRule(source, next, scan);
    if (used === 0) add(scan, 'text', source.charAt(next));
    at = source[next] === '\n' ? afterLineMarks(source, next + 1) : next + (used || 1);
  }
}

/** Text in which Discord shows every mark as itself, such as a button's label. */
export function plainRuns(text: string, spoiler: boolean): Run[] {
  return [{ kind: 'text', text, to: undefined, spoiler }];
}

export function markupRuns(source: string, spoiler: boolean, nameOf: Namer): Run[] {
  if (!MAYBE_MARKUP.test(source)) return plainRuns(source, spoiler);
  const runs: Run[] = [];
  walk(source, { runs, nameOf, spoiler });
  return runs;
}

/** What the runs show, with a space in place of those of the kinds left out. */
export function shownBy(runs: readonly Run[], without: readonly Run['kind'][] = []): string {
  let text = '';
  for (const run of runs) text += without.includes(run.kind) ? ' ' : run.text;
  return text;
}
