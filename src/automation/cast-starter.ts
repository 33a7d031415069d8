import type { ServerLinks } from '../bot/model/server-view.js';
import type { Services } from '../bot/run/services.js';
import type { RunningCasts } from '../bot/running-casts.js';

/** What it takes to start casts that nobody has typed. */
export interface CastStarter {
  readonly services: Services;
  readonly casts: RunningCasts;
  readonly links: ServerLinks;
  serves(serverId: string): boolean;
  /** Logs the work's failure, and counts the bot as busy until it ends. */
  track(work: Promise<unknown> | undefined): void;
}
