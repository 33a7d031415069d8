import { StoreError } from '../error.js';

interface Fault {
  /** Matches SQLite's, PostgreSQL's or the system's code, or the message of an error with none. */
  signs: RegExp;
  cause: string;
  remedy: string;
}

const FAULTS: Fault[] = [
  {
    signs: /^(SQLITE_(BUSY|LOCKED)|55P03|40P01|57014)/,
    cause: 'is locked or too busy to answer',
    remedy: 'end the program that holds it, and try again',
  },
  {
    signs: /^(SQLITE_FULL|ENOSPC|EDQUOT|53100)/,
    cause: 'is full',
    remedy: 'free some disk space',
  },
  {
    signs: /^(SQLITE_READONLY|EROFS|25006)/,
    cause: 'is read-only',
    remedy: 'let this user write to it',
  },
  {
    signs: /^(SQLITE_(CANTOPEN|PERM)|EACCES|EPERM|42501|3F000|Unable to open|ConnectionFailed)/,
    cause: 'is out of bounds for this user',
    remedy: 'let this user read it, write to it and create things in it',
  },
  {
    signs: /^(EEXIST|ENOTDIR)/,
    cause: 'is not a folder',
    remedy: 'set ARCANA_DATA_DIR to a folder',
  },
  {
    signs: /^SQLITE_IOERR/,
    cause: 'is on a disk that is full or failing',
    remedy: 'check the disk',
  },
  {
    signs: /^(SQLITE_(CORRUPT|NOTADB)|XX00[12])/,
    cause: 'is damaged',
    remedy: 'move it away and restore a backup',
  },
  {
    signs: /^(28|SASL)/,
    cause: 'refuses the user name or password',
    remedy: 'correct them in DATABASE_URL',
  },
  {
    signs: /^3D000/,
    cause: 'does not exist',
    remedy: 'create the database, or correct its name in DATABASE_URL',
  },
  {
    signs: /^42P07/,
    cause: "holds another program's tables",
    remedy: 'set DATABASE_URL to an empty database',
  },
  {
    signs: /^53300/,
    cause: 'has no connection to spare',
    remedy: "raise PostgreSQL's max_connections",
  },
  {
    signs:
      /^(E(CONN|HOST|NET|AI_|ADDR|NOTFOUND|PIPE|TIMEDOUT)|08|57P0|25P03|Connection|Client )|timeout/,
    cause: 'cannot be reached',
    remedy: 'start PostgreSQL, or correct the host and port in DATABASE_URL',
  },
];

function faultOf(error: unknown): Omit<Fault, 'signs'> {
  const { code, message } = error as NodeJS.ErrnoException;
  return (
    FAULTS.find(({ signs }) => signs.test(code || message)) ?? {
      cause: `reported an error (${message})`,
      remedy: 'check ARCANA_DATA_DIR and DATABASE_URL',
    }
  );
}

/** This one may be shown in chat, so it does not say where the store is. */
export function queryFailure(error: unknown): StoreError {
  if (error instanceof StoreError) return error;
  return new StoreError(`The store ${faultOf(error).cause}.`, { cause: error });
}

export function openingFailure(error: unknown, place: string): StoreError {
  if (error instanceof StoreError && !error.cause) return error;
  const original = error instanceof StoreError ? error.cause : error;
  const { cause, remedy } = faultOf(original);
  return new StoreError(`The store at ${place} ${cause}: ${remedy}.`, { cause: original });
}
