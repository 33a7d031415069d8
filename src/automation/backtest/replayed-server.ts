import type { Change } from '../../bot/model/journal/change.js';
import type { Task } from '../../bot/model/task.js';
import type { Past } from '../../bot/model/ward/past.js';
import type { StateReader } from '../../bot/plan/planning.js';
import { type Kind, timeOf } from '../../spell/words/kind.js';

interface Assumed {
  readonly state: string;
  readonly until: number | null;
}

/** The server at a moment of the past, with what the ward would have done to it by then. */
export class ReplayedServer implements Past, StateReader {
  now = 0;
  /** The message that is being replayed. Others of the same millisecond may have come after it. */
  newestId: bigint | undefined;
  /** Each channel's, oldest first. */
  readonly #messages = new Map<string, { id: bigint; at: number; item: unknown }[]>();
  readonly #removed = new Set<string>();
  readonly #states = new Map<string, Assumed>();

  /** `history` is oldest first. */
  constructor(
    history: readonly { id: string; channelId: string; createdTimestamp: number }[],
    private readonly present: StateReader,
  ) {
    for (const item of history) {
      const known = this.#messages.get(item.channelId) ?? [];
      known.push({ id: BigInt(item.id), at: item.createdTimestamp, item });
      this.#messages.set(item.channelId, known);
    }
  }

  messagesIn(channelId: string, from: bigint): unknown[] {
    const all = this.#messages.get(channelId) ?? [];
    let [low, high] = [0, all.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((all[middle]?.id ?? 0n) < from) low = middle + 1;
      else high = middle;
    }
    const found: unknown[] = [];
    for (let next = all[low]; next && next.at <= this.now; next = all[++low]) {
      if (next.id <= (this.newestId ?? next.id)) found.push(next.item);
    }
    return found;
  }

  has(item: unknown, kind: Kind): boolean {
    return !this.isRemoved(kind.name, kind.id(item)) && (timeOf(item, kind) ?? 0) <= this.now;
  }

  isRemoved(kindName: string, id: string): boolean {
    return this.#removed.has(`${kindName} ${id}`);
  }

  async read(task: Task, change: Change): Promise<string> {
    const assumed = this.#states.get(change.stateKey);
    const holds = assumed && this.now < (assumed.until ?? Number.POSITIVE_INFINITY);
    return holds ? assumed.state : this.present.read(task, change);
  }

  assume({ definition: { spec }, kind }: Task, change: Change): void {
    const { stateKey, after, endsAt, targetId } = change;
    // Those that take a member out of the server are the ones that ask about anyone not named.
    if (spec.transcript || spec.confirm === 'unnamed')
      this.#removed.add(`${kind.name} ${targetId}`);
    if (!spec.write) return;
    this.#states.set(stateKey, { state: after, until: spec.endsItself ? Number(after) : endsAt });
  }
}
