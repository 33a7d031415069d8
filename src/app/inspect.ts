import type { Logger } from 'pino';
import { houseTomes } from '../house/index.js';
import { faultInExample } from '../spell/hints/examples.js';
import { isReleasedTome } from '../spell/words/names/released-names.js';
import type { Vocabulary } from '../spell/words/vocabulary.js';
import { systemClock } from '../time/clock.js';
import type { Listing } from '../tomes/tome-registry.js';
import { createRegistry } from './create-registry.js';
import type { Settings } from './settings/settings.js';

export interface Inspection {
  readonly listings: Listing[];
  readonly vocabulary: Vocabulary;
  readonly exampleFaults: { tome: string; word: string; example: string; message: string }[];
}

const notRunning = (): never => {
  throw new Error('The bot is not running.');
};

/** Loads the tomes and checks their examples. It connects to nothing, and runs no set-up. */
export async function inspectTomes(options: {
  settings: Pick<Settings, 'pluginsDir' | 'packages'>;
  logger: Logger;
}): Promise<Inspection> {
  const registry = createRegistry({
    fixed: houseTomes(notRunning),
    pluginsDir: options.settings.pluginsDir,
    packages: options.settings.packages,
    clock: systemClock,
    logger: options.logger,
    host: { context: notRunning, listen: notRunning, drained: async () => {} },
  });
  await registry.open({ watch: false, activate: false });
  const { vocabulary } = registry;
  const listings = registry.list();
  await registry.close();

  const exampleFaults: Inspection['exampleFaults'] = [];
  // An owner's older copy of a shipped tome may lack what the examples of other built-in words use.
  const hasCopy = vocabulary.tomes.some((it) => !it.builtIn && isReleasedTome(it.fileName ?? ''));
  for (const { tome, word, examples } of vocabulary.definitions) {
    if (hasCopy && vocabulary.tome(tome)?.builtIn) continue;
    for (const example of examples) {
      const message = await faultInExample(example, vocabulary);
      if (message) exampleFaults.push({ tome, word, example, message });
    }
  }
  return { listings, vocabulary, exampleFaults };
}
