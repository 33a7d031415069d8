import { shorten } from '../../spell/syntax/text.js';

/** Discord's 2,000, less room for a ping and for closing a code block. */
const ROOM = 1950;
export const FENCE = '```';

/** Splits text into messages at line ends. A code block that is cut is closed and opened again. */
export function paginate(text: string): string[] {
  if (text.length <= ROOM) return [text];
  const pages: string[] = [];
  let page = '';
  for (const line of text.split('\n').flatMap(piecesOf)) {
    if (page.length + line.length >= ROOM) {
      const isOpen = isInCodeBlock(page);
      pages.push(isOpen ? page + FENCE : page.trimEnd());
      page = isOpen ? `${FENCE}\n` : '';
    }
    page += `${line}\n`;
  }
  return [...pages, page.trimEnd()].filter((each) => each.trim() !== '');
}

/** Whether the text ends inside a code block. */
export function isInCodeBlock(text: string): boolean {
  return text.split(FENCE).length % 2 === 0;
}

function piecesOf(line: string): string[] {
  const pieces: string[] = [];
  let rest = line;
  while (rest.length > ROOM - 10) {
    const most = shorten(rest, ROOM - 10).length - 1;
    const space = rest.lastIndexOf(' ', most - 1);
    const cut = space > most / 2 ? space + 1 : most;
    pieces.push(rest.slice(0, cut));
    rest = rest.slice(cut);
  }
  return [...pieces, rest];
}
