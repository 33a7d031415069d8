import type { NearMiss } from '../app/settings/near-misses.js';
import type { Environment } from '../app/settings/settings.js';

export class UsageError extends Error {}

/** What was typed after the command. */
export interface Given {
  /** The name or file after the command, or empty. */
  operand: string;
  /** For a command that takes several. */
  operands: readonly string[];
  replace: boolean;
  web: boolean;
  plain: boolean;
  yes: boolean;
  server: string | undefined;
  user: string | undefined;
}

export interface Invocation extends Given {
  /** The process's variables, and those of `.env`. */
  env: Environment;
  /** What seems meant as a setting and is not read. */
  nearMisses: readonly NearMiss[];
}

/** Resolves to the exit status. */
export type Command = (invocation: Invocation) => Promise<number>;
