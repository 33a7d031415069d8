import { isUtf8 } from 'node:buffer';
import { setImmediate } from 'node:timers/promises';
import { Refusal } from '../spell/syntax/errors.js';

/** Small enough to parse within a few milliseconds. */
const PIECE = 32 * 1024;
const NOT_TEXT: readonly (readonly [start: string, what: string])[] = [
  ['504b0304', 'a workbook or a zip archive'],
  ['d0cf11e0', 'a workbook'],
  ['1f8b', 'compressed'],
];
/** Not every version of Node decodes these of Windows-1252. */
const WINDOWS_SIGNS = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

/** A file's text, in pieces with a turn of the event loop between them. */
export class FileText {
  /** It is neither UTF-8 nor UTF-16, so it is taken for what Excel writes in the West. */
  readonly isGuessed: boolean;
  readonly #encoding: string;

  /** `onPiece` is called as the reading goes on. */
  constructor(
    private readonly bytes: Uint8Array,
    private readonly onPiece: () => void,
  ) {
    const start = Buffer.from(bytes.subarray(0, 4)).toString('hex');
    const [, what] = NOT_TEXT.find(([mark]) => start.startsWith(mark)) ?? [];
    if (what) throw new Refusal(`It is ${what}. Give me the JSON in it, or save it as CSV.`);
    const [first, second] = bytes;
    if (start.startsWith('fffe') || second === 0) this.#encoding = 'utf-16le';
    else if (start.startsWith('feff') || first === 0) this.#encoding = 'utf-16be';
    else this.#encoding = isUtf8(bytes) ? 'utf-8' : 'windows-1252';
    this.isGuessed = this.#encoding === 'windows-1252';
  }

  /** Enough of the start to tell its shape. */
  get head(): string {
    return new TextDecoder(this.#encoding).decode(this.#afterMarks().subarray(0, PIECE));
  }

  async *pieces(): AsyncGenerator<string> {
    const decoder = new TextDecoder(this.#encoding);
    const bytes = this.#afterMarks();
    for (let from = 0; from < bytes.length; from += PIECE) {
      const text = decoder.decode(bytes.subarray(from, from + PIECE), { stream: true });
      yield this.isGuessed
        ? text.replace(/[\x80-\x9f]/g, (sign) => WINDOWS_SIGNS.charAt(sign.charCodeAt(0) - 0x80))
        : text;
      await setImmediate();
      this.onPiece();
    }
  }

  /** A file that was saved twice may have two byte-order marks. */
  #afterMarks(): Uint8Array {
    let { bytes } = this;
    while (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) bytes = bytes.subarray(3);
    return bytes;
  }
}
