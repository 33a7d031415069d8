import { existsSync, readFileSync } from 'node:fs';
import { inspectTomes } from '../app/inspect.js';
import { createLogger } from '../app/logger.js';
import { readSettings, type Settings } from '../app/settings/settings.js';
import { readBook } from '../house/spellbook/book-text.js';
import { faultsInBook } from '../house/spellbook/grammar.js';
import { counted } from '../spell/syntax/text.js';
import type { Definition } from '../spell/words/definition.js';
import { decodeText, EncodingError } from '../tomes/decode-text.js';
import { describeFault } from '../tomes/fault.js';
import type { Invocation } from './command.js';
import { Findings } from './doctor/findings.js';
import { checkPluginsFolder } from './plugins-folder.js';

export default async function check({ env, operand }: Invocation): Promise<number> {
  const findings = new Findings();
  const settings = readSettings(env);
  await (operand ? checkBook(operand, settings, findings) : checkTomes(settings, findings));
  return findings.conclude();
}

async function checkBook(file: string, settings: Settings, findings: Findings): Promise<void> {
  let text: string;
  try {
    text = decodeText(readFileSync(file));
  } catch (error) {
    if (error instanceof EncodingError) findings.fault(`${file}:${error.line}: ${error.message}`);
    else findings.fault(`${file} cannot be read: ${(error as Error).message}`);
    return;
  }
  const lines = readBook(text, [settings.prefix, '!']);
  const faults = await faultsInBook(lines, (await inspectQuietly(settings)).vocabulary);
  for (const { number, fault } of faults) findings.fault(`${file}:${number}: ${fault}`);
  if (lines.length === 0) findings.fault(`${file} has no spell in it.`);
  else if (faults.length === 0) {
    findings.ok(`${file}: ${counted(lines.length, { name: 'spells', singular: 'spell' })}.`);
  }
  findings.note('Names, rights and limits are checked only by an import.');
}

/** Returns the words of the tomes that load. */
export async function checkTomes(
  settings: Settings,
  findings: Findings,
): Promise<readonly Definition[]> {
  const { listings, vocabulary, exampleFaults } = await inspectQuietly(settings);
  const loaded = listings.filter(({ state }) => state === 'loaded').map(({ name }) => name);
  findings.ok(`Tomes (${vocabulary.definitions.length} words): ${loaded.join(', ')}.`);
  if (!existsSync(settings.pluginsDir)) {
    findings.ok(`There is no folder ${settings.pluginsDir} yet, so these are the shipped tomes.`);
  }
  for (const { fault } of listings) if (fault) findings.fault(describeFault(fault));
  for (const { tome, word, example, message } of exampleFaults) {
    findings.fault(`In ${tome}, the example "${example}" of ${word} does not cast: ${message}`);
  }
  return vocabulary.definitions;
}

/** The log would only repeat the faults. */
export function inspectQuietly(settings: Settings): ReturnType<typeof inspectTomes> {
  checkPluginsFolder(settings);
  return inspectTomes({ settings, logger: createLogger({ ...settings, logLevel: 'silent' }) });
}
