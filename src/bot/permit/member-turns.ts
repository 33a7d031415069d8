import { Refusal } from '../../spell/syntax/errors.js';

const MOST_RUNNING = 8;
const MOST_WAITING = 40;

interface Line {
  running: number;
  readonly waiting: (() => void)[];
}

/** Lets a member have only a few casts at work at once. The others wait their turn. */
export class MemberTurns {
  readonly #lines = new Map<string, Line>();

  /** Returns a promise only if the cast has to wait. Throws a `Refusal` if too many do. */
  take(member: string): Promise<void> | undefined {
    const line = this.#lines.get(member) ?? { running: 0, waiting: [] };
    this.#lines.set(member, line);
    if (line.running < MOST_RUNNING) {
      line.running++;
      return undefined;
    }
    if (line.waiting.length < MOST_WAITING)
      return new Promise((resolve) => line.waiting.push(resolve));
    throw new Refusal(
      `You have ${MOST_RUNNING} casts running and ${MOST_WAITING} waiting. Try again when they are done.`,
    );
  }

  release(member: string): void {
    const line = this.#lines.get(member) as Line;
    const next = line.waiting.shift();
    if (next) next();
    else if (--line.running === 0) this.#lines.delete(member);
  }
}
