import type { Stage } from '../bot/model/server-view.js';
import type { Services } from '../bot/run/services.js';
import type { Casts } from '../bot/running-casts.js';

/** What it takes to start casts that nobody has typed. */
export interface CastStarter {
  readonly services: Services;
  readonly casts: Casts;
  readonly stage: Stage;
  serves(serverId: string): boolean;
  /** Logs the work's failure, and counts the bot as busy until it ends. */
  track(work: Promise<unknown> | undefined): void;
}
