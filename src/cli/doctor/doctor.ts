import { readSettings, type Settings, SetupError } from '../../app/settings/settings.js';
import { placeOf } from '../../store/database/database.js';
import { StoreError } from '../../store/error.js';
import { openStore } from '../../store/store.js';
import { checkTomes } from '../check.js';
import type { Invocation } from '../command.js';
import { checkDiscord } from './doctor-discord.js';
import { Findings } from './findings.js';

export default async function doctor({ env, nearMisses }: Invocation): Promise<number> {
  const findings = new Findings();
  for (const { message } of nearMisses) findings.fault(message);

  async function step<T>(check: () => Promise<T>): Promise<T | undefined> {
    try {
      return await check();
    } catch (error) {
      if (!(error instanceof SetupError || error instanceof StoreError)) throw error;
      for (const line of error.message.split('\n')) findings.fault(line);
      return undefined;
    }
  }

  const settings = await step(async () => readSettings(env));
  if (settings) {
    findings.ok(`Settings: spells begin with ${settings.prefix}`);
    await step(() => checkStore(settings, findings));
    const words = await step(() => checkTomes(settings, findings));
    await step(() => checkDiscord(settings, words ?? [], findings));
  }
  return findings.conclude();
}

async function checkStore(settings: Settings, findings: Findings): Promise<void> {
  const store = await openStore(settings);
  await store.ping().finally(() => store.close());
  findings.ok(`Store: ${placeOf(settings)}`);
}
