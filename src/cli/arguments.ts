import { parseArgs } from 'node:util';
import { closest, distance } from 'fastest-levenshtein';
import { type Command, type Given, UsageError } from './command.js';

interface Entry {
  about: string;
  /** What follows the name, as the help shows it. */
  form?: string;
  /** The fewest and the most operands. */
  operands?: readonly [number, number];
  /** The options that it takes, apart from `--replace` and `--web`. */
  options?: readonly string[];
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
    load: () => import('./doctor/doctor.js'),
  },
  new: {
    about: 'Write a tome and its test into the plugins folder',
    form: 'NAME',
    operands: [1, 1],
    load: () => import('./new.js'),
  },
  check: {
    about: 'Load the tomes without connecting, and report every fault, also in a spellbook',
    form: '[FILE]',
    operands: [0, 1],
    load: () => import('./check.js'),
  },
  backup: {
    about: 'Write the store to one file',
    form: 'FILE',
    operands: [1, 1],
    options: ['plain'],
    replaces: 'a file that exists',
    load: () => import('./backup.js'),
  },
  restore: {
    about: 'Fill the store from a backup',
    form: 'FILE',
    operands: [1, 1],
    replaces: 'a store that holds data',
    load: () => import('./restore.js'),
  },
  import: {
    about: "Add the cases of Zeppelin, Red or a CSV file to a server's record",
    form: 'FILE...',
    operands: [1, Number.POSITIVE_INFINITY],
    options: ['server', 'yes'],
    load: () => import('./import.js'),
  },
  forget: {
    about: 'Erase all that is stored of a user or a server',
    form: '--user ID | --server ID',
    options: ['server', 'user', 'yes'],
    load: () => import('./forget.js'),
  },
};

const OPTIONS = {
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
  replace: { type: 'boolean' },
  web: { type: 'boolean' },
  plain: { type: 'boolean' },
  server: { type: 'string' },
  user: { type: 'string' },
  yes: { type: 'boolean', short: 'y' },
} as const;

export interface Arguments extends Given {
  name: string | undefined;
  help: boolean;
  version: boolean;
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
    const takesId = OPTIONS[token.name as keyof typeof OPTIONS].type === 'string';
    if (!takesId && token.inlineValue) throw new UsageError(`${token.rawName} takes no value.`);
    if (takesId && !/^\d{15,20}$/.test(token.value ?? '')) {
      throw new UsageError(`${token.rawName} takes an id, as Discord's "Copy ID" gives it.`);
    }
    if (takesId && token.value !== values[token.name]) {
      throw new UsageError(`Give ${token.rawName} once.`);
    }
  }
  const [name, ...operands] = positionals;
  const read = {
    name,
    help: Boolean(values.help) || name === 'help',
    version: Boolean(values.version),
    replace: Boolean(values.replace),
    web: Boolean(values.web),
    plain: Boolean(values.plain),
    yes: Boolean(values.yes),
    server: values.server as string | undefined,
    user: values.user as string | undefined,
    operand: operands[0] ?? '',
    operands,
    load: () => import('./choose.js'),
  };
  if (read.help || read.version) return read;

  const entry = name === undefined ? undefined : entryNamed(name);
  if (read.replace && !entry?.replaces) {
    throw new UsageError('Only backup and restore take --replace.');
  }
  if (read.web && name !== 'practice') throw new UsageError('Type it as: arcana practice --web');
  const stray = ['plain', 'server', 'user', 'yes'].find(
    (it) => values[it] && !entry?.options?.includes(it),
  );
  if (stray) throw new UsageError(`${name ?? 'arcana'} does not take --${stray}.`);
  if (!name || !entry) return read;
  const [fewest, most] = entry.operands ?? [0, 0];
  if (operands.length < fewest || operands.length > most || operands.includes('')) {
    throw new UsageError(`Type it as: arcana ${formOf(name, entry)}`);
  }
  return { ...read, load: entry.load };
}

export function helpText(): string {
  const row = (left: string, right: string) =>
    `  ${left.length < 16 ? left.padEnd(16) : `${left}\n${' '.repeat(18)}`}${right}`;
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
    row('--plain', 'Let backup write a file that is not encrypted, though a key is set'),
    row('--web', 'Let practice serve a page for the browser'),
    row('--server ID', 'The server to import into, or to forget, or to forget a user in'),
    row('-y, --yes', 'Let import and forget act. Without it they only say what they would do'),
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

function formOf(name: string, { form }: Entry): string {
  return form ? `${name} ${form}` : name;
}
