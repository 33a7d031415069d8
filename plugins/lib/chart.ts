import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { startOf } from './columns.js';
import { type Group, roundUp } from './groups.js';

// A phone shows the picture at under half this width, so the letters are large.
const WIDTH = 800;
const MARGIN = 28;
const TOP = 84;
const LETTER = 26;
const COLORS = {
  paper: '#1e1f24',
  ink: '#f2f3f5',
  faint: '#a9adb6',
  rule: '#3a3c44',
  bar: '#8b7cf6',
};

const figure = (amount: number) => amount.toLocaleString('en', { maximumFractionDigits: 2 });

/** Wide enough for most text in this font. */
const widthOf = (text: string) => [...text].length * LETTER * 0.62;

function text(x: number, y: number, words: string, more = ''): string {
  const inert = words
    .replace(/[\p{C}\s]+/gu, ' ')
    .replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  return `<text x="${x}" y="${y}" ${more}>${inert}</text>`;
}

function box(x: number, y: number, width: number, height: number, color: string): string {
  const round = Math.min(4, width / 4, height / 4);
  return `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="${round}" fill="${color}"/>`;
}

function sheet(title: string, height: number, parts: readonly string[]): string {
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}"
    font-family="DejaVu Sans" font-size="${LETTER}" fill="${COLORS.ink}">
    ${box(0, 0, WIDTH, height, COLORS.paper)}
    ${text(MARGIN, 50, startOf(title, 44), 'font-size="30"')}${parts.join('')}</svg>`;
}

/** The font lacks these, so fancy letters become plain ones and the rest a dot. */
function drawable(label: string): string {
  return label.normalize('NFKC').replace(/[^\u0020-\u06ff\u10a0-\u10ff\u1e00-\u27bf]+/gu, '·');
}

/** A bar for each group, one under another. The numbers tie them to the figures in the text. */
export function bars(title: string, groups: readonly Group[]): string {
  const row = 42;
  const labels = groups.map(([label], at) => `${at + 1}. ${startOf(drawable(label), 16)}`);
  const left = MARGIN + Math.max(...labels.map(widthOf)) + 12;
  const room =
    WIDTH - MARGIN - left - Math.max(...groups.map(([, it]) => widthOf(figure(it)))) - 12;
  const most = Math.max(...groups.map(([, amount]) => amount), Number.MIN_VALUE);
  const parts = groups.flatMap(([, amount], at) => {
    const [y, length] = [TOP + at * row, Math.max(2, (Math.max(0, amount) / most) * room)];
    return [
      text(MARGIN, y + 24, labels[at] ?? ''),
      box(left, y, length, 30, COLORS.bar),
      text(left + length + 10, y + 24, figure(amount)),
    ];
  });
  return sheet(title, TOP + groups.length * row + MARGIN / 2, parts);
}

/** A column for each group, from left to right. */
export function columns(title: string, groups: readonly Group[]): string {
  const [height, floor] = [480, 424];
  const most = Math.max(1, ...groups.map(([, amount]) => amount));
  const step = roundUp(most / 5);
  const ticks = Array.from({ length: Math.ceil(most / step) + 1 }, (_, at) => at * step);
  const top = ticks.at(-1) ?? most;
  const left = MARGIN + widthOf(figure(top)) + 10;
  const slot = (WIDTH - MARGIN - left) / groups.length;
  const width = Math.min(slot * 0.8, 90);
  const yOf = (amount: number) => floor - (Math.max(0, amount) / top) * (floor - TOP - 10);
  const labelWidth = Math.max(...groups.map(([label]) => widthOf(label)));
  const every = Math.ceil((labelWidth + 24) / slot);
  const faint = (anchor: string) => `fill="${COLORS.faint}" text-anchor="${anchor}"`;
  const grid = ticks.flatMap((tick) => [
    box(left, yOf(tick), WIDTH - MARGIN - left, 1, COLORS.rule),
    text(left - 10, yOf(tick) + 8, figure(tick), faint('end')),
  ]);
  const parts = groups.flatMap(([label, amount], at) => {
    const middle = left + (at + 0.5) * slot;
    const hasRoom = at % every === 0 && middle + labelWidth / 2 < WIDTH;
    return [
      box(middle - width / 2, yOf(amount), width, floor - yOf(amount), COLORS.bar),
      hasRoom ? text(Math.max(middle, labelWidth / 2 + 4), floor + 34, label, faint('middle')) : '',
    ];
  });
  return sheet(title, height, [...grid, ...parts]);
}

let renderer: ReturnType<typeof loadRenderer> | undefined;

async function loadRenderer() {
  const read = (path: string) => readFile(createRequire(import.meta.url).resolve(path));
  const { initWasm, Resvg } = await import('@resvg/resvg-wasm');
  await initWasm(await read('@resvg/resvg-wasm/index_bg.wasm')).catch((error: Error) => {
    // The library outlives a reload of this tome.
    if (!error.message.includes('Already initialized')) throw error;
  });
  return { Resvg, font: await read('dejavu-fonts-ttf/ttf/DejaVuSans.ttf') };
}

export async function toPng(svg: string): Promise<Uint8Array> {
  renderer ??= loadRenderer();
  const { Resvg, font } = await renderer;
  const drawing = new Resvg(svg, { font: { fontBuffers: [font] } });
  const image = drawing.render();
  try {
    return image.asPng();
  } finally {
    image.free();
    drawing.free();
  }
}
