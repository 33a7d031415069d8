import { type ActionCall, counted, escapeText, type FieldValue, inSlices, tome } from 'arcana-bot';
import { cardsOf } from './lib/cards.js';
import { chartOf } from './lib/charting.js';
import { columnsOf, destinationOf } from './lib/columns.js';
import { byValue, sampleOf } from './lib/groups.js';

/** A longer list is attached, with only its start shown. */
const LONGEST_LIST = 100;
const SHOWN_OF_LONG_LIST = 10;
const MOST_CARDS = 50;
const MOST_BARS = 25;
const WIDEST_BAR = 12;

type Format = (
  rows: FieldValue[][],
  columns: string[],
  isFirst: boolean,
) => Promise<string> | string;

const plain = (value: FieldValue) => (value instanceof Date ? value.toISOString() : (value ?? ''));

const FORMATS = {
  async csv(rows, columns, isFirst) {
    const { stringify } = await import('csv-stringify/sync');
    const cells = rows.map((row) =>
      row.map((value) => (typeof value === 'number' ? value : String(plain(value)))),
    );
    // A spreadsheet would run a name such as =HYPERLINK(…), even after spaces.
    const harmless = cells.map((row) =>
      row.map((it) => (typeof it === 'string' && FORMULA.test(it) ? `'${it}` : it)),
    );
    return stringify(harmless, { header: isFirst, bom: isFirst, columns, quoted_match: /[;\r]/ });
  },
  json: (rows, columns, isFirst) =>
    (isFirst ? '' : ',\n') +
    rows
      .map((row) =>
        JSON.stringify(Object.fromEntries(columns.map((it, at) => [it, row[at] ?? null]))),
      )
      .join(',\n'),
  txt: (rows, columns, isFirst) =>
    [...(isFirst ? [columns] : []), ...rows]
      .map(
        (row) =>
          `${row.map((value) => String(plain(value)).replace(/\s*[\r\n\t]\s*/g, ' ⏎ ')).join('\t')}\n`,
      )
      .join(''),
} satisfies Record<string, Format>;

const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;

async function fileOf(items: readonly unknown[], call: ActionCall, format: keyof typeof FORMATS) {
  const table = await columnsOf(items, call);
  const columns = [...table.keys()];
  const pieces: Buffer[] = [];
  let done = 0;
  const add = async (some: readonly unknown[]) => {
    const rows = some.map((_, at) => columns.map((name) => table.get(name)?.[done + at]));
    done += some.length;
    pieces.push(Buffer.from(await FORMATS[format](rows, columns, pieces.length === 0)));
  };
  await (items.length > 0 ? inSlices(items, add) : add([]));
  const whole = format === 'json' ? [Buffer.from('[\n'), ...pieces, Buffer.from('\n]\n')] : pieces;
  return { name: `${call.kind.name}.${format}`, data: Buffer.concat(whole) };
}

/** Each line has the figures that the spell has sorted or tested by, where its readers may see them. */
async function linesOf(items: readonly unknown[], call: ActionCall): Promise<string[]> {
  const { kind, fields } = call;
  const named = fields.named(kind);
  const open = named.length > 0 ? fields.names(kind, destinationOf(call) || undefined) : [];
  const asides = items.map(() => '');
  for (const name of new Set(
    [kind.listedWith ?? [], named.filter((it) => open.includes(it))].flat(),
  )) {
    for (const [at, count] of (await fields.values(kind, name, items)).entries()) {
      if (typeof count !== 'number') continue;
      const isCount = name.endsWith('s');
      asides[at] +=
        ` · ${isCount ? counted(count, { name, singular: name.slice(0, -1) }) : `${name} ${count}`}`;
    }
  }
  return items.map(
    (item, at) => `- ${kind.line?.(item) ?? escapeText(kind.label(item))}${asides[at]}`,
  );
}

type Grouping = ActionCall<unknown, unknown, unknown, unknown, { readonly per?: string }>;

const fieldOf = ({ fields, kind, options }: Grouping) => fields.check(kind, options.per ?? '');

function needsField(word: string, call: Grouping): string | false {
  const { fields, kind, options } = call;
  if (options.per && fieldOf(call)) return false;
  const names = fields.names(kind, destinationOf(call) || undefined).join(', ');
  return `\`${word}\` needs \`per:\` with a field of ${kind.name}: ${names}.`;
}

export default tome('reports', { description: 'Actions that show any set' }, (t) => {
  const as = t.refinement('as', {
    description: 'The format of an export',
    examples: ['members export as:json'],
    synonyms: ['format'],
    value: ['csv', 'json', 'txt'],
  });
  const per = t.refinement('per', {
    description: 'The field that a tally or a chart groups by',
    examples: ['messages within:1d tally per:author'],
    value: 'text',
  });

  t.chapter({ permission: 'none', anywhere: true }, (any) => {
    any.action('list', {
      description: 'Lists them. A spell with no action does this',
      examples: ['members joined:1h list'],
      async answer(items, call) {
        const { kind } = call;
        if (items.length === 0) return `No ${kind.name} matched.`;
        const isLong = items.length > LONGEST_LIST;
        const shown = isLong ? items.slice(0, SHOWN_OF_LONG_LIST) : items;
        const lines = await linesOf(shown, call);
        const text = [`**${counted(items.length, kind)}**`, ...lines].join('\n');
        if (!isLong) return text;
        if (call.withholds?.('export'))
          return `${text}\n… A rule withholds \`export\`, so I attach no file.`;
        return {
          text: `${text}\n… The whole list is attached.`,
          files: [await fileOf(items, call, 'txt')],
        };
      },
    });

    any.action('show', {
      description: 'Shows a card for each. A spell that only points at one thing does this',
      examples: [
        '@x show',
        'members last:3 show',
        'ward log on:delete,edit,join,leave this show to:#mod-log',
      ],
      synonyms: ['info', 'whois', 'userinfo'],
      passesHidden: true,
      alsoDoes: () => ['list'],
      async answer(items, call) {
        const { kind } = call;
        if (items.length === 0) return `No ${kind.name} matched.`;
        const cut = `These are the first ${MOST_CARDS} of ${counted(items.length, kind)}. \`list\` has them all.`;
        const embeds = await cardsOf(items.slice(0, MOST_CARDS), call);
        return { text: items.length > MOST_CARDS ? cut : '', embeds };
      },
    });

    any.action('count', {
      description: 'Counts them',
      examples: ['members humans count'],
      synonyms: ['total', 'membercount'],
      reveals: false,
      answer(items, { kind }) {
        const { weight } = kind;
        if (!weight) return counted(items.length, kind);
        const total = items.reduce((sum: number, item) => sum + weight.of(item), 0);
        return counted(total, { name: weight.unit, singular: weight.unit.replace(/s$/, '') });
      },
    });

    any.action('export', {
      description: 'Attaches them as a file, CSV unless refined',
      examples: ['members role:Subscriber export as:csv'],
      synonyms: ['save', 'download', 'transcript'],
      refinements: [as],
      answer: async (items, call) => ({
        text: `Exported ${counted(items.length, call.kind)}.`,
        files: [await fileOf(items, call, call.options.as ?? 'csv')],
      }),
    });

    any.action('tally', {
      description: 'Counts them for each value of a field, as bars. Times count by day',
      examples: ['messages within:7d tally per:author', 'members tally per:joined'],
      synonyms: ['stats', 'top'],
      refinements: [per],
      check: (call) => needsField('tally', call),
      async answer(items, call) {
        const sample = await sampleOf(items, call, fieldOf(call));
        const groups = await byValue(sample, call.timezone);
        const most = groups[0]?.[1] || 1;
        const bars = groups.slice(0, MOST_BARS).map(([key, count]) => {
          const bar = '█'.repeat(Math.ceil((count / most) * WIDEST_BAR));
          return `${bar} ${count} ${escapeText([...key].slice(0, 60).join(''))}`;
        });
        const more =
          groups.length > MOST_BARS ? [`… and ${groups.length - MOST_BARS} smaller groups.`] : [];
        return [`**${sample.heading}**`, ...bars, ...more].join('\n');
      },
    });

    any.action('chart', {
      description: 'Draws a field as a picture: over time for a time, otherwise as ranked bars',
      examples: [
        'members chart per:joined',
        'messages within:7d chart per:author',
        'roles chart per:members',
      ],
      synonyms: ['graph', 'plot', 'leaderboard'],
      refinements: [per],
      alsoDoes: () => ['tally'],
      check: (call) => needsField('chart', call),
      answer: (items, call) =>
        items.length === 0 ? `No ${call.kind.name} matched.` : chartOf(items, call, fieldOf(call)),
    });
  });
});
