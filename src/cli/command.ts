import type { NearMiss } from '../app/near-misses.js';
import type { Environment } from '../app/settings.js';

export interface Invocation {
  /** The process's variables, and those of `.env`. */
  env: Environment;
  /** What seems meant as a setting and is not read. */
  nearMisses: readonly NearMiss[];
  /** The name or file after the command, for those that take one. */
  operand: string;
  replace: boolean;
  web: boolean;
}

/** Resolves to the exit status. */
export type Command = (invocation: Invocation) => Promise<number>;
