/** Ways in which Discord may differ from its usual self. `Faults` sets them. */
export interface Conditions {
  /** How far the clock that judges a time limit is behind the bot's. */
  clockLagMs: number;
  omitsUnavailable: boolean;
  requiresTwoFactor: boolean;
  /** How many more direct channels the bot may open. */
  newDmsLeft: number;
  /** How old a message is when the search first finds it. */
  searchLagMs: number;
  searchIndex: 'whole' | 'partial' | 'missing';
}

export const usualConditions = (): Conditions => ({
  clockLagMs: 0,
  omitsUnavailable: false,
  requiresTwoFactor: false,
  newDmsLeft: Number.POSITIVE_INFINITY,
  searchLagMs: 5000,
  searchIndex: 'whole',
});
