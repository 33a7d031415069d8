import type { Call } from './call.js';
import type { Awaitable, Intent } from './context.js';

/**
 * The names that `permission` takes. The bot adds Discord's.
 * @public
 */
export interface Permissions {
  /** Anyone may cast the word. */
  none: true;
}

export type Permission = keyof Permissions;

/** A condition of a tome's own, tested before any word of the spell runs. */
export interface Guard<Settings = unknown> {
  readonly refusal: string;
  test(call: Call<unknown, Settings>): Awaitable<boolean>;
}

/** What a word asks of the caster, the bot and the place. Chapters hand these down. */
export interface Needs {
  /** Asked of both caster and bot, in every channel that is read or changed. */
  readonly permission?: Permission | readonly Permission[];
  /** What the bot needs, where that differs from what the caster does. */
  readonly botPermission?: Permission | readonly Permission[];
  readonly intent?: Intent | 'none';
  readonly guards?: readonly Guard[];
  /** The word needs no server, so it works in a direct message. */
  readonly anywhere?: boolean;
}
