import { isUtf8 } from 'node:buffer';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { escapeText, shorten } from '../../spell/syntax/text.js';
import type { Card } from '../../spell/words/card.js';
import type { Answer } from '../model/answer.js';
import type { Attachment } from '../model/outlet.js';
import { cardAsText, fitsDiscord, withPicturesOf } from './cards.js';
import { FENCE, isInCodeBlock } from './pages.js';

const ROUGH_PAGE = 1900;
const LONGEST_PAGED = 10 * ROUGH_PAGE;
export const MOST_FILES = 10;
const LARGEST_FILE = 10 * 1024 * 1024;
/** Pages are held in memory, so not every file can become them. */
const LONGEST_QUOTED = 50 * ROUGH_PAGE;

/** What an answer may use where it is going. */
export interface Room {
  readonly cards: boolean;
  readonly files: boolean;
  /** False if a rule withholds exports, so that a long answer is only paged. */
  readonly exports: boolean;
  /** False for a question, whose buttons take the place of those for paging. */
  readonly pages: boolean;
}

interface Content {
  readonly text: string;
  readonly embeds: readonly Card[];
  readonly files: readonly Attachment[];
}

/** Cards and files become text where they cannot be sent, and a very long text becomes a file. */
export async function fit({ text, embeds = [], files = [] }: Answer, room: Room): Promise<Content> {
  const drawn = room.cards && embeds.every(fitsDiscord);
  const whole = [text, ...(drawn ? [] : embeds.map(cardAsText))].filter(Boolean).join('\n\n');
  const fitted = await withFiles(whole, files, room);
  const names = fitted.files.map(({ name }) => name);
  return { ...fitted, embeds: drawn ? embeds.flatMap((it) => withPicturesOf(names, it)) : [] };
}

async function withFiles(
  whole: string,
  files: readonly Attachment[],
  room: Room,
): Promise<Omit<Content, 'embeds'>> {
  const text = room.exports ? whole : shorten(whole, LONGEST_PAGED);
  const isLong = text.length > LONGEST_PAGED;
  if (!isLong && files.length === 0) return { text, files };
  if (!room.files) {
    const lack = files.length > 0 && 'I need Attach Files here to add the file.';
    const quotes = room.pages ? files.map(quoted) : [];
    return { text: [text, lack, ...quotes].filter(Boolean).join('\n'), files: [] };
  }
  const wanted = isLong ? [{ name: 'answer.txt', data: text }, ...files] : files;
  const fitting = await attachable(wanted);
  const lines = isLong
    ? [openingOf(text, ROUGH_PAGE / 2), '… The whole answer is attached.']
    : [text];
  if (fitting.length < wanted.length) lines.push('A file was too large to attach.');
  return { text: lines.join('\n'), files: fitting };
}

/** A text file as a code block that nothing in it can close. */
function quoted({ name, data }: Attachment): string | undefined {
  if (typeof data !== 'string' && !isUtf8(data)) return undefined;
  const whole = typeof data === 'string' ? data : new TextDecoder().decode(data);
  const shown = shorten(whole.trimEnd(), LONGEST_QUOTED).replace(/`(?=`)/g, '`\u200b');
  const cut = whole.length > LONGEST_QUOTED ? ', of which this is only the start' : '';
  return `${escapeText(name)}${cut}:\n${FENCE}\n${shown}\n${FENCE}`;
}

/** The first whole lines, with no code block left open. */
export function openingOf(text: string, length: number): string {
  const opening = shorten(text, length).replace(/\n[^\n]*$/, '');
  return isInCodeBlock(opening) ? `${opening}\n${FENCE}` : opening;
}

/** The files that Discord will take, packed if that is what it takes. */
async function attachable(files: readonly Attachment[]): Promise<Attachment[]> {
  const fitting: Attachment[] = [];
  for (const { name, data } of files.slice(0, MOST_FILES)) {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    const file =
      bytes.length > LARGEST_FILE
        ? { name: `${name}.gz`, data: await promisify(gzip)(bytes) }
        : { name, data: bytes };
    if (file.data.length <= LARGEST_FILE) fitting.push(file);
  }
  return fitting;
}
