// Each process on the embedded store keeps an empty database of its own locked. The system drops
// the lock when the process ends, however it ends, and no process id can be mistaken for another.
import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Libsql from 'libsql';

/** A younger file may belong to a process that is just about to lock it. */
const SWEEP_AFTER_MS = 60_000;

/** Returns the function that lets go. */
export function holdLockFile(folder: string, name: string): () => void {
  mkdirSync(folder, { recursive: true });
  sweep(folder);
  const file = join(folder, name);
  const lock = new Libsql(file);
  lock.exec('pragma journal_mode = off; begin exclusive');
  return () => {
    lock.close();
    rmSync(file, { force: true });
  };
}

export function isHeld(folder: string, name: string): boolean {
  const file = join(folder, name);
  if (!/^[\w-]+$/.test(name) || !existsSync(file)) return false;
  const probe = new Libsql(file);
  try {
    probe.exec('select 1 from sqlite_master');
    return false;
  } catch (error) {
    return isBusy(error);
  } finally {
    probe.close();
  }
}

export function isBusy(error: unknown): boolean {
  return String((error as NodeJS.ErrnoException).code).startsWith('SQLITE_BUSY');
}

function sweep(folder: string): void {
  for (const name of readdirSync(folder)) {
    const found = statSync(join(folder, name), { throwIfNoEntry: false });
    const isOld = found?.isFile() && Date.now() - found.mtimeMs > SWEEP_AFTER_MS;
    if (isOld && !isHeld(folder, name)) rmSync(join(folder, name), { force: true });
  }
}
