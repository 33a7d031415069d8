// libsql encrypts each page of the file and of its log with AES-256.
import { closeSync, existsSync, fsyncSync, openSync, readSync, renameSync, rmSync } from 'node:fs';
import Libsql from 'libsql';
import { StoreError } from '../error.js';
import { isBusy } from './lock-files.js';

const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** With a key, a store that is not encrypted yet becomes so. */
export function openFile(file: string, key: string | undefined): Libsql.Database {
  if (key && existsSync(file) && !opensWith(file, key) && opensWith(file, undefined)) {
    encrypt(file, key);
  }
  return connect(file, key);
}

/** To SQLite, a file under another key looks like one that is no database. */
export function keyFailure(error: unknown, file: string, key?: string): StoreError | undefined {
  if (!isUnreadable(error) || !looksEncrypted(file)) return undefined;
  const cause = key ? 'is encrypted with another key' : 'is encrypted';
  return new StoreError(`The store at ${file} ${cause}: set ARCANA_STORE_KEY to its key.`);
}

/** Three bytes that are the same in every SQLite header are left in the clear. */
function looksEncrypted(file: string): boolean {
  const header = Buffer.alloc(24);
  const handle = openSync(file, 'r');
  readSync(handle, header);
  closeSync(handle);
  return header.toString('hex', 21) === '402020' && !header.includes('SQLite');
}

function connect(file: string, encryptionKey: string | undefined): Libsql.Database {
  return new Libsql(file, { encryptionKey } as Libsql.Options);
}

function isUnreadable(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'SQLITE_NOTADB';
}

/** It asks SQLite, as closing the file after a look of our own would drop this process's locks. */
function opensWith(file: string, key: string | undefined): boolean {
  const db = connect(file, key);
  try {
    db.exec('select 1 from sqlite_master');
    return true;
  } catch (error) {
    return !isUnreadable(error);
  } finally {
    db.close();
  }
}

/** An encrypted copy takes the file's place in one step, so a crash leaves one or the other. */
function encrypt(file: string, key: string): void {
  const draft = `${file}.encrypting`;
  const plain = connect(file, undefined);
  try {
    // This empties the log into the file, and fails while another process has the store open.
    plain.exec('pragma journal_mode = delete');
    plain.exec('pragma locking_mode = exclusive; begin exclusive; commit');
    rmSync(draft, { force: true });
    try {
      plain.exec(`vacuum into ${quoted(draft)}`);
      rekey(draft, key);
      renameSync(draft, file);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    if (!isBusy(error)) throw error;
    throw new StoreError(
      `The store at ${file} is in use, so I cannot encrypt it: stop the bot first.`,
    );
  } finally {
    plain.close();
  }
}

function rekey(file: string, key: string): void {
  const db = connect(file, undefined);
  try {
    db.exec(`pragma journal_mode = off; pragma rekey = ${quoted(key)}`);
  } finally {
    db.close();
  }
  if (opensWith(file, undefined) || !opensWith(file, key)) {
    throw new StoreError('This build of libsql cannot encrypt: leave ARCANA_STORE_KEY empty.');
  }
  const handle = openSync(file, 'r+');
  fsyncSync(handle);
  closeSync(handle);
}
