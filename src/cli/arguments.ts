import { parseArgs } from 'node:util';
import { closest, distance } from 'fastest-levenshtein';
import type { Command } from './command.js';

interface Entry {
  about: string;
  operand?: string;
  /** What `--replace` overwrites, for the commands that take it. */
  replaces?: string;
  load(): Promise<{ default: Command }>;
}

const COMMANDS: Record<string, Entry> = {
  run: { about: 'Connect to Discord and serve', load: () => import('./run.js') },
  practice: {
    about: 'Cast spells in a practice server in this terminal, with no token',
    load: () => import('./practice.js'),
  },
  doctor: {
    about: 'Check the whole set-up, and print the invite link',
    load: () => import('./doctor.js'),
  },
  new: {
    about: 'Write a tome and its test into the plugins folder',
    operand: 'NAME',
    load: () => import('./new.js'),
  },
  check: {
    about: 'Load the tomes without connecting, and report every fault',
    load: () => import('./check.js'),
  },
  backup: {
    about: 'Write the store to one file',
    operand: 'FILE',
    replaces: 'a file that exists',
    load: () => import('./backup.js'),
  },
  restore: {
    about: 'Fill the store from a backup',
    operand: 'FILE',
    replaces: 'a store that holds data',
    load: () => import('./restore.js'),
  },
};

const OPTIONS = {
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
  replace: { type: 'boolean' },
  web: { type: 'boolean' },
} as const;

export class UsageError extends Error {}

export interface Arguments {
  name: string | undefined;
  help: boolean;
  version: boolean;
  replace: boolean;
  web: boolean;
  operand: string;
  load: Entry['load'];
}

export function readArguments(args: string[]): Arguments {
  const { values, positionals, tokens } = parseArgs({
    args,
    options: OPTIONS,
    strict: false,
    tokens: true,
  });
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    if (!Object.hasOwn(OPTIONS, token.name)) {
      throw new UsageError(`There is no option ${token.rawName}.`);
    }
    if (token.inlineValue) throw new UsageError(`${token.rawName} takes no value.`);
  }
  const [name, ...operands] = positionals;
  const read = {
    name,
    help: Boolean(values.help) || name === 'help',
    version: Boolean(values.version),
    replace: Boolean(values.replace),
    web: Boolean(values.web),
    operand: operands[0] ?? '',
    load: () => import('./choose.js'),
  };
  if (read.help || read.version) return read;

  const entry = name === undefined ? undefined : entryNamed(name);
  if (read.replace && !entry?.replaces) {
    throw new UsageError('Only backup and restore take --replace.');
  }
  if (read.web && name !== 'practice') throw new UsageError('Type it as: arcana practice --web');
  if (!name || !entry) return read;
  if (operands.length !== (entry.operand ? 1 : 0) || operands.includes('')) {
    throw new UsageError(`Type it as: arcana ${formOf(name, entry)}`);
  }
  return { ...read, load: entry.load };
}

export function helpText(): string {
  const row = (left: string, right: string) => `  ${left.padEnd(15)}${right}`;
  const commands = Object.entries(COMMANDS);
  return [
    'Usage: arcana [COMMAND]',
    '',
    'With no command: run if DISCORD_TOKEN is set, and otherwise practice.',
    '',
    ...commands.map(([name, entry]) => row(formOf(name, entry), entry.about)),
    '',
    ...commands.flatMap(([name, { replaces }]) =>
      replaces ? row('--replace', `Let ${name} overwrite ${replaces}`) : [],
    ),
    row('--web', 'Let practice serve a page for the browser'),
    row('-h, --help', 'Show this'),
    row('-v, --version', 'Show the version'),
    '',
    'Settings come from the environment and from .env in the current folder.',
  ].join('\n');
}

function entryNamed(name: string): Entry {
  const entry = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (entry) return entry;
  const typed = name.toLowerCase();
  const nearest = closest(typed, Object.keys(COMMANDS));
  const hint = distance(typed, nearest) <= 2 ? ` Did you mean ${nearest}?` : '';
  throw new UsageError(`There is no command ${name}.${hint}`);
}

function formOf(name: string, { operand }: Entry): string {
  return operand ? `${name} ${operand}` : name;
}
