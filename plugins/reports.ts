import {
  counted,
  escapeText,
  type FieldValue,
  inSlices,
  type Kind,
  sortBy,
  tome,
} from 'arcana-bot';

/** A longer list is attached, with only its start shown. */
const LONGEST_LIST = 100;
const SHOWN_OF_LONG_LIST = 10;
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

async function fileOf(items: readonly unknown[], kind: Kind, format: keyof typeof FORMATS) {
  const columns = Object.keys(kind.fields);
  const fields = Object.values(kind.fields);
  const pieces: Buffer[] = [];
  const add = async (some: readonly unknown[]) => {
    const rows = some.map((item) => fields.map((field) => field(item)));
    pieces.push(Buffer.from(await FORMATS[format](rows, columns, pieces.length === 0)));
  };
  await (items.length > 0 ? inSlices(items, add) : add([]));
  const whole = format === 'json' ? [Buffer.from('[\n'), ...pieces, Buffer.from('\n]\n')] : pieces;
  return { name: `${kind.name}.${format}`, data: Buffer.concat(whole) };
}

export default tome('reports', { description: 'Actions that show any set' }, (t) => {
  const as = t.refinement('as', {
    description: 'The format of an export',
    examples: ['members export as:json'],
    synonyms: ['format'],
    value: ['csv', 'json', 'txt'],
  });
  const per = t.refinement('per', {
    description: 'The field that a tally groups by',
    examples: ['messages within:1d tally per:author'],
    value: 'text',
  });

  t.chapter({ permission: 'none', anywhere: true }, (any) => {
    any.action('list', {
      description: 'Lists them. A spell with no action does this',
      examples: ['members joined:1h list'],
      synonyms: ['show', 'info', 'whois', 'userinfo'],
      async answer(items, call) {
        const { kind } = call;
        if (items.length === 0) return `No ${kind.name} matched.`;
        const isLong = items.length > LONGEST_LIST;
        const shown = isLong ? items.slice(0, SHOWN_OF_LONG_LIST) : items;
        const lines = shown.map((item) => `- ${kind.line?.(item) ?? escapeText(kind.label(item))}`);
        const text = [`**${counted(items.length, kind)}**`, ...lines].join('\n');
        if (!isLong) return text;
        if (call.withholds?.('export'))
          return `${text}\n… A rule withholds \`export\`, so I attach no file.`;
        return {
          text: `${text}\n… The whole list is attached.`,
          files: [await fileOf(items, kind, 'txt')],
        };
      },
    });

    any.action('count', {
      description: 'Counts them',
      examples: ['members humans count'],
      synonyms: ['total', 'membercount'],
      reveals: false,
      answer: (items, { kind }) => counted(items.length, kind),
    });

    any.action('export', {
      description: 'Attaches them as a file, CSV unless refined',
      examples: ['members role:Subscriber export as:csv'],
      synonyms: ['save', 'download', 'transcript'],
      refinements: [as],
      answer: async (items, { kind, options }) => ({
        text: `Exported ${counted(items.length, kind)}.`,
        files: [await fileOf(items, kind, options.as ?? 'csv')],
      }),
    });

    any.action('tally', {
      description: 'Counts them for each value of a field, as bars. Times count by day',
      examples: ['messages within:7d tally per:author', 'members tally per:joined'],
      synonyms: ['stats', 'top'],
      refinements: [per],
      check: ({ kind, options }) =>
        !Object.hasOwn(kind.fields, options.per?.toLowerCase() ?? '') &&
        `\`tally\` needs \`per:\` with a field of ${kind.name}: ${Object.keys(kind.fields).join(', ')}.`,
      async answer(items, { kind, options, timezone }) {
        const field = kind.fields[options.per?.toLowerCase() ?? ''];
        const day = new Intl.DateTimeFormat('en-CA', { timeZone: timezone, dateStyle: 'short' });
        const counts = new Map<string, number>();
        await inSlices(items, (some) => {
          for (const value of some.map((item) => field?.(item))) {
            const key = value instanceof Date ? day.format(value) : String(value ?? '') || '(none)';
            counts.set(key, (counts.get(key) ?? 0) + 1);
          }
        });
        const groups = await sortBy([...counts], ([, count]) => -count);
        const most = groups[0]?.[1] ?? 1;
        const bars = groups.slice(0, MOST_BARS).map(([key, count]) => {
          const bar = '█'.repeat(Math.ceil((count / most) * WIDEST_BAR));
          return `${bar} ${count} ${escapeText([...key].slice(0, 60).join(''))}`;
        });
        const more =
          groups.length > MOST_BARS ? [`… and ${groups.length - MOST_BARS} smaller groups.`] : [];
        return [`**${counted(items.length, kind)}, per ${options.per}**`, ...bars, ...more].join(
          '\n',
        );
      },
    });
  });
});
