import { existsSync } from 'node:fs';
import { inspectTomes } from '../app/inspect.js';
import { createLogger } from '../app/logger.js';
import { readSettings, type Settings } from '../app/settings.js';
import type { Definition } from '../spell/words/definition.js';
import { describeFault } from '../tomes/fault.js';
import type { Invocation } from './command.js';
import { Findings } from './findings.js';
import { checkPluginsFolder } from './plugins-folder.js';

export default async function check({ env }: Invocation): Promise<number> {
  const findings = new Findings();
  await checkTomes(readSettings(env), findings);
  return findings.conclude();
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
