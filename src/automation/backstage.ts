import type { Casts } from '../bot/casts.js';
import type { Stage } from '../bot/scene.js';
import type { Services } from '../bot/services.js';

/** What it takes to start casts that nobody has typed. */
export interface Backstage {
  readonly services: Services;
  readonly casts: Casts;
  readonly stage: Stage;
  serves(serverId: string): boolean;
  /** Logs the work's failure, and counts the bot as busy until it ends. */
  track(work: Promise<unknown> | undefined): void;
}
