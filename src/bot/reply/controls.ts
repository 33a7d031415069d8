import { randomBytes } from 'node:crypto';
import type { Clock } from '../../time/clock.js';
import { MINUTE } from '../../time/duration.js';
import type { Post } from '../model/outlet.js';

const LIFETIME = 30 * MINUTE;
const MOST_KEPT = 1000;

/** What a message becomes when one of its controls is used, or a note for the one who used it. */
export type Response = Post | string;
type Handler = (choice: string, userId: string) => Response;

/** The buttons and menus that still work. Their ids are `arcana:KEY:CHOICE`. */
export class Controls {
  /** Oldest first. */
  readonly #handlers = new Map<string, { handle: Handler; until: number }>();

  constructor(private readonly clock: Clock) {}

  /** Returns a function that makes the id of each control. */
  add(handle: Handler): (choice: string) => string {
    const now = this.clock.now();
    for (const [key, { until }] of this.#handlers) {
      if (until > now && this.#handlers.size < MOST_KEPT) break;
      this.#handlers.delete(key);
    }
    const key = randomBytes(9).toString('base64url');
    this.#handlers.set(key, { handle, until: now + LIFETIME });
    return (choice) => `arcana:${key}:${choice}`;
  }

  /** Undefined for a control that some tome made for itself. */
  use(id: string, userId: string, chosen?: string): Response | undefined {
    const [owner, key = '', choice = ''] = id.split(':');
    if (owner !== 'arcana') return undefined;
    const handler = this.#handlers.get(key);
    if (handler && handler.until > this.clock.now())
      return handler.handle(chosen ?? choice, userId);
    return 'That has expired. Cast the spell again.';
  }
}
