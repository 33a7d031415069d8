import type { Kind } from '../../../spell/words/kind.js';

/** What a backtest shows a ward in place of the present. */
export interface Past {
  /** The channel's messages from an id on, up to the event. */
  messagesIn(channelId: string, from: bigint): unknown[];
  /** Whether the thing was there yet, and the ward would not have removed it by then. */
  has(item: unknown, kind: Kind): boolean;
}
