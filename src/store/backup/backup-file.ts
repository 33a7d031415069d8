// A backup is gzipped JSON, one value a line: a header, then batches of rows. The checksum and
// length at the end of gzip show whether the file is whole.
import { createWriteStream, existsSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { StoreError } from '../error.js';
import { LATEST_VERSION } from '../migrations.js';
import type { Tables } from '../schema.js';
import { sealed, unsealed } from './backup-seal.js';

const FORMAT = 'arcana-backup';
const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EISDIR: 'it is a folder',
  EACCES: 'this user may not',
  ENOSPC: 'the disk is full',
};

export interface Batch {
  table: keyof Tables;
  rows: Tables[keyof Tables][];
}

/** The file appears whole or not at all, and only its owner can read it. */
export async function writeBackup(
  file: string,
  version: number,
  batches: AsyncIterable<Batch>,
  { replace, key }: { replace: boolean; key: string | undefined },
): Promise<void> {
  if (!replace && existsSync(file)) {
    throw new StoreError(`${file} exists: choose another name, or add --replace.`);
  }
  async function* lines() {
    yield `${JSON.stringify({ format: FORMAT, version })}\n`;
    for await (const batch of batches) yield `${JSON.stringify(batch)}\n`;
  }
  const draft = `${file}.${process.pid}.partial`;
  try {
    const stored = key ? sealed(key) : (bytes: AsyncIterable<Buffer>) => bytes;
    const target = createWriteStream(draft, { mode: 0o600, flush: true });
    await pipeline(lines, createGzip(), stored, target);
    await rename(draft, file);
  } catch (error) {
    await rm(draft).catch(() => {});
    throw error instanceof StoreError ? error : fileFailure('write', file, error);
  }
}

/** Throws as late as its end if the file is not whole. */
export async function* readBackup(file: string, key?: string): AsyncGenerator<Batch> {
  const source = Readable.from(unsealed(file, key));
  const text = createGunzip();
  source.on('error', (error) => text.destroy(error)).pipe(text);
  let hasHeader = false;
  try {
    for await (const line of linesOf(text.setEncoding('utf8'))) {
      if (hasHeader) yield JSON.parse(line);
      else checkHeader(file, JSON.parse(line));
      hasHeader = true;
    }
  } catch (error) {
    if (error instanceof StoreError) throw error;
    throw (error as NodeJS.ErrnoException).syscall ? fileFailure('read', file, error) : unfit(file);
  } finally {
    source.destroy();
    text.on('error', () => {}).destroy();
  }
  if (!hasHeader) throw unfit(file);
}

/** Not readline: from Node 24 it also breaks at U+2028, which JSON leaves as it is in a string. */
async function* linesOf(pieces: AsyncIterable<string>): AsyncGenerator<string> {
  let open = '';
  for await (const piece of pieces) {
    const [first, ...more] = piece.split('\n');
    const lines = [open + first, ...more];
    open = lines.pop() ?? '';
    yield* lines;
  }
  if (open !== '') yield open;
}

function checkHeader(file: string, header: { format: string; version: number }): void {
  if (header.format !== FORMAT) throw unfit(file);
  if (header.version > LATEST_VERSION) {
    throw new StoreError(`${file} was written by a newer release: upgrade arcana-bot.`);
  }
}

function unfit(file: string): StoreError {
  return new StoreError(`${file} is cut short, damaged, or not made by arcana backup.`);
}

export function fileFailure(verb: string, file: string, error: unknown): StoreError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new StoreError(`Cannot ${verb} ${file}: ${FILE_FAULTS[code] ?? message}.`);
}
