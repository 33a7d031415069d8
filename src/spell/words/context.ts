export type Awaitable<T> = T | Promise<T>;

export type Json =
  string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json };

/** What every word is told about the cast. The bot adds the caster, the server and more. */
export interface Context {
  /** When the cast began, in milliseconds. Use it in place of `Date.now()`. */
  readonly now: number;
  readonly timezone: string;
  /** Aborted when the cast is cancelled or takes too long. */
  readonly signal: AbortSignal;
  /** Adds a line to the answer, such as that a set was cut short. */
  note(text: string): void;
  /** @internal What the names in a stored spell meant when it was saved. New ones are added. */
  readonly pins?: Map<string, string> | undefined;
}

export function isPromise<T>(value: Awaitable<T>): value is Promise<T> {
  return typeof value === 'object' && typeof (value as Promise<T> | null)?.then === 'function';
}

/** The gateway intents that the bot's owner must be granted before they can be used. */
export type Intent = 'GuildMembers' | 'MessageContent';
