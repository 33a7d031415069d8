import { type PracticeOptions, practice } from 'arcana-bot/testing';
import { onTestFinished } from 'vitest';

export { cast } from '../safety/open.js';

/** A practice server that lasts for one test. */
export async function open(options: PracticeOptions = {}) {
  const kit = await practice(options);
  onTestFinished(kit.close);
  return kit;
}
