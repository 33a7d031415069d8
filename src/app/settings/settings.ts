import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
// This entry of zod loads in a quarter of the time and memory of `zod` or `zod/mini`.
import { z } from 'zod/v3';

const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;
const MOST_SHARDS = 100_000;

export type Environment = Record<string, string | undefined>;

export interface Settings {
  token?: string;
  /** The REST base, with no version and no closing slash. */
  apiUrl?: string;
  requestsPerSecond: number;
  prefix: string;
  /** Empty when the application's owner or team stands in. */
  owners: string[];
  pluginsDir: string;
  /** The npm packages that are tomes. */
  packages?: string[];
  dataDir: string;
  databaseUrl?: string;
  /** Encrypts the embedded store, and backups. */
  storeKey?: string;
  /** Per member; 0 for no limit. */
  castsPerMinute: number;
  retentionDays: number;
  logLevel: (typeof LOG_LEVELS)[number];
  shardCount: number;
  /** The shards that this process serves. */
  shards: number[];
  metrics?: { port: number; host: string };
}

/** A mistake in the set-up. Its message is a line for each mistake, and holds no secret. */
export class SetupError extends Error {
  override readonly name = 'SetupError';
}

/** Relative folders are taken from the working directory. */
export function readSettings(env: Environment): Settings {
  const faults: string[] = [];
  // No value is ever quoted: a secret pasted on the wrong line must not reach a log either.
  function read<T>(name: string, schema: z.ZodType<T, z.ZodTypeDef, string>, wanted: string) {
    const text = unquote(env[name] ?? '');
    if (text === '') return undefined;
    const result = schema.safeParse(text);
    if (!result.success) faults.push(`Set ${name} to ${wanted}, or leave it empty.`);
    return result.data;
  }
  const folder = (name: string, usual: string) =>
    read(
      name,
      folderPath,
      `a path such as ./${usual} or ~/${usual}, with no variable, line break or unclosed quote in it`,
    ) ?? resolve(usual);
  const whole = (name: string, least: number, most?: number) =>
    read(
      name,
      wholeNumber(least, most),
      `a whole number ${most ? `from ${least} to ${most}` : `of ${least} or more`}`,
    );

  const shardCount = whole('DISCORD_SHARD_COUNT', 1, MOST_SHARDS) ?? 1;
  const port = whole('ARCANA_METRICS_PORT', 0, 65_535);
  const host = read('ARCANA_METRICS_HOST', hostName, 'an address such as 127.0.0.1, with no port');
  const settings: Settings = {
    token: read('DISCORD_TOKEN', token, "the token alone, from the Developer Portal's Bot page"),
    apiUrl: read('DISCORD_API_URL', apiUrl, 'an address such as http://127.0.0.1:8080/api'),
    requestsPerSecond: whole('DISCORD_REQUESTS_PER_SECOND', 1) ?? 50,
    prefix: read('ARCANA_PREFIX', prefix, 'up to 32 characters with no space, such as !') ?? '!',
    owners: read('ARCANA_OWNERS', owners, 'user ids (not names), separated by commas') ?? [],
    pluginsDir: folder('ARCANA_PLUGINS', 'plugins'),
    packages: read(
      'ARCANA_TOMES',
      packageNames,
      'names of npm packages, with no version, separated by commas (a folder goes in ARCANA_PLUGINS)',
    ),
    dataDir: folder('ARCANA_DATA_DIR', 'data'),
    databaseUrl: read(
      'DATABASE_URL',
      databaseUrl,
      'an address such as postgres://user:password@host/name, with any # / or ? in the password percent-encoded',
    ),
    storeKey: read(
      'ARCANA_STORE_KEY',
      storeKey,
      '20 or more random letters, digits and signs, with no space',
    ),
    castsPerMinute: whole('ARCANA_CASTS_PER_MINUTE', 0) ?? 30,
    retentionDays: whole('ARCANA_RETENTION_DAYS', 0, 36_500) ?? 30,
    logLevel: read('LOG_LEVEL', logLevel, `one of ${LOG_LEVELS.join(', ')}`) ?? 'info',
    shardCount,
    shards:
      read(
        'DISCORD_SHARDS',
        shardsBelow(shardCount),
        `a list such as 0,1 or a range such as 0-3, all below DISCORD_SHARD_COUNT (now ${shardCount})`,
      ) ?? range(0, shardCount - 1),
    metrics: port === undefined ? undefined : { port, host: host ?? '127.0.0.1' },
  };
  if (faults.length > 0) throw new SetupError(faults.join('\n'));
  return settings;
}

/** Every variable that the bot reads. */
export function settingNames(): string[] {
  const names: string[] = [];
  readSettings(new Proxy({}, { get: (_, name) => void names.push(String(name)) }));
  return names;
}

/** `docker --env-file` and `set` on Windows keep quotes, and editors curl them. */
function unquote(text: string): string {
  const trimmed = text.trim();
  const quoted = /^(["'`])(.*)\1$/s.exec(trimmed) ?? /^([“”‘’])(.*)[“”‘’]$/s.exec(trimmed);
  return quoted?.[2]?.trim() ?? trimmed;
}

function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

function wholeNumber(least: number, most = Number.MAX_SAFE_INTEGER) {
  return z.string().regex(/^\d+$/).pipe(z.coerce.number().min(least).max(most));
}

function listOf<T>(item: z.ZodType<T, z.ZodTypeDef, string>) {
  return z
    .string()
    .transform((text) => text.split(/[\s,]+/).filter(Boolean))
    .pipe(z.array(item).nonempty());
}

function shardsBelow(count: number) {
  const span = z
    .string()
    .regex(/^\d+(-\d+)?$/)
    .transform((text) => {
      const [first = 0, last = first] = text.split('-').map(Number);
      return { first, last };
    })
    .refine(({ first, last }) => first <= last && last < count);
  return listOf(span).transform((spans) =>
    [...new Set(spans.flatMap(({ first, last }) => range(first, last)))].sort((a, b) => a - b),
  );
}

const token = z
  .string()
  .transform((text) => unquote(text.replace(/^Bot\s+/i, '')))
  .pipe(z.string().regex(/^[\w.+/=-]+$/));

const apiUrl = z
  .string()
  .regex(/^https?:\/\/\S+$/i)
  .url()
  .transform((url) => url.replace(/(\/v\d+)?\/*$/, ''));

const databaseUrl = z
  .string()
  .regex(/^postgres(ql)?:\/\/[^#]*$/)
  // pg takes `user@/name` to mean a local socket, which URL alone would refuse.
  .refine((url) => URL.canParse(url.replace('@/', '@localhost/')));

/** Only ASCII, which no editor or terminal spells in two ways. */
const storeKey = z.string().regex(/^[!-~]{20,500}$/);
const prefix = z.string().regex(/^\S{1,32}$/u);
const owners = listOf(z.string().regex(/^\d{15,20}$/));
const logLevel = z.string().toLowerCase().pipe(z.enum(LOG_LEVELS));
const hostName = z.union([z.string().ip(), z.string().regex(/^[\w.-]+$/)]);
const packageNames = listOf(z.string().regex(/^(@[\w-][\w.-]*\/)?\w[\w.-]*(\/\w[\w.-]*)*$/));

/** No shell has read `.env`, so `~` is expanded here. A folder that has that very name stays in use. */
const folderPath = z
  .string()
  .transform((text) => {
    const home = /^(~|\$HOME|\$\{HOME\}|%USERPROFILE%)(?=$|[\\/])/i;
    return home.test(text) && !existsSync(text) ? join(homedir(), text.replace(home, '')) : text;
  })
  .refine((path) => !/^["'`“”‘’~$]|\$\{|%\w+%|\p{Cc}/u.test(path) || existsSync(path))
  .transform((path) => resolve(path));
