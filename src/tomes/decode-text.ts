/** A file whose bytes are no text that can be read without guessing. */
export class EncodingError extends Error {
  constructor(readonly line: number) {
    super('This line is in an encoding that cannot be read; save the file as UTF-8.');
  }
}

/** Reads UTF-8 or UTF-16, with or without a byte-order mark, and makes every line end in `\n`. */
export function decodeText(bytes: Uint8Array): string {
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r\n?/g, '\n');
  const damage = text.search(isIntact(bytes) ? /\0/ : /[\0\uFFFD]/);
  if (damage >= 0) throw new EncodingError(text.slice(0, damage).split('\n').length);
  return text;
}

/** Code and settings begin with an ASCII character, so unmarked UTF-16 shows a zero at once. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}

/** Tells a replacement character that the author typed from one that stands for bad bytes. */
function isIntact(bytes: Uint8Array): boolean {
  try {
    new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}
