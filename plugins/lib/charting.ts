import { type ActionCall, type Answer, escapeText } from 'arcana-bot';
import { bars, columns, toPng } from './chart.js';
import { startOf } from './columns.js';
import {
  alongScale,
  byValue,
  type Group,
  largestFirst,
  overTime,
  type Sample,
  sampleOf,
} from './groups.js';

const MOST_BARS = 15;
/** More figures along a scale run on in one paragraph, so that a phone still shows the picture. */
const MOST_LINES = 7;

interface Figures {
  readonly title: string;
  readonly groups: readonly Group[];
  /** The groups lie along a scale, and are not ranked. */
  readonly isOrdered: boolean;
}

async function figuresOf(
  items: readonly unknown[],
  sample: Sample,
  call: ActionCall,
  field: string,
): Promise<Figures> {
  const { kind, timezone } = call;
  const { values, heading: title } = sample;
  if (values.some((value) => value instanceof Date)) {
    const { unit, groups } = await overTime(sample, timezone, field === 'day');
    const step = unit === field ? unit : `${unit} (${field})`;
    return { title: title.replace(`per ${field}`, `per ${step}`), groups, isOrdered: true };
  }
  if (!values.some(Number.isFinite))
    return { title, groups: await byValue(sample, timezone), isOrdered: false };
  // Messages and counts have no names worth ranking, so their numbers show as a spread.
  if (kind.written || kind.weight)
    return { title, groups: await alongScale(sample), isOrdered: true };
  const own = items.map((item, at): Group => [kind.label(item), Number(values[at]) || 0]);
  return {
    title: title.replace(', per ', ', by '),
    groups: await largestFirst(own),
    isOrdered: false,
  };
}

/** The times without the start that they share, such as their date, which the title then says. */
function withShortTimes({ title, groups }: Figures): [string, Group[]] {
  const [first = ''] = groups[0] ?? [];
  const [shared = ''] = /^\d{4}-\d\d-\d\d (?=\d)|^\d{4}-(?=\d\d-)/.exec(first) ?? [];
  if (!shared || !groups.every(([label]) => label.startsWith(shared))) return [title, [...groups]];
  const short = groups.map(([label, amount]): Group => [label.slice(shared.length), amount]);
  return [`${title} · ${shared.slice(0, -1)}`, short];
}

export async function chartOf(
  items: readonly unknown[],
  call: ActionCall,
  field: string,
): Promise<Answer> {
  const sample = await sampleOf(items, call, field);
  const figures = await figuresOf(items, sample, call, field);
  const { title, groups, isOrdered } = figures;
  const drawn = isOrdered ? groups : groups.slice(0, MOST_BARS);
  const cells = drawn
    .filter(([, amount]) => amount !== 0 || !isOrdered)
    .map(
      ([label, amount]) => `${escapeText(startOf(label, 60))}: **${amount.toLocaleString('en')}**`,
    );
  const lines = isOrdered
    ? [cells.join(cells.length > MOST_LINES ? ' · ' : '\n')]
    : cells.map((cell, at) => `${at + 1}. ${cell}`);
  const blank = sample.values.filter((value) => value === null || value === undefined).length;
  if (groups.length > drawn.length) lines.push(`… and ${groups.length - drawn.length} more.`);
  if (isOrdered && blank > 0) lines.push(`Without a value: ${blank}.`);
  const svg = isOrdered ? columns(...withShortTimes(figures)) : bars(title, drawn);
  return {
    text: '',
    embeds: [{ title, description: lines.join('\n'), image: { url: 'attachment://chart.png' } }],
    files: [{ name: 'chart.png', data: await toPng(svg) }],
  };
}
