import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'dotenv';
import { decodeText, EncodingError } from '../../tomes/decode-text.js';
import { type Environment, SetupError, settingNames } from './settings.js';

/** `NAME=a#b`, `NAME=#b` or `NAME= #`: unquoted, and not plainly a value and then a comment. */
const CUT_VALUE = /^\s*(?:export\s+)?([\w.-]+)\s*=(?:([^#]*[^#\s])?#|\s*#\S*\s*$)/;

/** A quoted value with a backslash, such as a Windows path, and perhaps a comment after it. */
const WITH_BACKSLASH =
  /^[ \t]*(?:export[ \t]+)?(\w+)[ \t]*=[ \t]*(["'])(.*?\\.*?)\2[ \t]*(?:#.*)?$/gm;

/**
 * Adds the variables of the folder's `.env` that `env` lacks, and returns `env`. It is filled in
 * place so that, given `process.env`, tomes find their own variables there.
 */
export function loadEnv(folder: string, env: Environment): Environment {
  const file = join(folder, '.env');
  const text = readEnvText(file);
  const added = Object.entries(parseEnv(text)).filter(([name]) => env[name] === undefined);
  refuseCutValues(file, text, new Map(added));
  return Object.assign(env, Object.fromEntries(added));
}

/** dotenv would find a line break in "C:\new". The bot's own settings are taken as typed. */
export function parseEnv(text: string): Record<string, string> {
  const own = settingNames();
  const asTyped = new Map<string, string>();
  const marked = text.replace(WITH_BACKSLASH, (line, name: string, _quote, value: string) => {
    if (!own.includes(name)) return line;
    const mark = `\uE000${asTyped.size}`;
    asTyped.set(mark, value);
    return `${name}=${mark}`;
  });
  const variables = Object.entries(parse(marked));
  return Object.fromEntries(variables.map(([name, value]) => [name, asTyped.get(value) ?? value]));
}

export function readEnvText(file: string): string {
  try {
    // A folder named .env is a Python environment, or Docker's stand-in for a missing file.
    const found = statSync(file, { throwIfNoEntry: false });
    return found && !found.isDirectory() ? decodeText(readFileSync(file)) : '';
  } catch (error) {
    throw new SetupError(
      error instanceof EncodingError
        ? `Save ${file} as UTF-8: line ${error.line} is in another encoding.`
        : `Make ${file} readable to this user (${(error as NodeJS.ErrnoException).code}).`,
    );
  }
}

function refuseCutValues(file: string, text: string, values: Map<string, string>): void {
  for (const [index, line] of text.split('\n').entries()) {
    const [, name, kept = ''] = CUT_VALUE.exec(line) ?? [];
    if (name && values.get(name) === kept.trim()) {
      throw new SetupError(
        `Put the value of ${name} in quotes on line ${index + 1} of ${file}, as a bare # starts a comment.`,
      );
    }
  }
}
