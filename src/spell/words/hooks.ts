import type { Awaitable } from './context.js';

/** What a tome's set-up, listeners and timers are handed. The bot adds to it. */
// biome-ignore lint/correctness/noUnusedVariables: used by the bot's part of the interface
export interface TomeContext<Settings = unknown> {
  /** Aborted when this version of the tome is unloaded. */
  readonly signal: AbortSignal;
}

/** Event names and their arguments. The bot adds those of discord.js. */
// biome-ignore lint/suspicious/noEmptyInterface: filled by declaration merging
export interface Events {}

export type Hook =
  | { readonly on: 'setup'; run(context: TomeContext): unknown }
  | {
      readonly on: 'event';
      readonly event: string;
      readonly declaredAt: Error;
      run(context: TomeContext, ...args: unknown[]): unknown;
    }
  | { readonly on: 'timer'; readonly every: number; run(context: TomeContext): Awaitable<unknown> };
