import { RESTJSONErrorCodes } from 'discord.js';
import type { Clock } from '../../time/clock.js';
import { MINUTE } from '../../time/duration.js';

const WINDOW = 10 * MINUTE;
/** Discord blocks the whole address at 10,000 in ten minutes. What matters least stops first. */
const MOST_FOR_DIRECT_MESSAGES = 2000;
const MOST = 8000;
const OPEN_DIRECT_MESSAGE = '/users/@me/channels';

/** A request that was held back, as sending it could get the bot blocked. */
export class HeldBack extends Error {}

/** Counts the answers that Discord holds against the bot, and holds requests back in time. */
export class RefusalCount {
  /** Oldest first. */
  readonly #times: number[] = [];
  #noDirectMessagesUntil = 0;

  constructor(private readonly clock: Clock) {}

  answered(status: number): void {
    if (status === 401 || status === 403 || status === 429) this.#times.push(this.clock.now());
  }

  failed(error: unknown): void {
    const { code } = error as { code?: unknown };
    if (code !== RESTJSONErrorCodes.OpeningDirectMessagesTooFast) return;
    this.#noDirectMessagesUntil = this.clock.now() + WINDOW;
  }

  /** Throws `HeldBack` if the request must not be made now. */
  admit(route: string): void {
    const now = this.clock.now();
    while ((this.#times[0] ?? now) < now - WINDOW) this.#times.shift();
    const count = this.#times.length;
    if (count >= MOST) {
      throw new HeldBack(`Discord has refused ${count} requests in ten minutes, so I am pausing`);
    }
    if (route !== OPEN_DIRECT_MESSAGE) return;
    if (count >= MOST_FOR_DIRECT_MESSAGES || now < this.#noDirectMessagesUntil) {
      throw new HeldBack('I have to pause direct messages for up to ten minutes');
    }
  }
}
