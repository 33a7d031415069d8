import type { Casts } from '../bot/casts.js';
import type { Outcome } from '../bot/run.js';
import type { Stage } from '../bot/scene.js';
import type { Services } from '../bot/services.js';
import { shorten } from '../spell/text.js';

/** What it takes to start casts that nobody has typed. */
export interface Backstage {
  readonly services: Services;
  readonly casts: Casts;
  readonly stage: Stage;
  serves(serverId: string): boolean;
  /** Logs the work's failure, and counts the bot as busy until it ends. */
  track(work: Promise<unknown> | undefined): void;
}

/** What schedules and wards share. */
export interface Automaton {
  readonly name: string;
  readonly spell: string;
  readonly authorId: string;
  readonly channelId: string;
  readonly savedAt: number;
  /** Why it does not run. */
  readonly paused?: string | undefined;
  readonly last?: { readonly at: number; readonly outcome: string } | undefined;
}

export const MOST_PER_SERVER = 100;

export function lastRun(at: number, { state, text }: Outcome): Automaton['last'] {
  // An answer may show things that not everyone who lists the schedule can see.
  return { at, outcome: state === 'done' ? 'done' : shorten(text.split('\n')[0] || state, 200) };
}
