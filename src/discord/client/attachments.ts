import type { Attachment, Client } from 'discord.js';
import { Refusal } from '../../spell/syntax/errors.js';
import { code, shorten } from '../../spell/syntax/text.js';
import { SECOND } from '../../time/duration.js';
import { decodeText, EncodingError } from '../../tomes/decode-text.js';

const ATTACHMENT_ORIGINS = ['https://cdn.discordapp.com', 'https://media.discordapp.net'];
const LONGEST_WAIT = 8 * SECOND;
const MOST_REDIRECTS = 3;

type File = Pick<Attachment, 'name' | 'url' | 'size'>;

/** An attachment's text, with `\n` for line ends. Throws a `Refusal` that names file and cause. */
export function readAttachment(client: Client, file: File, mostBytes: number): Promise<string> {
  return download(client, file, mostBytes, decode);
}

/** The same, for a caller that reads the bytes in its own way. */
export async function download<T>(
  client: Client,
  { name, url, size }: File,
  mostBytes: number,
  read: (bytes: Buffer) => T,
): Promise<T> {
  const origins = [...ATTACHMENT_ORIGINS, new URL(client.rest.options.api).origin];
  const signal = AbortSignal.timeout(LONGEST_WAIT);
  try {
    checkSize(size, mostBytes);
    return read(await bodyOf(await request(url, origins, signal), mostBytes));
  } catch (error) {
    const failure = signal.aborted
      ? `it did not arrive within ${LONGEST_WAIT / SECOND} seconds`
      : 'the download failed';
    const why = error instanceof Refusal ? error.message : `${failure}. Try again`;
    throw new Refusal(`I cannot read ${code(shorten(name, 60))}: ${why}.`, { cause: error });
  }
}

function checkSize(bytes: number, mostBytes: number): void {
  if (bytes <= mostBytes) return;
  throw new Refusal(`it is over the limit of ${mostBytes.toLocaleString('en')} bytes`);
}

async function request(address: string, origins: string[], signal: AbortSignal): Promise<Response> {
  let url = new URL(address);
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    if (!origins.includes(url.origin)) throw new Refusal('it is not stored at Discord');
    const response = await fetch(url, { redirect: 'manual', signal });
    if (response.ok) return response;
    await response.body?.cancel();
    const location = response.status < 400 && response.headers.get('location');
    if (!location) throw new Refusal(`Discord answered ${response.status}. Attach it again`);
    url = new URL(location, url);
  }
  throw new Refusal('it is redirected too often');
}

/** The stated size may be wrong, so the bytes are counted as they come. */
async function bodyOf({ body }: Response, mostBytes: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of body ?? []) {
    bytes += chunk.length;
    checkSize(bytes, mostBytes);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function decode(bytes: Buffer): string {
  try {
    return decodeText(bytes);
  } catch (error) {
    if (!(error instanceof EncodingError)) throw error;
    if (bytes.includes(0)) throw new Refusal('it is not text. Save it as plain text or as CSV');
    // What Excel and older versions of Notepad write.
    // Unless it streams, Node 22 reads it as Latin-1, which has no curly quotes.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true }).replace(/\r\n?/g, '\n');
  }
}
