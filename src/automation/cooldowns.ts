import type { Entries } from '../store/entries.js';

const COOLDOWNS = 'cooldowns';
/** More than are added, so that those which have run out never pile up. */
const SWEPT_EACH_TIME = 2;

/** Lets something happen once in a time for each member, across restarts. */
export class Cooldowns {
  constructor(
    private readonly entries: Entries,
    private readonly serverId: string,
    /** What is cooling down, such as `ward links`. */
    private readonly owner: string,
  ) {}

  /** When the member's cooldown ends, if one is running. */
  endFor(memberId: string, now: number): number | undefined {
    const end = this.entries.get<number>(this.serverId, COOLDOWNS, this.#keyOf(memberId));
    return end !== undefined && end > now ? end : undefined;
  }

  async start(memberId: string, now: number, duration: number): Promise<void> {
    const { entries, serverId } = this;
    await entries.set(serverId, COOLDOWNS, this.#keyOf(memberId), now + duration);
    let swept = 0;
    for (const [key, end] of entries.section<number>(serverId, COOLDOWNS)) {
      if (end > now) continue;
      await entries.delete(serverId, COOLDOWNS, key);
      if (++swept === SWEPT_EACH_TIME) return;
    }
  }

  #keyOf(memberId: string): string {
    return `${this.owner} ${memberId}`;
  }
}
