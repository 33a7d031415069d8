import { legible } from './characters.js';
import type { Piece } from './contents.js';
import { addressOf } from './links.js';
import { shownBy } from './markup.js';

const COVER = '||';

/** The pieces one under another, and where their masked links lead. Split at spoilers. */
function stretchesOf(pieces: readonly Piece[]): { text: string; spoiler: boolean }[] {
  const stretches: { text: string; spoiler: boolean }[] = [];
  const add = (text: string, spoiler: boolean) => {
    const last = stretches.at(-1);
    if (last?.spoiler === spoiler) last.text += text;
    else stretches.push({ text, spoiler });
  };
  const addLine = (runs: readonly { text: string; spoiler: boolean }[]) => {
    if (runs.length > 0 && stretches.length > 0) add('\n', false);
    for (const { text, spoiler } of runs) add(text, spoiler);
  };
  for (const { role, runs } of pieces) {
    addLine(runs.filter(({ text }) => text !== ''));
    if (role === 'preview') continue;
    const shown = shownBy(runs);
    for (const { kind, to = '', spoiler } of runs) {
      if (kind === 'target' && !shown.includes(to))
        addLine([{ text: addressOf(to)?.url ?? to, spoiler }]);
    }
  }
  return stretches;
}

/** Plain text, with its spoilers open. */
export function recordOf(pieces: readonly Piece[]): string {
  return legible(
    stretchesOf(pieces)
      .map(({ text }) => text)
      .join(''),
  );
}

/** One line that shows as itself, pings nobody and links nowhere. */
function inert(text: string): string {
  return legible(text)
    .replace(/\s+/g, ' ')
    .replace(/[\\*_~`|<>[\]]|(?<=^ ?)[#-]/g, '\\$&')
    .replace(/@(?=everyone|here)|https?:(?=\/\/)|discord\.gg(?=\/)|\|$/gi, '$&\u200b');
}

/** Cuts neither inside a character nor between a backslash and the mark that it escapes. */
function cut(text: string, length: number): string {
  const start = text.slice(0, length).replace(/[\ud800-\udbff]$/, '');
  let backslashes = 0;
  while (start[start.length - 1 - backslashes] === '\\') backslashes++;
  return backslashes % 2 === 0 ? start : start.slice(0, -1);
}

/** A line of markdown of at most `length` code units, in which what was under a spoiler still is. */
export function excerptOf(pieces: readonly Piece[], length: number): string {
  const stretches = stretchesOf(pieces)
    .map(({ text, spoiler }) => ({ text: inert(text), cover: spoiler ? COVER : '' }))
    .filter(({ text }) => text !== '');
  const whole = stretches.map(({ text, cover }) => cover + text + cover).join('');
  if (whole.length <= length) return whole;
  let excerpt = '';
  for (const { text, cover } of stretches) {
    const room = length - 1 - excerpt.length - 2 * cover.length;
    if (text.length <= room) {
      excerpt += cover + text + cover;
      continue;
    }
    if (room > 0) return `${excerpt}${cover}${cut(text, room)}…${cover}`;
    break;
  }
  return length > 0 ? `${excerpt}…` : '';
}
