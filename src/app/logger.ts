import { createRequire } from 'node:module';
import { unescape as percentDecode, escape as percentEncode } from 'node:querystring';
import { type DestinationStream, destination, type Logger, pino, stdSerializers } from 'pino';
import type { Settings } from './settings/settings.js';

type LogSettings = Pick<Settings, 'logLevel' | 'token' | 'databaseUrl'>;
type LogStream = DestinationStream & { isTTY?: boolean };

const HIDDEN = '[hidden]';
/** Where discord.js's errors keep what was sent, and a webhook's token. */
const PRIVATE_FIELDS = ['requestBody', 'majorParameter'];
const TOKEN_IN_URL = /(\/(?:interactions|webhooks)\/\d+\/)[\w.%:-]+/g;

/** Hiding a shorter text would garble every line, and show what it is. */
const SHORTEST_SECRET = 4;
const secretsByLogger = new WeakMap<Logger, Set<string>>();

/** Logs to `stream`, or to standard output: readably on a terminal, and as JSON elsewhere. */
export function createLogger(settings: LogSettings, stream?: LogStream): Logger {
  const secrets = new Set(secretsOf(settings));
  // Writing at once costs little at this volume, and loses no line when the process ends.
  const sink = stream ?? destination({ sync: true });
  const logger = pino(
    {
      level: settings.logLevel,
      serializers: { err: stdSerializers.err, error: stdSerializers.err },
      hooks: { streamWrite: (line) => censor(line, secrets) },
    },
    (stream ?? process.stdout).isTTY ? readable(sink) : sink,
  );
  secretsByLogger.set(logger, secrets);
  return logger;
}

/** From now on a logger of `createLogger` hides this text, also where it is part of an address. */
export function keepFromLog(logger: Logger, secret: string): void {
  if (secret.length < SHORTEST_SECRET) return;
  const inQuery = new URLSearchParams({ '': secret }).toString().slice(1);
  for (const form of [secret, inQuery, percentEncode(Buffer.from(secret).toString())])
    secretsByLogger.get(logger)?.add(form);
}

/** One logger for each tome, kept because making it costs more than reading a spell. */
export function tomeLoggers(logger: Logger): (tome: string) => Logger {
  const children = new Map<string, Logger>();
  return (tome) => {
    const child = children.get(tome) ?? logger.child({ tome });
    children.set(tome, child);
    return child;
  };
}

function readable(sink: DestinationStream): DestinationStream {
  const pretty: typeof import('pino-pretty') = createRequire(import.meta.url)('pino-pretty');
  const format = pretty.prettyFactory({ ignore: 'pid,hostname', translateTime: 'SYS:HH:MM:ss' });
  return { write: (line) => sink.write(format(line)) };
}

function secretsOf({ token, databaseUrl = '' }: LogSettings): string[] {
  const passwords = [/\/\/[^:/]*:([^/]*)@/, /[?&]password=([^&]*)/]
    .map((place) => place.exec(databaseUrl)?.[1] ?? '')
    .flatMap((password) => [password, percentDecode(password)]);
  return [token ?? '', ...passwords].filter(Boolean);
}

/** Works on the finished line, so that no field, child logger or nested cause slips past. */
function censor(line: string, secrets: ReadonlySet<string>): string {
  const record: unknown = JSON.parse(line, (field, value: unknown) => {
    if (PRIVATE_FIELDS.includes(field)) return undefined;
    if (typeof value !== 'string') return value;
    return [...secrets]
      .reduce((text, secret) => text.replaceAll(secret, HIDDEN), value)
      .replace(TOKEN_IN_URL, `$1${HIDDEN}`);
  });
  return `${JSON.stringify(record)}\n`;
}
