import { randomBytes } from 'node:crypto';
import type { Entries } from '../../../store/entries.js';
import type { Clock } from '../../../time/clock.js';
import { MINUTE } from '../../../time/duration.js';
import type { Post } from '../../model/outlet.js';

import { Triggers } from './triggers.js';

/** The prefix of the ids of controls that live in memory. */
export const PASSING = 'arcana';
const LIFETIME = 30 * MINUTE;
const MOST_KEPT = 1000;

/** What a message becomes when one of its controls is used, or a note for the one who used it. */
export type Response = Post | string;
type Handler = (choice: string, userId: string) => Response;

/** The controls of questions and pages that still work. Their ids are `PREFIX:KEY:CHOICE`. */
export class Controls {
  /** Oldest first. */
  readonly #handlers = new Map<string, { handle: Handler; until: number }>();

  /** Those that cast a spell, and last. */
  readonly triggers: Triggers;

  constructor(
    private readonly clock: Clock,
    entries: Entries,
  ) {
    this.triggers = new Triggers(entries, clock);
  }

  /** Returns a function that makes the id of each control. */
  add(handle: Handler): (choice: string) => string {
    const now = this.clock.now();
    for (const [key, { until }] of this.#handlers) {
      if (until > now && this.#handlers.size < MOST_KEPT) break;
      this.#handlers.delete(key);
    }
    const key = randomBytes(9).toString('base64url');
    this.#handlers.set(key, { handle, until: now + LIFETIME });
    return (choice) => `${PASSING}:${key}:${choice}`;
  }

  /** `reference` is the id without its prefix. */
  use(reference: string, userId: string, chosen?: string): Response {
    const [key = '', choice = ''] = reference.split(':');
    const handler = this.#handlers.get(key);
    if (handler && handler.until > this.clock.now())
      return handler.handle(chosen ?? choice, userId);
    return 'That has expired. Cast the spell again.';
  }
}
