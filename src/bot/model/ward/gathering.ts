import type { Change } from '../journal/change.js';

/** Resolves to the targets that Discord refused, if any. */
export type BulkRequest = (changes: readonly Change[]) => Promise<readonly unknown[] | undefined>;

/** One cast's way of sharing bulk requests with the casts that its ward makes for other events. */
export interface Gathering {
  /** Whether other events are waiting, so that sharing is worth a short delay. */
  readonly isWorthwhile: boolean;
  /** The most events that have been under way at once in this burst. */
  readonly crowd: number;
  /**
   * Lets the ward's next event begin, and sends these changes with all that have the same key.
   * Resolves to the refused targets, or to undefined if there was one change in all, and none was sent.
   */
  share(
    key: string,
    most: number,
    changes: readonly Change[],
    send: BulkRequest,
  ): Promise<readonly unknown[] | undefined>;
  /** Resolves when the cast may make its next request. */
  turn(): Promise<void> | undefined;
}
