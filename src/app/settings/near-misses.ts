import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { nearestOf } from '../../spell/syntax/spelling.js';
import { parseEnv, readEnvText } from './env-file.js';
import { type Environment, SetupError, settingNames } from './settings.js';

/** Something that was probably meant as a setting, and is not read as one. It never holds a value. */
export interface NearMiss {
  readonly message: string;
  /** A file here holds what seems to be the token. */
  readonly hidesToken: boolean;
}

const TOKEN = 'DISCORD_TOKEN';
const OUR_MARKS = /^(ARCANA|DISCORD|BOT)+/;
/** What other bots' guides call our settings, spelt as `coreOf` gives it. */
const OTHER_NAMES: Readonly<Record<string, string>> = {
  CLIENTTOKEN: TOKEN,
  COMMANDPREFIX: 'ARCANA_PREFIX',
  OWNERID: 'ARCANA_OWNERS',
  OWNERIDS: 'ARCANA_OWNERS',
  PLUGINSDIR: 'ARCANA_PLUGINS',
  DATA: 'ARCANA_DATA_DIR',
  DBURL: 'DATABASE_URL',
  POSTGRESURL: 'DATABASE_URL',
};
/** Without our mark, these are more likely a tome's own. */
const COMMON_CORES = ['APIURL', 'DATA'];
/** What an editor, a file manager or another project's habit makes of `.env`. */
const OTHER_FILES = /^[._]?env(\.(txt|text|rtf|env|local|example|production))*[. ]?$/i;
const ASSIGNMENT = /^\s*(?:export\s+)?([\w.-]+)(?:\s*=|:\s)\s*(.*)$/;

/** Looks at the folder's `.env`, at files named nearly so, and at `env`, which it has been loaded into. */
export function findNearMisses(folder: string, env: Environment): NearMiss[] {
  const text = readEnvText(join(folder, '.env'));
  const inFile = parseEnv(text);
  return [
    ...misnamedVariables(env, inFile),
    ...misreadLines(text, env, inFile),
    ...misnamedFiles(folder, env),
  ];
}

function misnamedVariables(env: Environment, inFile: Environment): NearMiss[] {
  const known = settingNames();
  return Object.keys(env).flatMap((name) => {
    if (known.includes(name) || !env[name]?.trim()) return [];
    const meant = settingMeantBy(name, known);
    const isInFile = Object.hasOwn(inFile, name);
    const where = isInFile ? '.env' : 'the environment';
    const isOurs = /^arcana/i.test(name);
    if (!meant) {
      const message = `${name} in .env is no setting of Arcana's. .env.example lists them; give a tome's own variable another beginning.`;
      return isOurs && isInFile && !name.startsWith('ARCANA_TEST_')
        ? [{ message, hidesToken: false }]
        : [];
    }
    // The environment is full of other programs' variables, and a tome may have its own in the file.
    const isSuspect = isInFile || meant === TOKEN || /^discord/i.test(name);
    if (!isOurs && (!isSuspect || env[meant]?.trim())) return [];
    const message = `${name} in ${where} is unknown, so it is not read. Did you mean ${meant}?`;
    return [{ message, hidesToken: isInFile && meant === TOKEN }];
  });
}

function settingMeantBy(name: string, known: readonly string[]): string | undefined {
  const [letters, core] = [lettersOf(name), coreOf(name)];
  const isMarked = core !== letters;
  if (!isMarked && COMMON_CORES.includes(core)) return undefined;
  const cores = new Map([
    ...known.map((each) => [coreOf(each), each] as const),
    ...Object.entries(OTHER_NAMES),
  ]);
  const [slip] = nearestOf(letters, known.map(lettersOf));
  const [coreSlip = ''] = isMarked ? nearestOf(core, cores.keys()) : [];
  return cores.get(core) ?? known.find((each) => lettersOf(each) === slip) ?? cores.get(coreSlip);
}

function lettersOf(name: string): string {
  return name.toUpperCase().replace(/[^A-Z\d]/g, '');
}

function coreOf(name: string): string {
  return lettersOf(name).replace(OUR_MARKS, '');
}

function misreadLines(text: string, env: Environment, inFile: Environment): NearMiss[] {
  const known = settingNames();
  const continued = Object.values(inFile).flatMap((value) => value?.split('\n').slice(1) ?? []);
  const earlier = new Map<string, string>();
  const misses: NearMiss[] = [];
  for (const [index, line] of text.split('\n').entries()) {
    const tell = (what: string, hidesToken = false) =>
      misses.push({ message: `Line ${index + 1} of .env ${what}`, hidesToken });
    const [, name = '', value = ''] = ASSIGNMENT.exec(line) ?? [];
    const holdsToken = /[\w-]{20,}\.[\w-]{5,}\.[\w-]{20,}/.test(line) && !env[TOKEN]?.trim();
    if (/^\s*(#|$)/.test(line)) {
      if (holdsToken) tell('seems to hold the token, but a # makes it a comment.');
    } else if (!name) {
      if (continued.includes(line.replace(/["'`]\s*(#.*)?$/, ''))) continue;
      const named = known.find((each) => line.toUpperCase().includes(each));
      const meant = named ?? (holdsToken ? TOKEN : 'NAME');
      tell(`is not read. Write it as ${meant}=value, or begin it with #.`, meant === TOKEN);
    } else if (known.includes(name)) {
      const before = earlier.get(name);
      if (before && before !== value.trim()) {
        tell(`sets ${name} again, so its earlier value is not read.`, name === TOKEN);
      }
      if (/^(["'`]).+(?<!\1)$/.test(inFile[name] ?? ''))
        tell(`opens a quote for ${name}, and never closes it.`);
      earlier.set(name, value.trim());
    }
  }
  return misses;
}

function misnamedFiles(folder: string, env: Environment): NearMiss[] {
  const names = namesIn(folder);
  const known = settingNames();
  return names.flatMap((name) => {
    if (name === '.env' || !OTHER_FILES.test(name)) return [];
    const unread = variablesIn(join(folder, name))
      .map((each) => settingMeantBy(each, known))
      .filter((meant) => meant && !env[meant]?.trim());
    const hidesToken = unread.includes(TOKEN);
    // An example is meant to be left lying, and so is a second file beside a real one.
    const isSpare = name.endsWith('.example') || names.includes('.env');
    if (isSpare ? !hidesToken : unread.length === 0) return [];

    const remedy = names.includes('.env') ? 'Move them there.' : 'Rename it to .env.';
    const message = `Found settings in the file ${name}, but only .env is read. ${remedy}`;
    return [{ message, hidesToken }];
  });
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}

/** The names of those that have a value. A file that cannot be read has none. */
function variablesIn(file: string): string[] {
  try {
    const variables = Object.entries(parseEnv(readEnvText(file)));
    return variables.filter(([, value]) => value !== '').map(([name]) => name);
  } catch (error) {
    if (error instanceof SetupError) return [];
    throw error;
  }
}
